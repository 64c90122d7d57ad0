"""Takes Streamlit's layout out of an app, and turns what it shows into a report."""

from __future__ import annotations

import ast
from collections.abc import Container

from .code import Code
from .names import (
    FUNCTIONS,
    REPEATING,
    all_names,
    argument,
    bound,
    called,
    claim,
    identifier,
    imports_of,
    is_set_later,
    reads,
    root,
    text_of,
)
from .original.streamlit_app import BUTTONS
from .wording import around

WAY_ON = "Move the calculation into a plain function, and name that with --entry."
_CONTAINERS = {
    "columns",
    "tabs",
    "container",
    "expander",
    "form",
    "empty",
    "spinner",
    "popover",
    "sidebar",
    "status",
}
_DECORATION = {
    "set_page_config",
    "title",
    "divider",
    "balloons",
    "snow",
    "logo",
    "download_button",
    "link_button",
    "progress",
}
_LEADS = {
    **dict.fromkeys(
        ["write", "markdown", "text", "caption", "success", "info", "table", "dataframe", "json", "toast"], ""
    ),
    **{
        "header": "##",
        "subheader": "###",
        "warning": "**Warning:**",
        "error": "**Error:**",
        "latex": "",
        "code": "",
    },
    **dict.fromkeys(["line_chart", "bar_chart", "area_chart", "scatter_chart"], ""),
}
_NOT_DRAWN = {
    "image",
    "audio",
    "video",
    "plotly_chart",
    "altair_chart",
    "bokeh_chart",
    "map",
    "graphviz_chart",
}


