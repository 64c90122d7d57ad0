"""Turns a program that runs from top to bottom into a function."""

from __future__ import annotations

import ast
import builtins
import itertools

from .code import Code
from .draft import Function, Port, Refused, signature
from .names import (
    DEFINITIONS,
    FUNCTIONS,
    IMPORTS,
    REFLECTION,
    all_names,
    assigned_name,
    bindings,
    bound,
    called,
    claim,
    declared_global,
    identifier,
    imports_of,
    in_scope,
    is_main_guard,
    reads,
    root,
    text_of,
    unique,
)
from .project import Project
from .results import Result

# While the program is being edited, an input is read as `_inputs["span"]`.
INPUTS = "_inputs"
_READING = ("float", "int", "str", "Decimal", "strip", "lower", "upper", "replace", "split")


def reference(name: str) -> str:
    return f'{INPUTS}["{name}"]'


def flattened(code: Code) -> Code:
    """Without the `__main__` guard, and with the body of a closing `main()` in place of its call."""
    while guard := next(filter(is_main_guard, code.body), None):
        code = code.unwrapped(guard)
    last = code.body[-1] if code.body else None
    name = called(last.value) if isinstance(last, ast.Expr) else ""
    main = next((each for each in code.body if isinstance(each, ast.FunctionDef) and each.name == name), None)
    if (
        not last
        or not main
        or ast.unparse(last) != f"{name}()"
        or ast.unparse(main.args)
        or main.decorator_list
    ):
        return code
    others = [each for each in code.body if each not in (main, last)]
    # Its variables become global, which must change nothing for the other functions.
    run_later = (*DEFINITIONS, ast.Lambda, ast.GeneratorExp)
    clashes = (bound(*main.body) | {name}) & reads(
        *(part for each in others for part in in_scope(each) if isinstance(part, run_later))
    )
    leaves = any(isinstance(part, ast.Return | ast.Yield) for each in main.body for part in in_scope(each))
    if clashes or leaves or any(isinstance(part, ast.Nonlocal | ast.Global) for part in ast.walk(main)):
        return code
    if code.body[-2] is not main:
        code = code.edited([*code.removals([main]), code.inserting(last, code.of(main))])
    code = code.without(code.body[-1:])
    return code.unwrapped(code.body[-1])


def _is_worked_on(code: Code, call: ast.Call) -> bool:
    """Whether its statement makes another quantity of it, as `/ 2` and `radians(…)` do."""
    around = itertools.takewhile(lambda outer: isinstance(outer, ast.expr), code.ancestors(call))
    return any(
        isinstance(outer, ast.BinOp | ast.UnaryOp)
        or (isinstance(outer, ast.Call) and called(outer) not in _READING)
        for outer in around
    )


def name_for(code: Code, call: ast.Call, label: str, given: set[str]) -> str:
    """The variable that first gets the value, else a new name made from the label."""
    statement = code.statement_of(call)
    name = assigned_name(statement)
    first = next((node for found, node in bindings(code.tree) if found == name), None)
    # In `modulus = TABLE[ask()]`, the variable is not what was asked for.
    is_key = any(isinstance(outer, ast.Subscript | ast.Compare) for outer in code.ancestors(call))
    # Nor is it in `radius = ask("Diameter") / 2`, unless the label calls it that too.
    is_said = set((name or "").lower().split("_")) <= set(identifier(label, "").lower().split("_"))
    is_other = is_key or (label and not is_said and _is_worked_on(code, call))
    if not name or is_other or name in given or not first or code.statement_of(first) is not statement:
        name = unique(
            identifier(label, "value"), given | bound(code.tree) | reads(code.tree) | set(dir(builtins))
        )
    return claim(name, given)


def _references(code: Code) -> list[tuple[str, ast.AST]]:
    found = (
        node for node in code.nodes if isinstance(node, ast.Subscript) and ast.unparse(node.value) == INPUTS
    )
    return [(text_of(node.slice) or "", node) for node in found]


def _fits_in_function(code: Code) -> bool:
    """Whether making its variables local, and its inputs parameters, leaves its meaning as it is."""
    local = bound(code.tree)
    for name, node in _references(code):
        start = code.statement_of(node).lineno
        if any(found == name and getattr(part, "lineno", 0) < start for found, part in bindings(code.tree)):
            return False
    in_classes = [each for node in code.nodes if isinstance(node, ast.ClassDef) for each in node.body]
    hides_builtin = local & set(dir(builtins)) & {called(call) for call in code.calls}
    return not (
        "*" in local
        or hides_builtin
        or declared_global(code.tree)
        or reads(code.tree) & REFLECTION
        or "__name__" in reads(*(node for node in code.nodes if isinstance(node, ast.Compare)))
        or any(bound(each) & reads(each) & local for each in in_classes if not isinstance(each, FUNCTIONS))
        # These look classes and functions up by their global names.
        or any(imports_of(code, name) for name in ("__future__", "pickle", "multiprocessing", "concurrent"))
    )


