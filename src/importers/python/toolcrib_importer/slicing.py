"""Keeps of a module what some of its functions need. In doubt a statement stays."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Iterable

from .code import Code
from .constants import NOT_CONSTANT, constant
from .names import (
    FUNCTIONS,
    IMPORTS,
    REFLECTION,
    bound,
    called,
    declared_global,
    in_scope,
    reads,
    root,
)

_CHANGING = re.compile(
    r"append|extend|insert|pop\w*|remove|clear|update|set\w*|sort|reverse|add|discard|next|fill|read\w*|seek"
)
_DRAWING = ("plt", "pyplot", "sns")
# Draws share one generator, whatever name they reach it by.
_GENERATOR = "<random>"


def shows_only(statement: ast.stmt) -> bool:
    """Whether it prints or plots, and does no more."""
    if not isinstance(statement, ast.Expr):
        return False
    if root(statement.value) in _DRAWING:
        return True
    is_shown = called(statement.value) in ("print", "display", "pprint", "")
    return is_shown and not any(_CHANGING.fullmatch(called(part)) for part in ast.walk(statement))


def _is_immutable(statement: ast.stmt) -> bool:
    value = constant(statement.value) if isinstance(statement, ast.Assign | ast.AnnAssign) else NOT_CONSTANT
    return isinstance(statement, (*FUNCTIONS, *IMPORTS)) or isinstance(value, int | float | str)


def stored_into(parts: Iterable[ast.AST]) -> set[str]:
    changed = (
        p for p in parts if isinstance(p, ast.Attribute | ast.Subscript) and not isinstance(p.ctx, ast.Load)
    )
    return {root(part) or "" for part in changed}


def _may_change_things(definition: ast.stmt) -> bool:
    return bool(stored_into(ast.walk(definition))) or any(
        isinstance(part, ast.AugAssign)
        or _CHANGING.fullmatch(called(part))
        or (isinstance(part, ast.Expr) and not shows_only(part))
        for part in ast.walk(definition)
    )


class _Effects:
    def __init__(self, statements: list[ast.stmt], own_imports: list[ast.stmt]) -> None:
        self.objects = bound(*(each for each in statements if not _is_immutable(each)), *own_imports)
        self.modules = bound(*(each for each in statements if isinstance(each, IMPORTS)))
        self.reads = {each: reads(each) for each in statements}
        self.definers: dict[str, list[ast.stmt]] = {}
        for statement in statements:
            if "random" in ast.unparse(statement) and not isinstance(statement, IMPORTS):
                self.reads[statement].add(_GENERATOR)
            if any(isinstance(part, (*FUNCTIONS, ast.Lambda)) for part in ast.walk(statement)):
                for name in bound(statement):
                    self.definers.setdefault(name, []).append(statement)
        self.objects.add(_GENERATOR)

    def _sets_up_a_library(self, parts: list[ast.AST]) -> bool:
        """As `getcontext().prec = 9` does, or a call whose result nobody takes, such as `np.seterr(…)`."""
        effects = {root(part.value) for part in parts if isinstance(part, ast.Expr) and not shows_only(part)}
        return bool((effects | stored_into(parts)) & self.modules - set(_DRAWING))

    def changed_by(self, statement: ast.stmt) -> set[str]:
        """The names that it may bind, or whose values it may change."""
        parts = list(in_scope(statement))
        changed = bound(statement) | stored_into(parts)
        if isinstance(statement, FUNCTIONS):
            used = reads(*statement.decorator_list, *statement.args.defaults)
        else:
            used = set(self.reads[statement])
        if not shows_only(statement):
            changed |= used & self.objects
        if self._sets_up_a_library(parts):
            changed.add("*")
        waiting = list(used)
        while waiting:
            for definition in self.definers.get(waiting.pop(), []):
                inner = self.reads[definition]
                changed |= declared_global(definition) | (inner & {_GENERATOR})
                if self._sets_up_a_library(list(ast.walk(definition))):
                    changed.add("*")
                if _may_change_things(definition):
                    changed |= inner & self.objects
                waiting += inner - used
                used |= inner
        return changed


def needed(
    code: Code,
    names: Iterable[str],
    never: Iterable[ast.stmt] = (),
    is_own: Callable[[ast.stmt], bool] | None = None,
) -> list[ast.stmt]:
    """The top-level statements that give these names the values that they have at the end.

    `is_own` tells an import of the author's own module, which may be there for what it does to another.
    """
    excluded = set(never)
    statements = [statement for statement in code.body if statement not in excluded]
    own_imports = list(filter(is_own, statements)) if is_own else []
    effects = _Effects(statements, own_imports)
    changes = {statement: effects.changed_by(statement) for statement in statements}
    wanted = {*names, "*", "annotations"}
    changes.update((statement, {"*"}) for statement in own_imports)
    kept: set[ast.stmt] = set()
    while more := [each for each in statements if each not in kept and changes[each] & wanted]:
        kept.update(more)
        for statement in more:
            # What it binds may be another name for something that is wanted.
            wanted |= effects.reads[statement] | (bound(statement) & effects.objects)
    return statements if wanted & REFLECTION else [each for each in statements if each in kept]


def keeping(code: Code, statements: list[ast.stmt]) -> Code:
    kept = {*statements, *(code.body[:1] if ast.get_docstring(code.tree) else [])}
    return code.without(statement for statement in code.body if statement not in kept)
