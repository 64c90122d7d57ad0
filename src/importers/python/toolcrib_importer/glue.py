"""Between the imported code and Toolcrib's inputs and outputs. It is yours to change."""

from __future__ import annotations

import contextlib
import copy
import dataclasses
import datetime
import decimal
import functools
import inspect
import io
import json
import os
import pickle
import re
import runpy
import shutil
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

ARTIFACTS = Path("out/artifacts")
_REFUSALS: list[ValueError] = []


class _Recorder(io.StringIO):
    """Keeps what is printed, and passes it on to the job's log."""

    def __init__(self) -> None:
        super().__init__()
        self.log = sys.stdout

    def write(self, text: str) -> int:
        self.log.write(text)
        return super().write(text)

    def reconfigure(self, **settings: Any) -> None:
        """It is text, so it has no encoding to set."""


def keep_figures() -> None:
    """Stands for `plt.show()`: the open figures become files of the job."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot and ARTIFACTS.is_dir():
        for number in pyplot.get_fignums():
            count = len(list(ARTIFACTS.glob("figure-*.png")))
            pyplot.figure(number).savefig(ARTIFACTS / f"figure-{count + 1}.png")
        pyplot.close("all")


def captured(output: str = "", keeps_files: bool = True) -> Callable[[Any], Any]:
    """Adds what a function prints to its outputs under this name, and keeps its figures and files."""

    def decorate(function: Any) -> Any:
        @functools.wraps(function)
        def run(*args: Any, **kwargs: Any) -> dict[str, Any]:
            before = set(os.listdir())
            _REFUSALS.clear()
            with contextlib.redirect_stdout(_Recorder()) as printed:
                outputs = function(*args, **kwargs) or {}
            if _REFUSALS:
                raise _REFUSALS[0]
            if keeps_files and ARTIFACTS.is_dir():
                keep_figures()
                for name in set(os.listdir()) - before:
                    shutil.move(name, ARTIFACTS / name)
            return {**outputs, output: printed.getvalue()} if output else outputs

        return run

    return decorate


def plain(value: Any) -> Any:
    """Arrays as lists, and data frames as tables. What has a unit, or no JSON form, becomes text."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    elif (hasattr(value, "units") or hasattr(value, "unit")) and not hasattr(value, "iloc"):
        return str(value)
    if hasattr(value, "columns") and hasattr(value, "iloc"):
        is_numbered = value.index.name is None and list(value.index) == list(range(len(value)))
        table = value if is_numbered else value.reset_index(allow_duplicates=True)
        names = [str(name) for name in table.columns]
        keys = [name if names.count(name) == 1 else f"{name} {at + 1}" for at, name in enumerate(names)]
        return {"columns": keys, "rows": [plain(list(row)) for row in table.itertuples(index=False)]}
    if hasattr(value, "iloc") and value.index.is_unique and list(value.index) != list(range(len(value))):
        value = value.to_dict()
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value if value is None or isinstance(value, int | float | str) else str(value)


def reporting(function: Any) -> Any:
    """The same function, for one that prints, plots or returns a data frame."""

    @functools.wraps(function)
    def run(*args: Any, **kwargs: Any) -> dict[str, Any]:
        result = finished(function(*args, **kwargs))
        outputs = plain(result)
        if isinstance(outputs, dict) and not hasattr(result, "columns"):
            return outputs
        return {} if result is None else {"result": outputs}

    return captured("printed")(run)


def run_steps(file: str, **given: Any) -> dict[str, Any]:
    """Runs a file of this package from the top, with these variables set. Gives its variables."""
    return runpy.run_path(str(Path(__file__).parent / file), given, "__main__")


