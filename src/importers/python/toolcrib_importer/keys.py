"""Finds the secrets that code reads, and takes out those that are written in it."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from .code import Code
from .draft import Refused
from .names import argument, called, in_scope, text_of

_NAME = (
    r"(?:api|access|secret|private|subscription|licen[cs]e)[-_ ]?key|token|secret|passw(?:or)?d|authorization"
)
_SECRET_NAME = re.compile(rf"(?:^|[\W_])(?:{_NAME}|appid)$|[a-z]_KEY$(?<=(?-i:KEY))", re.I)
_SURELY_SECRET = re.compile(r"passw|api|secret", re.I)
_KNOWN_SHAPE = (
    r"\b(?:sk-[\w-]{20,}|[sr]k_(?:live|test)_\w{16,}|gh[pousr]_\w{30,}|github_pat_\w{30,}|glpat-[\w-]{20,}"
    r"|hf_[A-Za-z0-9]{30,}|AKIA[0-9A-Z]{16}|AIza[\w-]{35}|xox[abpr]-[\w-]{10,})"
)
_WRITTEN_KEY = re.compile(
    rf"{_KNOWN_SHAPE}|-----BEGIN [A-Z ]*PRIVATE KEY|://[^\s/:@{{]+:[^\s/@{{%]+@|Bearer [\w.-]{{20,}}"
    rf"|(?i:{_NAME}|appid|[?&]key)[\"']?\s*[:=]\s*(?:[\"']|(?<==)(?=[\w-]+[&\"']))(?=[\w.-]*\d)[\w.-]{{12,}}"
)
_SETTING = re.compile(rf"(?im)^\W*[\w.-]*(?:{_NAME})[\"']?\s*[:=]\s*[\"']?[^\s\"',{{}}\[\]]{{6,}}")
KEY_WAY_ON = 'A package never holds one. Read it with os.environ["NAME"] instead, which declares a secret.'
# Every job has these.
_GIVEN = {"PATH", "HOME", "USER", "LANG", "TMPDIR", "PORT"}
_ENVIRONMENT = ("os.environ", "environ", "st.secrets")


def variable_read(node: ast.AST) -> tuple[str, bool] | None:
    """The environment variable that the expression reads, and whether it has no default."""
    if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Load):
        key = text_of(node.slice) if ast.unparse(node.value) in _ENVIRONMENT else None
        return (key, True) if key else None
    if not isinstance(node, ast.Call) or called(node) not in ("getenv", "get"):
        return None
    is_read = called(node) == "getenv" or ast.unparse(node.func).removesuffix(".get") in _ENVIRONMENT
    key = text_of(argument(node, 0, "key")) if is_read else None
    return (key, argument(node, 1, "default") is None) if key else None


def variables_read(code: Code) -> dict[str, bool]:
    found = filter(None, map(variable_read, code.nodes))
    return {
        key: required or bool(_SECRET_NAME.search(key))
        for key, required in found
        if key not in _GIVEN and re.fullmatch(r"[A-Za-z_]\w*", key)
    }


def _named_values(code: Code) -> Iterator[tuple[str, ast.AST | None]]:
    for node in code.nodes:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            key = text_of(target.slice) if isinstance(target, ast.Subscript) else None
            yield key or ast.unparse(target), node.value
        elif isinstance(node, ast.keyword):
            yield node.arg or "", node.value
        elif isinstance(node, ast.Dict):
            yield from (
                (text_of(key) or "", value) for key, value in zip(node.keys, node.values, strict=True)
            )
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            given = node.args
            positional = zip(reversed(given.args), reversed(given.defaults), strict=False)
            pairs = [*positional, *zip(given.kwonlyargs, given.kw_defaults, strict=True)]
            yield from ((parameter.arg, default) for parameter, default in pairs)
        elif isinstance(node, ast.Call) and called(node) == "add_argument" and node.args:
            yield text_of(node.args[-1]) or "", argument(node, -1, "default")


def _is_key(name: str, value: str) -> bool:
    if re.fullmatch(_KNOWN_SHAPE, value):
        return True
    looks_made = bool(_SURELY_SECRET.search(name)) or (len(value) >= 12 and bool(re.search(r"\d", value)))
    is_one_word = re.fullmatch(r"((Bearer|Basic|Token) )?\S{4,}", value)
    return bool(_SECRET_NAME.search(name) and looks_made and is_one_word)


def without_keys(code: Code, moved: dict[str, str]) -> Code:
    """Keys come from the environment instead. `moved` gathers the secrets' names, by value."""
    changes: list[tuple[ast.AST, str]] = []
    for name, node in _named_values(code):
        value = text_of(node)
        if node and value and _is_key(name, value):
            key = re.sub(r"\W+", "_", name, flags=re.A).strip("_0123456789").upper() or "API_KEY"
            while value not in moved and key in moved.values():
                key += "_2"
            changes.append((node, f"os.environ.get('{moved.setdefault(value, key)}', '')"))
    at_import = set(in_scope(code.tree))
    for node in code.nodes:
        read = variable_read(node)
        default = argument(node, 1, "default") if read and isinstance(node, ast.Call) else None
        if read and default and _is_key(read[0], text_of(default) or ""):
            moved.setdefault(text_of(default) or "", read[0])
            changes.append((default, "''"))
        elif read and isinstance(node, ast.Subscript) and _SECRET_NAME.search(read[0]) and node in at_import:
            # The module has to load before its package exists, and so before a secret can be set.
            changes.append((node, f"os.environ.get('{read[0]}', '')"))
        elif read and ast.unparse(node).startswith("st.secrets"):
            changes.append((node, ast.unparse(node).replace("st.secrets", "os.environ", 1)))
    return code.replacing(changes).importing("import os") if changes else code


def refuse_keys(text: str, places: list[str], known: dict[str, str], is_settings: bool = False) -> None:
    """For a key that could not be moved: one in a comment, an address or a data file. Never shows it."""
    found = _WRITTEN_KEY.search(text) or (is_settings and _SETTING.search(text))
    offsets = [found.end()] if found else [text.find(key) for key in known if len(key) >= 12 and key in text]
    if offsets:
        place = places[min(text.count("\n", 0, offsets[0]), len(places) - 1)]
        raise Refused(f"{place}: this looks like a key or a password. {KEY_WAY_ON}")


def is_key_file(path: Path) -> bool:
    return bool(re.search(rf"(?i)(?:^|[\W_])(?:{_NAME}|credential|id_rsa)s?$", path.stem))
