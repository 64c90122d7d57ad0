"""Which names a piece of code binds and reads, and how to make new ones."""

from __future__ import annotations

import ast
import keyword
import re
import unicodedata
from collections.abc import Container, Iterable, Iterator

from .code import Code

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
LOOPS = (ast.For, ast.AsyncFor, ast.While)
# Code inside these runs any number of times.
REPEATING = (*DEFINITIONS, *COMPREHENSIONS, *LOOPS, ast.Lambda)
# With these, code reaches variables without naming them.
REFLECTION = {"eval", "exec", "globals", "locals", "vars"}


def in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """The node and its parts, but not the bodies of the functions and classes that it defines."""
    yield node
    for name, value in ast.iter_fields(node):
        is_own = name == "body" and isinstance(node, (*DEFINITIONS, ast.Lambda))
        if is_own or (name == "target" and isinstance(node, ast.comprehension)):
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield from in_scope(child)


def bindings(*nodes: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    for part in (part for node in nodes for part in in_scope(node)):
        if isinstance(part, ast.Name) and not isinstance(part.ctx, ast.Load):
            yield part.id, part
        elif isinstance(part, ast.alias):
            yield part.asname or part.name.partition(".")[0], part
        elif isinstance(part, (*DEFINITIONS, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)) and part.name:
            yield part.name, part


def bound(*nodes: ast.AST) -> set[str]:
    return {name for name, _ in bindings(*nodes)}


def is_set_later(code: Code, name: ast.Name) -> bool:
    """Whether the variable may end with another value than it has here."""
    last = code.last_set.get(name.id, 0)
    return last >= name.lineno and any(name.id in bound(each) for each in code.after(code.statement_of(name)))


def declared_global(node: ast.AST) -> set[str]:
    return {name for part in ast.walk(node) if isinstance(part, ast.Global) for name in part.names}


def parameters(arguments: ast.arguments) -> list[ast.arg]:
    """Those that have a name to be called by, or a place."""
    return [*arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs]


def reads(*nodes: ast.AST) -> set[str]:
    """The outer names that the code reads, now or when its functions are called."""
    names: set[str] = set()
    for node in nodes:
        if isinstance(node, ast.Name):
            names.update([] if isinstance(node.ctx, ast.Store) else [node.id])
        elif isinstance(node, (*FUNCTIONS, ast.Lambda)):
            body: list[ast.AST] = [node.body] if isinstance(node, ast.Lambda) else list(node.body)
            own = {part.arg for part in ast.iter_child_nodes(node.args) if isinstance(part, ast.arg)}
            header = [child for child in ast.iter_child_nodes(node) if child not in body]
            names |= reads(*header) | (reads(*body) - own - bound(*body)) | declared_global(node)
        elif isinstance(node, COMPREHENSIONS):
            targets = bound(*(generator.target for generator in node.generators))
            names |= (reads(*ast.iter_child_nodes(node)) - targets) | reads(node.generators[0].iter)
        else:
            names |= reads(*ast.iter_child_nodes(node))
            if isinstance(node, ast.AugAssign):
                names |= bound(node.target)
    return names


def surely_bound(block: list[ast.stmt]) -> set[str]:
    """The variables that have a value after the block, whichever way it goes."""
    names: set[str] = set()
    for statement in block:
        if isinstance(statement, ast.If):
            going_on = [part for part in (statement.body, statement.orelse) if not _raises(part)]
            names |= set.intersection(*map(surely_bound, going_on)) if going_on else set()
        elif isinstance(statement, ast.With):
            names |= surely_bound(statement.body)
        elif isinstance(statement, ast.Assign | ast.AnnAssign) and statement.value:
            names |= bound(statement)
        elif isinstance(statement, ast.Delete):
            names -= bound(statement)
    return names


def _raises(block: list[ast.stmt]) -> bool:
    return bool(block) and isinstance(block[-1], ast.Raise)


def assigned_name(statement: ast.AST) -> str | None:
    """The `x` of `x = …` and `x: T = …`."""
    target = None
    if isinstance(statement, ast.Assign) and len(statement.targets) == 1:
        target = statement.targets[0]
    elif isinstance(statement, ast.AnnAssign) and statement.value:
        target = statement.target
    return target.id if isinstance(target, ast.Name) else None


def root(node: ast.AST) -> str | None:
    """The `a` of `a.b[0].c()`."""
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else None


def called(node: ast.AST | None) -> str:
    """The `c` of `a.b.c(…)`. Empty for anything else."""
    function = node.func if isinstance(node, ast.Call) else None
    return function.attr if isinstance(function, ast.Attribute) else getattr(function, "id", "")


def argument(call: ast.Call, position: int, name: str) -> ast.expr | None:
    named = next((given.value for given in call.keywords if given.arg == name), None)
    return call.args[position] if 0 <= position < len(call.args) else named


def text_of(node: ast.AST | None) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def imported_modules(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    return [node.module] if isinstance(node, ast.ImportFrom) and node.module and not node.level else []


def imports_of(code: Code, library: str) -> list[ast.stmt]:
    return [n for n in code.nodes if any(name.partition(".")[0] == library for name in imported_modules(n))]


def is_main_guard(statement: ast.AST) -> bool:
    tests = ("__name__ == '__main__'", "'__main__' == __name__")
    return isinstance(statement, ast.If) and ast.unparse(statement.test) in tests


def all_names(code: Code) -> set[str]:
    """Every variable, in any scope."""
    return {getattr(node, key, None) or "" for node in code.nodes for key in ("id", "name", "asname")} | {
        node.arg for node in code.nodes if isinstance(node, ast.arg)
    }


def identifier(text: str, fallback: str) -> str:
    """`Span (m)` is `span_m`."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))
    # The case of a unit matters: mPa is not MPa.
    name = "_".join(word.lower() if word.istitle() and len(word) > 2 else word for word in words)[:60]
    name = f"{fallback}_{name}" if name[:1].isdigit() else f"{name}_" if keyword.iskeyword(name) else name
    return name if name.isidentifier() else fallback


def unique(name: str, taken: Container[str]) -> str:
    return next(
        new for count in range(1, 10**6) if (new := f"{name}_{count}" if count > 1 else name) not in taken
    )


def claim(name: str, taken: set[str]) -> str:
    name = unique(name, taken)
    taken.add(name)
    return name


def listed(names: Iterable[str]) -> str:
    *others, last = list(names) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last
