"""The source among its neighbours, and the package that is being put together from them."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from .code import Code, decode
from .data_files import DataFiles
from .draft import Refused
from .keys import KEY_WAY_ON, is_key_file, refuse_keys, variables_read, without_keys
from .libraries import DISTRIBUTIONS, UNSUPPORTED, Libraries, implied_modules, uses_network
from .names import (
    IMPORTS,
    all_names,
    bound,
    called,
    identifier,
    imported_modules,
    listed,
    reads,
    root,
    text_of,
    unique,
)
from .slicing import keeping, needed

_GLUE = Path(__file__).parent / "glue.py"
_SETTINGS = (".json", ".toml", ".ini", ".cfg", ".yaml", ".yml", ".conf", ".env", ".txt", ".pem", ".key")


@dataclass
class Belongings:
    """What some code needs around it."""

    modules: dict[str, Code] = field(default_factory=dict)
    data: dict[str, Path] = field(default_factory=dict)
    # By the name that is imported.
    libraries: dict[str, str] = field(default_factory=dict)
    variables: dict[str, bool] = field(default_factory=dict)
    network: bool = False


class Project:
    def __init__(self, source: Path, file: str, options: dict[str, Any], installed: list[str]) -> None:
        self.source, self.path, self.options, self.installed = source, source / file, options, installed
        # Each with the words that name it and its setting.
        self.limits: dict[str, tuple[float, str]] = options["limits"]
        self.entries: list[str] = list(dict.fromkeys(options.get("entry", [])))
        self.base = self.path.parent
        while (self.base / "__init__.py").exists() and self.base != source and self.path.suffix == ".py":
            self.base = self.base.parent
        above = [folder for folder in self.path.parents if folder.is_relative_to(source)]
        self.roots = [
            folder for folder in dict.fromkeys([self.base, *above, source / "src"]) if folder.is_dir()
        ]
        self.libraries = Libraries(options.get("requirements", []))
        for folder in above:
            self.libraries.declare_folder(folder)
        self.data = DataFiles(source, self.base)
        self.keys: dict[str, str] = {}
        self.notes: list[str] = []
        self.description: str | None = None
        self.files: dict[str, str] = {}
        self.needs = Belongings()
        self._taken = {*sys.stdlib_module_names, *DISTRIBUTIONS, *UNSUPPORTED, "toolcrib_runner", "tests"}
        self._taken |= {path.stem for folder in self.roots for path in folder.iterdir() if path != self.path}
        self.glue = "glue"

    def names_in(self, option: str) -> list[str]:
        return [name.strip() for given in self.options.get(option, []) for name in given.split(",")]

    def prepared(self, code: Code) -> Code:
        """The source as it can go into a package: without keys, and with paths that hold there."""
        self.libraries.declare_lists(code.text)
        self.glue = unique("glue", self._taken | all_names(code))
        self.description = self.description or first_paragraph(ast.get_docstring(code.tree))
        return self.data.relocated(without_keys(code, self.keys))

    def module_name(self, wish: str) -> str:
        """One that can be imported, and hides no other."""
        name = wish if wish.isidentifier() and wish[0] != "_" else identifier(wish, "script").lower()
        name = unique(f"{name}_script" if name in self._taken else name, self._taken)
        self._taken.add(name)
        return name

    @cached_property
    def module(self) -> str:
        """The source's dotted name in the package."""
        return ".".join([*self.path.parent.relative_to(self.base).parts, self.module_name(self.path.stem)])

    def add(self, code: Code) -> None:
        """Puts what is kept of the source into the package, with all that it needs."""
        self.gather(module_path(self.module), code, self.needs, strict=True)

    def write(self, module: str, text: str) -> None:
        """Puts in a module of our making, and the parts of the glue that the package now uses."""
        self.files[module_path(module)] = text
        used = {name for text in self.files.values() for name in re.findall(rf"\b{self.glue}\.(\w+)", text)}
        glue = Code.read(_GLUE, "glue.py")
        if used := used & bound(glue.tree):
            self.files[f"{self.glue}.py"] = keeping(glue, needed(glue, used)).tidy()

    def gather(self, path: str, code: Code, into: Belongings, strict: bool) -> None:
        into.modules[path] = code
        into.data.update(self.data.read_by(code, strict))
        into.variables.update(variables_read(code))
        into.network |= uses_network(code)
        own = self.path.parent.relative_to(self.base).parts
        wanted: list[tuple[Any, str]] = [(code.body[0], ".".join(own))] if own and code.body else []
        for node, module in [*wanted, *_imports(code, path)]:
            top = module.partition(".")[0]
            local = self._local_files(module)
            for name, file in local.items():
                if name not in into.modules:
                    other = Code.read(file, str(file.relative_to(self.source)))
                    self.gather(name, self.data.relocated(without_keys(other, self.keys)), into, strict)
            if local or self._local_files(top) or not top:
                continue
            requirement = None if top in UNSUPPORTED else self.libraries.requirement(top)
            if requirement:
                into.libraries[top] = requirement
            elif top in UNSUPPORTED or top not in sys.stdlib_module_names:
                into.libraries.setdefault(top, "")
                if strict:
                    self._unknown(code, node, top)
        for top in implied_modules(code, set(into.libraries)):
            into.libraries[top] = self.libraries.requirement(top) or top

    def is_local(self, statement: ast.stmt) -> bool:
        is_relative = isinstance(statement, ast.ImportFrom) and statement.level > 0
        return is_relative or any(
            self._local_files(name.partition(".")[0]) for name in imported_modules(statement)
        )

    def _local_files(self, module: str) -> dict[str, Path]:
        """The module's file, and those of the packages that it is in, by path in the package."""
        parts = module.split(".")
        for folder in self.roots if module else []:
            names = [f"{'/'.join(parts[:end])}/__init__.py" for end in range(1, len(parts) + 1)]
            names += [f"{'/'.join(parts[:end])}.py" for end in range(1, len(parts) + 1)]
            found = {name: folder / name for name in names if (folder / name).is_file()}
            # A script named as the library that it imports means the library.
            found = {name: file for name, file in found.items() if file != self.path or "/" in name}
            if found:
                return found
        return {}

    def _unknown(self, code: Code, node: ast.AST, top: str) -> None:
        is_namespace = any((folder / top).is_dir() for folder in self.roots)
        if is_namespace or (self.libraries.asked and top not in UNSUPPORTED):
            return
        around = [outer for outer in code.ancestors(node) if isinstance(outer, ast.Try | ast.If)]
        if any(isinstance(outer, ast.Try) or "TYPE_CHECKING" in reads(outer.test) for outer in around):
            self.note(f"{code.place(node)}: {top} is optional there, and the package runs without it.")
        elif top in UNSUPPORTED:
            way_on = "Move the calculation into a function that does without it, and name that with --entry."
            raise code.refusal(node, f"{top} {UNSUPPORTED[top]}. {way_on}")
        else:
            raise code.refusal(
                node,
                f"{top} is neither a file that came with the source nor a library that it declares. If it is "
                "yours, import a folder or zip that holds both. If it is a library, list it in a "
                "requirements.txt beside the source, or add --with NAME.",
            )

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @property
    def requirements(self) -> list[str]:
        return sorted({*filter(None, self.needs.libraries.values()), *self.libraries.asked}, key=str.lower)

    def contents(self) -> dict[str, Any]:
        for code in self.needs.modules.values():
            refuse_keys(code.text, code.places, self.keys)
        for name, path in self.needs.data.items():
            if is_key_file(path):
                raise Refused(f"{name} looks like a file of keys. {KEY_WAY_ON}")
            if path.suffix.lower() in _SETTINGS or path.name.startswith(".env"):
                text = decode(path.read_bytes())
                refuse_keys(text, [f"{name}:{n + 1}" for n in range(text.count("\n") + 1)], self.keys, True)
        moved = [key for key in self.keys.values() if key in self.needs.variables]
        for key in moved:
            self.note(f"A key in the source was not copied. Give it as the secret {key}.")
        if read := [key for key in self.needs.variables if key not in moved]:
            self.note(f"It reads {listed(read)} from the environment. A job sees only those set as secrets.")
        for code in self.needs.modules.values():
            readers = (n for n in code.nodes if getattr(n, "attr", "") == "stdin" or root(n) == "fileinput")
            if reader := next(readers, None):
                self.note(f"{code.place(reader)}: it reads standard input, which is empty in a job.")
        if self.needs.network:
            self.note("The code uses the network, so the manifest opens it.")
        return {
            "description": self.description or "",
            "files": {**{name: code.text for name, code in self.needs.modules.items()}, **self.files},
            "copies": {name: str(path.relative_to(self.source)) for name, path in self.needs.data.items()},
            "requirements": self.requirements,
            "secrets": [
                {"key": key, "description": "Read from the environment", "required": required or key in moved}
                for key, required in self.needs.variables.items()
            ],
            "network": self.needs.network,
            "notes": self.notes,
        }

    def refuse_options(self, *options: str) -> None:
        """For those that would do nothing to this kind of source."""
        for option in options:
            if self.options.get(option):
                raise Refused(f"The code of {self.path.name} settles its {option}. Leave out --{option}.")

    def only_entry(self, allowed: str, kind: str) -> None:
        if self.entries not in ([], [allowed]):
            raise Refused(f"{self.path.name} is {kind}, which has one entry point. Leave out --entry.")


def _imports(code: Code, path: str) -> Iterator[tuple[ast.AST, str]]:
    """Each name that may be a module: in `from a import b`, that is `a.b` too."""
    for node in code.nodes:
        if called(node) == "import_module" and node.args and (name := text_of(node.args[0])):
            yield node, name
        elif isinstance(node, ast.ImportFrom):
            package = path.split("/")[: -node.level] if node.level else []
            start = [*package, *filter(None, [node.module])]
            yield from ((node, ".".join([*start, alias.name])) for alias in node.names)
        elif isinstance(node, IMPORTS):
            yield from ((node, name) for name in imported_modules(node))


def module_path(module: str) -> str:
    return f"{module.replace('.', '/')}.py"


def first_paragraph(text: str | None) -> str | None:
    return " ".join((text or "").strip().split("\n\n")[0].split())[:300] or None
