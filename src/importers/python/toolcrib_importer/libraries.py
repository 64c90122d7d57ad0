"""From the names that code imports to the lines of requirements.txt."""

from __future__ import annotations

import ast
import re
from pathlib import Path

from .code import Code, decode
from .draft import Refused
from .names import called, imported_modules, text_of

_TABLE = (Path(__file__).parent / "distributions.txt").read_text().splitlines()
DISTRIBUTIONS = {line.split()[0]: line.split()[-1] for line in _TABLE if not line.startswith("#")}
# A name and its versions. Never a path or an address: the installer runs outside the sandbox.
_VERSION = r"\s*(?:[<>!=~]=|[<>])\s*[\w.*+!]+"
_REQUIREMENT = re.compile(
    rf"([A-Za-z0-9][\w.-]*)(?<!\.whl|\.zip|r\.gz)(\[[\w, -]+\])?({_VERSION}(,{_VERSION})*)?"
)
# pandas imports these only when it is asked to.
_FOR_PANDAS = {
    "read_excel": "openpyxl",
    "to_excel": "openpyxl",
    "read_parquet": "pyarrow",
    "to_parquet": "pyarrow",
    "to_markdown": "tabulate",
    "to_latex": "jinja2",
    "plot": "matplotlib",
    "hist": "matplotlib",
}
_NETWORK = re.compile(
    r"(requests|httpx|aiohttp|urllib3|urllib\.request|http\.client|ftplib|smtplib|openai|anthropic|boto3"
    r"|yfinance|geopy\.geocoders|huggingface_hub|transformers)(\.|$)"
)
UNSUPPORTED = {
    **dict.fromkeys(["cupy", "pycuda", "cudf", "tensorrt"], "needs a GPU, and jobs have none"),
    **dict.fromkeys(["tkinter", "PyQt5", "PyQt6", "PySide6", "wx"], "opens windows, and jobs have no screen"),
    **dict.fromkeys(["win32com", "xlwings", "winreg", "msvcrt"], "needs Windows or Excel"),
    **dict.fromkeys(["psycopg", "psycopg2", "pymysql", "pymongo", "redis"], "needs a database server"),
    "docker": "needs Docker",
    "streamlit": "draws a page of its own",
    "gradio": "draws a page of its own",
}


def _key(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


class Libraries:
    def __init__(self, asked: list[str]) -> None:
        self.declared: dict[str, str] = {}
        self.asked = [line.strip() for line in asked]
        for line in self.asked:
            if not _REQUIREMENT.fullmatch(line):
                raise Refused(f'"{line}" is not a library. Give --with a name, as pint or "scipy>=1.11".')
        self.declare(self.asked)

    def declare(self, lines: list[str]) -> None:
        """The first to name a library gives its versions."""
        for line in lines:
            if found := _REQUIREMENT.fullmatch(re.split(r"[#;\\]| --", line)[0].strip()):
                self.declared.setdefault(_key(found[1]), found[0])

    def declare_lists(self, text: str) -> None:
        """Those of a pyproject.toml, or of the same block in a script's comments."""
        for block in re.findall(
            r"""(?m)^(?:# )?dependencies\s*=\s*\[((?:"[^"]*"|'[^']*'|[^\]"'])*)\]""", text
        ):
            self.declare([line for _, line in re.findall(r"""(["'])(.*?)\1""", block)])

    def declare_folder(self, folder: Path) -> None:
        for path in sorted(folder.iterdir()):
            if path.name.lower() == "requirements.txt":
                self.declare(decode(path.read_bytes()).split("\n"))
            elif path.name == "pyproject.toml":
                self.declare_lists(decode(path.read_bytes()))

    def requirement(self, module: str) -> str | None:
        known = DISTRIBUTIONS.get(module)
        spellings = [known] if known else [module, f"py{module}", f"python-{module}"]
        return next((self.declared[_key(name)] for name in spellings if _key(name) in self.declared), known)


def implied_modules(code: Code, imported: set[str]) -> set[str]:
    return {
        _FOR_PANDAS[name] for name in map(called, code.calls) if name in _FOR_PANDAS and "pandas" in imported
    }


def uses_network(code: Code) -> bool:
    modules = [name for node in code.nodes for name in imported_modules(node)]
    modules += [
        f"{n.module}.{alias.name}" for n in code.nodes if isinstance(n, ast.ImportFrom) for alias in n.names
    ]
    has_address = any(re.match(r"https?://", text_of(node) or "") for node in code.nodes)
    reads_tables = any(re.match(r"read_|loadtxt|genfromtxt", called(call)) for call in code.calls)
    return any(map(_NETWORK.match, modules)) or (has_address and reads_tables)
