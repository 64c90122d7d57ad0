"""Puts into words what an app works out as it runs: a label with a unit in it, or the branch of a widget."""

from __future__ import annotations

import ast
import itertools

from .code import Code
from .names import called, text_of
from .original.streamlit_app import BUTTONS


def template(node: ast.AST) -> str:
    """The text for any inputs, such as `Length ({unit})` or `Length (m) or Length (ft)`."""
    if isinstance(node, ast.JoinedStr):
        return "".join(map(template, node.values))
    if isinstance(node, ast.FormattedValue):
        return template(node.value)
    if isinstance(node, ast.IfExp):
        return f"{template(node.body)} or {template(node.orelse)}"
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        return template(node.left) + template(node.right)
    text = text_of(node)
    return f"{{{ast.unparse(node)}}}" if text is None else text


def around(shown: ast.JoinedStr) -> str:
    """What stands around its one number: `kN` of `f"{n} kN"`, and `L/…` of `f"L/{n}"`."""
    before, _, after = "".join(text_of(part) or "\0" for part in shown.values).partition("\0")
    return (f"{before}…{after}" if before.strip() else after).strip()


def condition(code: Code, node: ast.AST) -> str:
    """When the node is reached. Empty if always. An app's button counts as pressed."""
    tests = []
    for inner, outer in itertools.pairwise([node, *code.ancestors(node)]):
        if isinstance(outer, ast.If | ast.IfExp) and inner is not outer.test:
            test = outer.test
            is_met = inner in outer.body if isinstance(outer, ast.If) else inner is outer.body
            if called(test) not in BUTTONS:
                tests.append(test if is_met else ast.UnaryOp(ast.Not(), test))
        elif isinstance(outer, ast.match_case):
            subject = getattr(code.parents[outer], "subject", outer)
            tests.append(ast.Name(f"{ast.unparse(subject)} matches {ast.unparse(outer.pattern)}"))
    return ast.unparse(ast.BoolOp(ast.And(), tests[::-1])) if tests else ""