def _hoistable(project: Project, code: Code) -> list[ast.stmt]:
    imports: list[ast.stmt] = [
        each for each in code.body if isinstance(each, IMPORTS) and not project.is_local(each)
    ]
    rebound = bound(*(each for each in code.body if each not in imports)) | {
        name for name, _ in _references(code)
    }
    sources: dict[str, set[str]] = {}
    for statement in imports:
        for name in bound(statement):
            sources.setdefault(name, set()).add(getattr(statement, "module", None) or "")
    return [
        each
        for each in imports
        if all(name not in rebound and len(sources[name]) == 1 for name in bound(each))
    ]


def _returned(project: Project, results: list[Result], variables: str | None) -> str:
    lines = []
    for result in results:
        value = f'{variables}["{result.name}"]' if variables else result.name
        if not result.is_sure:
            value = f'{variables or "locals()"}.get("{result.name}")'
        lines.append(
            f'        "{result.name}": {value if result.is_plain else f"{project.glue}.plain({value})"},\n'
        )
    return f"    return {{\n{''.join(lines)}    }}\n" if lines else "    return {}\n"


def _keeping_figures(project: Project, code: Code) -> Code:
    shows = [
        call for call in code.calls if called(call) == "show" and root(call) in ("plt", "pyplot", "pylab")
    ]
    return code.replacing((call, f"{project.glue}.keep_figures()") for call in shows)


def write_function(
    project: Project, code: Code, inputs: list[Port], results: list[Result], text: Port
) -> Function:
    """`text` is the output for what the program prints."""
    code = _keeping_figures(project, code)
    module, glue = project.module, project.glue
    printers = ("print", "pprint", f"{glue}.write", f"{glue}.metric")
    prints = any(ast.unparse(call.func) in printers for call in code.calls)
    if not results and not prints:
        raise Refused(
            f"{project.path.name} leaves no result in a variable and prints none. Name one with --outputs."
        )
    text.name = unique(text.name, {result.name for result in results})
    name = unique("calculate", all_names(code))
    kept = f'"{text.name}"' if prints else ""
    head = f"@{glue}.captured({kept})\n{signature(name, inputs)}\n"
    title = f"# Imported from {project.path.name}.\n"
    if _fits_in_function(code):
        code = code.replacing((node, found) for found, node in _references(code))
        imports = _hoistable(project, code)
        idle = [each for each in in_scope(code.tree) if isinstance(each, ast.stmt) and _is_idle(each, inputs)]
        lines = "\n".join(
            [*dict.fromkeys(map(code.of, imports)), *([""] if imports else []), f"import {glue}"]
        )
        body = code.without([*imports, *idle]).without_empty_cells().tidy("    ")
        source = f"{title}{lines}\n\n\n{head}{body}{_returned(project, results, None)}"
    else:
        steps = project.module_name(f"{module.rpartition('.')[2]}_steps")
        project.write(steps, f"# {module}.py runs this file, and sets {INPUTS} and {glue}.\n{code.tidy()}")
        given = "".join(f'        "{port.name}": {port.name},\n' for port in inputs)
        run = f"    {INPUTS} = {{\n{given}    }}\n"
        run += f'    found = {glue}.run_steps("{steps}.py", {INPUTS}={INPUTS}, {glue}={glue})\n'
        source = f"{title}import {glue}\n\n\n{head}{run}{_returned(project, results, 'found')}"
    project.write(module, source)
    outputs = [result.port for result in results if result.port] + ([text] if prints else [])
    return Function(name, f"{module}:{name}", project.description, inputs, outputs or None)


def _is_idle(statement: ast.AST, inputs: list[Port]) -> bool:
    if isinstance(statement, ast.Expr):  # A notebook showed it.
        return isinstance(statement.value, ast.Name)
    name = assigned_name(statement)
    is_input = any(port.name == name for port in inputs)
    return (
        is_input
        and isinstance(statement, ast.Assign | ast.AnnAssign)
        and ast.unparse(statement.value or statement) == name
    )
