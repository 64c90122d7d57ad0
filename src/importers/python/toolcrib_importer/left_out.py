"""What a main block or a page does to the module's variables, which a function taken out of it would miss."""

from __future__ import annotations

import ast

from .code import Code
from .names import (
    DEFINITIONS,
    FUNCTIONS,
    bound,
    called,
    declared_global,
    in_scope,
    parameters,
    reads,
    root,
)
from .slicing import stored_into

_CHANGING_METHODS = {"append", "extend", "insert", "pop", "popitem", "remove", "clear", "update"}
_CHANGING_METHODS |= {"setdefault", "sort", "reverse", "add", "discard", "fill"}


def reached(code: Code, names: set[str]) -> set[ast.stmt]:
    """The functions and classes of these names, and those that they use."""
    found: set[ast.stmt] = set()
    definitions = [each for each in code.body if isinstance(each, DEFINITIONS)]
    while more := [each for each in definitions if each.name in names and each not in found]:
        found.update(more)
        names = reads(*more)
    return found


def _changed_in_place(parts: list[ast.AST], methods: set[str], functions: set[str]) -> set[str]:
    """`methods` change their object, and `functions` what they are given."""
    changed = stored_into(parts)
    for call in (part for part in parts if isinstance(part, ast.Call)):
        if isinstance(call.func, ast.Attribute) and called(call) in methods:
            changed.add(root(call) or "")
        elif called(call) in functions:
            given = [*call.args, *(keyword.value for keyword in call.keywords)]
            changed |= {each.id for each in given if isinstance(each, ast.Name)}
    return changed


class LeftOut:
    """`objects` are the module's own variables, as against libraries: `np.append` changes nothing."""

    def __init__(self, code: Code, entries: list[str], objects: set[str]) -> None:
        self.code, self.objects = code, objects
        # What these do to a table, such as filling a cache, they do in a job too.
        self.offered = reached(code, set(entries))
        self.methods, self.functions = set(_CHANGING_METHODS), set[str]()
        for function in (node for node in code.nodes if isinstance(node, FUNCTIONS)):
            changed = _changed_in_place(list(ast.walk(function)), self.methods, self.functions)
            own = [parameter.arg for parameter in parameters(function.args)]
            if isinstance(code.parents[function], ast.ClassDef):
                self.methods |= {function.name} if changed & set(own[:1]) else set()
            elif function not in self.offered and changed & set(own):
                self.functions.add(function.name)

    def written_by(self, statement: ast.stmt) -> set[str]:
        parts = list(in_scope(statement))
        imported = bound(*(part for part in parts if isinstance(part, ast.alias)))
        written = (bound(statement) - imported) | stored_into(parts)
        written |= _changed_in_place(parts, self.methods, self.functions) & self.objects
        for definition in self._run_by(statement):
            changed = _changed_in_place(list(ast.walk(definition)), self.methods, self.functions)
            written |= declared_global(definition) | (changed & reads(definition) & self.objects)
        return written

    def seeds(self, statement: ast.stmt) -> bool:
        steps = [statement, *self._run_by(statement)]
        return any(called(part) == "seed" for step in steps for part in ast.walk(step))

    def _run_by(self, statement: ast.stmt) -> set[ast.stmt]:
        return reached(self.code, reads(statement)) - self.offered