def remembered(copies: bool) -> Callable[[Any], Any]:
    """Streamlit's caches: the same arguments give the same object again, or a copy of it."""

    def decorate(function: Any) -> Any:
        results: dict[bytes, Any] = {}

        @functools.wraps(function)
        def run(*args: Any, **kwargs: Any) -> Any:
            try:
                key = pickle.dumps((args, kwargs))
            except (pickle.PicklingError, TypeError, AttributeError):
                return function(*args, **kwargs)
            if key not in results:
                results[key] = function(*args, **kwargs)
            return copy.deepcopy(results[key]) if copies else results[key]

        return run

    return decorate


def refusal(message: str) -> ValueError:
    """It fails the job even if the app catches it, as the page would not have gone on."""
    _REFUSALS.append(ValueError(message))
    return _REFUSALS[-1]


def within(name: str, value: Any, low: Any, high: Any, default: Any = None) -> Any:
    """The app's widget allowed no other values."""
    value = default if value is None else value
    for number in value if isinstance(value, list | tuple) else [value]:
        if number is not None and low is not None and not number >= low:
            raise refusal(f"{name} must be at least {low}, but is {number}.")
        if number is not None and high is not None and not number <= high:
            raise refusal(f"{name} must be at most {high}, but is {number}.")
    return value


def pair(name: str, value: list[Any]) -> tuple[Any, ...]:
    if len(value) != 2 or value[0] > value[1]:
        raise refusal(f"{name} needs two values, the lower first.")
    return tuple(value)


def chosen(name: str, value: Any, options: Iterable[Any], index: int | None = None) -> Any:
    """The option that the value is, or is the text of. Without a value, the one at `index`."""
    options = list(options)
    if value is None:
        return options[index] if options and index is not None else None
    matching = [option for option in options if str(option) == value or option == value]
    if not matching:
        raise refusal(f"{name} must be one of {', '.join(map(str, options))}, but is {value}.")
    return matching[0]


def listed_or_typed(text: str, options: list[Any]) -> Any:
    """A dropdown that takes other text too still gives its own choices as numbers."""
    return next((option for option in options if str(option) == text), text)


def date(text: str) -> datetime.date:
    return datetime.date.fromisoformat(text)


def time(text: str) -> datetime.time:
    return datetime.time.fromisoformat(text)


def uploaded(path: Path | None) -> io.BytesIO | None:
    """A file as Streamlit hands it over."""
    if path is None:
        return None
    file = io.BytesIO(path.read_bytes())
    file.name = path.name
    return file


class NamedPath(str):
    """A file as Gradio hands it over."""

    @property
    def name(self) -> str:
        return str(self)


def write(*parts: Any) -> None:
    """A paragraph of the report, which is Markdown."""
    tables = [part for part in parts if hasattr(part, "iloc")]
    words = [str(part) for part in parts if not hasattr(part, "iloc") and not hasattr(part, "savefig")]
    print(inspect.cleandoc(" ".join(words)), *(f"\n```\n{table}\n```" for table in tables), end="\n\n")


def metric(label: str, value: Any, change: Any = None) -> None:
    write(f"**{label}:** {value}", *([] if change is None else [f"({change})"]))


def finished(result: Any) -> Any:
    """What a coroutine returns, or the last that a generator yields."""

    async def last_of(results: Any) -> Any:
        return [item async for item in results][-1]

    if inspect.isasyncgen(result):
        result = last_of(result)
    if inspect.iscoroutine(result):
        import asyncio  # It is slow to load.

        return asyncio.run(result)
    return list(result)[-1] if inspect.isgenerator(result) else result


def picture(name: str, value: Any) -> Path | None:
    """A path, a figure or a PIL image, as a file."""
    if value is None or isinstance(value, str | Path):
        return None if value is None else Path(value)
    path = Path(f"scratch/{name}.png")
    if not hasattr(value, "savefig") and not hasattr(value, "save"):
        raise TypeError(
            f"{name} is a {type(value).__name__}. Return a matplotlib figure, a PIL image or a path."
        )
    (value.savefig if hasattr(value, "savefig") else value.save)(path)
    return path