class Page:
    """Knows the names by which the app reaches Streamlit."""

    def __init__(self, code: Code) -> None:
        self.names = bound(*imports_of(code, "streamlit"))
        while more := bound(*self._container_bindings(code)) - self.names:
            self.names |= more

    def _container_bindings(self, code: Code) -> list[ast.AST]:
        items = [item for node in code.nodes if isinstance(node, ast.With) for item in node.items]
        found: list[ast.AST] = [item for item in items if self.is_container(item.context_expr)]
        return found + [n for n in code.nodes if isinstance(n, ast.Assign) and self.is_container(n.value)]

    def is_container(self, node: ast.AST) -> bool:
        while isinstance(node, ast.Subscript):
            node = node.value
        if isinstance(node, ast.Name):
            return node.id in self.names
        reach = node.func if isinstance(node, ast.Call) else node
        return (
            isinstance(reach, ast.Attribute) and reach.attr in _CONTAINERS and self.is_container(reach.value)
        )

    def calls(self, code: Code, kinds: object = None) -> list[ast.Call]:
        own = (c for c in code.calls if isinstance(c.func, ast.Attribute) and self.is_container(c.func.value))
        return [call for call in own if not isinstance(kinds, dict | set | tuple) or called(call) in kinds]

    def refuse_state(self, code: Code) -> None:
        for node in code.nodes:
            if isinstance(node, ast.Attribute) and node.attr in (
                "session_state",
                "rerun",
                "navigation",
                "switch_page",
            ):
                raise code.refusal(
                    node, f"st.{node.attr} keeps state or pages, and a form has neither. {WAY_ON}"
                )
        for call in self.calls(code):
            if any(keyword.arg in ("on_change", "on_click") for keyword in call.keywords):
                raise code.refusal(
                    call, f"a callback runs between two runs of the app, which a form cannot do. {WAY_ON}"
                )
        buttons = self.calls(code, BUTTONS)
        if len(buttons) > 1 or any(
            isinstance(outer, REPEATING) for b in buttons for outer in code.ancestors(b)
        ):
            raise code.refusal(buttons[-1], f"the app has more than one button, and a form has one. {WAY_ON}")

    def naming_metrics(self, code: Code) -> tuple[Code, dict[str, str]]:
        """Gives the number behind each metric a variable, with every digit. Also gives their labels."""
        taken, edits = all_names(code), []
        labels: dict[str, list[str]] = {}
        for call in self.calls(code, ("metric",)):
            label, value = text_of(argument(call, 0, "label")), argument(call, 1, "value")
            statement = code.parents[call]
            if not label or not value or any(isinstance(outer, REPEATING) for outer in code.ancestors(call)):
                continue
            fields = [part for part in getattr(value, "values", []) if isinstance(part, ast.FormattedValue)]
            number = fields[0].value if len(fields) == 1 else value
            if isinstance(number, ast.Name) and not is_set_later(code, number):
                name = number.id
            elif isinstance(statement, ast.Expr) and not self.names & reads(number):
                name = claim(identifier(label, "metric"), taken)
                edits.append(code.inserting(statement, f"{name} = {ast.unparse(number)}"))
            else:
                continue
            unit = around(value) if isinstance(value, ast.JoinedStr) and len(fields) == 1 else ""
            labels.setdefault(name, []).append(f"{label} ({unit})" if unit else label)
        return code.edited(edits), {name: " or ".join(dict.fromkeys(each)) for name, each in labels.items()}

    def without_layout(self, code: Code) -> Code:
        """Its one button counts as pressed."""
        for button in self.calls(code, BUTTONS):
            outer = code.parents[button]
            flag = bound(outer) if isinstance(outer, ast.Assign) else set()
            is_once = sum(isinstance(node, ast.Name) and node.id in flag for node in code.nodes) == 2
            tests = [n for n in code.nodes if isinstance(n, ast.If) and code.of(n).startswith("if")]
            test = next(
                (n for n in tests if n.test is button or (is_once and ast.unparse(n.test) in flag)), None
            )
            code = code.unwrapped(test) if test else code
            for again in self.calls(code, BUTTONS):
                statement = code.statement_of(again)
                is_spent = test or isinstance(statement, ast.Expr)
                code = code.without([statement]) if is_spent else code.replacing([(again, "True")])
        while True:
            blocks = (node for node in code.nodes if isinstance(node, ast.With))
            block = next(
                (b for b in blocks if all(self.is_container(item.context_expr) for item in b.items)), None
            )
            if not block:
                break
            code = code.unwrapped(block)
        gone = [n for n in code.nodes if isinstance(n, ast.Assign | ast.Expr) and self.is_container(n.value)]
        gone += [s for call in self.calls(code, _DECORATION) if isinstance(s := code.parents[call], ast.Expr)]
        return code.without([*gone, *imports_of(code, "streamlit")])

    def with_own_caches(self, code: Code, glue: str, but: Container[str] = ()) -> Code:
        """A cache shows when its result is changed, or is random. The functions in `but` lose theirs."""
        edits = []
        for function in (node for node in code.nodes if isinstance(node, FUNCTIONS)):
            for each in function.decorator_list:
                if root(each) not in self.names or ".cache" not in code.of(each):
                    continue
                if function.name in but:
                    edits.append((code.starts[each.lineno - 1], code.starts[each.end_lineno or 0], ""))
                else:
                    copies = ".cache_data" in code.of(each)
                    edits.append((*code.span(each), f"{glue}.remembered(copies={copies})"))
        return code.edited(edits)

    def reporting(self, code: Code, glue: str) -> tuple[Code, list[str]]:
        """Also gives the kinds of output that the report cannot hold."""
        changes: list[tuple[ast.AST, str]] = []
        dropped = []
        for call in self.calls(code):
            kind, statement = called(call), code.parents[call]
            given = [code.of(part) for part in call.args if not isinstance(part, ast.GeneratorExp)]
            first = given[:1] or [code.of(k.value) for k in call.keywords if k.arg in ("body", "data")]
            if not isinstance(statement, ast.Expr):
                continue
            if kind in _LEADS:
                parts = given if kind == "write" else first
                parts = (
                    [f'"{_LEADS[kind]}"', *parts]
                    if _LEADS[kind]
                    else ['"$$"', *parts, '"$$"']
                    if kind == "latex"
                    else parts
                )
                changes.append((call, f"{glue}.write({', '.join(parts)})"))
            elif kind == "metric":
                shown = [argument(call, at, key) for at, key in enumerate(("label", "value", "delta"))]
                changes.append(
                    (
                        call,
                        f"{glue}.metric({', '.join(code.of(part) for part in shown if part)})",
                    )
                )
            elif kind == "pyplot":
                changes.append((call, f"{glue}.keep_figures()"))
            elif kind == "stop":
                changes.append((call, f"raise {glue}.refusal({self._reason(code, statement)})"))
            elif kind in _NOT_DRAWN:
                changes.append((call, "pass"))
                dropped.append(f"st.{kind}")
        for node in code.nodes:  # Streamlit shows a value that stands alone.
            is_bare = isinstance(node, ast.Expr) and isinstance(node.value, ast.Name | ast.JoinedStr)
            if is_bare:
                changes.append((node, f"{glue}.write({code.of(node)})"))
        code = code.replacing(changes)
        left = self.names & reads(code.tree)
        for node in code.nodes:
            if isinstance(node, ast.Name) and node.id in left:
                what = ast.unparse(outer if isinstance(outer := code.parents[node], ast.Attribute) else node)
                raise code.refusal(node, f"{what} cannot be carried over as it is used here. {WAY_ON}")
        return code, dropped

    def _reason(self, code: Code, stop: ast.stmt) -> str:
        """The message that the app showed just before it stopped."""
        beside = [
            c for c in self.calls(code, ("error", "warning", "info")) if c.args and c.lineno < stop.lineno
        ]
        same_block = [call for call in beside if code.parents[code.statement_of(call)] is code.parents[stop]]
        return ast.unparse(same_block[-1].args[0]) if same_block else '"The app stops at these inputs."'