def _word(value: Any) -> str:
    # argparse would take -1e-05 for an option.
    return format(decimal.Decimal(repr(value)), "f") if isinstance(value, float) else str(value)


def words(value: Any, count: int | None = None) -> list[str]:
    """One value or a list of them, as arguments."""
    values = value if isinstance(value, list) else [] if value is None else [value]
    if value is not None and count is not None and len(values) != count:
        raise ValueError(f"{count} values are needed, but {values} has {len(values)}.")
    return [_word(item) for item in values]


def option(flag: str, value: Any, default: Any = None, count: int | None = None) -> list[str]:
    """Nothing for the default, which the script then supplies itself."""
    if value is None or value == default:
        return []
    if not isinstance(value, list):
        # Two words where that is safe, for a script that looks for the flag in sys.argv.
        word = _word(value)
        return [flag, word] if re.fullmatch(r"[\w./].*|-\d+(\.\d+)?", word) else [f"{flag}={word}"]
    if any(isinstance(item, str) and item.startswith("-") for item in value):
        raise ValueError(
            f"A value of {flag} cannot start with a dash: the script would take it for an option."
        )
    return [flag, *words(value, count)]


def some(name: str, values: list[Any] | None) -> list[Any] | None:
    if values == []:
        raise ValueError(f"{name} cannot be empty: the script would take its default in place of no values.")
    return values


def by_place(*given: str) -> list[str]:
    """After `--`, nothing is taken for an option, or for more values of one."""
    return ["--", *given] if given else []


def in_order(*values: Any) -> list[str]:
    """Optional arguments that are known by their place, so that none can be skipped."""
    given = [value for value in values if value is not None]
    if None in values[: len(given)]:
        raise ValueError("The script takes its optional arguments in order. Give the earlier ones too.")
    return words(given)


def printed_numbers(text: str) -> dict[str, Any]:
    """The fields of printed JSON, or the numbers of lines such as `Stress: 12.5 MPa`, as `Stress_MPa`."""
    with contextlib.suppress(ValueError):
        value = json.loads(text)
        return value if isinstance(value, dict) else {"result": value}
    # 1,234 alone may have a decimal comma, so it is not read.
    digits = r"\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:,\d{3}){2,}|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|nan|inf"
    measure = rf"([-+]?(?:{digits}))( +(?![-+±.]*\d)\S+| *%)? *"
    found, unread = [], set()
    for lead, label, rest in re.findall(r"(?m)^([^\w\n]*)([^\W\d][^:=\n]{0,60}?) *[:=] *(.*)", text):
        if not lead.strip() and (read := re.fullmatch(measure, rest)):
            name = f"{label} {read[2] or ''}".replace("%", "percent").replace("/", " per ")
            found.append((label, "_".join(re.findall(r"\w+", name)), read[1].replace(",", "")))
        elif re.match(r"\W*(\d|(?i:nan|inf|infinity|none)\b)", rest):
            # `Stress: 300 MPa (too high)` must not leave another line to pass for the only stress.
            unread.add(label)
    names = [name for _, name, _ in found]
    return {
        name: int(number) if number.lstrip("+-").isdigit() else float(number)
        for label, name, number in found
        if names.count(name) == 1 and label not in unread
    }


def run_script(module: str, arguments: list[str]) -> dict[str, Any]:
    """Runs a module of this package as a command line would."""
    sys.argv = [f"{module}.py", *arguments]
    with (
        contextlib.redirect_stdout(_Recorder()) as printed,
        contextlib.redirect_stderr(_Recorder()) as errors,
    ):
        try:
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        except SystemExit as stop:
            if isinstance(stop.code, str):
                raise RuntimeError(stop.code) from None
            if stop.code:
                last = (errors.getvalue() or printed.getvalue()).strip().rpartition("\n")[2]
                raise RuntimeError(f"The script ended with status {stop.code}. {last}") from None
    return printed_numbers(printed.getvalue())
