"""Runs a program with a list of arguments and no shell. A value of None is left out."""

import math
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

PYTHON = sys.executable
SHOWN_CHARACTERS = 2000
# The program works here, so each file that it writes is kept with the job.
KEPT = Path("out/artifacts")
NEGATIVE = re.compile(r"-\.?\d.*")


class ProgramFailed(Exception):
    """The program ended with a status other than 0."""


def shipped(path: str) -> str:
    return str(Path(__file__).parent / path)


def new_file(name: str | None) -> str | None:
    if name is not None and ("/" in name or name.startswith("-")):
        raise ValueError(f"Give a plain name for the file to write, such as result.txt, and not {name!r}.")
    return name


def after(earlier: Any, value: Any, message: str) -> Any:
    """An optional operand, which would take the place of the one before it if that were left out."""
    if _items(value) and not _items(earlier):
        raise ValueError(message)
    return value


def several(earlier: Any, value: Any, message: str) -> Any:
    """A list, whose first value would take the place of an optional operand before it."""
    return after(earlier, value, message) if len(_items(value)) > 1 else value


def never(value: Any, message: str) -> None:
    """An optional operand after a list, which would take it for one more value."""
    if _items(value):
        raise ValueError(message)


def switch(flag: str, on: bool | None, opposite: str | None = None) -> list[str]:
    """Without its opposite, a switch that is on by default would stay on."""
    return [flag] if on else [opposite] if opposite and on is not None else []


def option(
    flag: str, value: Any, attached: bool = False, count: int | None = None, own_parser: bool = False
) -> list[str]:
    """A program's `own_parser` may pass over `--offset=-5` without a word, so a number stays apart."""
    values = _items(value)
    if not values:
        return []
    if count is not None and len(values) != count:
        raise ValueError(f"{flag} takes {count} values, but got {len(values)}.")
    dashed = [item for item in values if isinstance(item, str) and item.startswith("-")]
    dashed = [item for item in dashed if not (own_parser and NEGATIVE.fullmatch(item))]
    if dashed and len(values) > 1:
        raise ValueError(f"{dashed[0]!r} cannot follow {flag}: the program would read it as a flag.")
    if len(values) == 1 and (attached or dashed):
        # As one word, the value cannot be taken for a flag of its own.
        return [f"{flag}{'=' if attached or len(flag) > 2 else ''}{_text(values[0])}"]
    return [flag, *map(_text, values)]


def run(
    command: list[str],
    options: list[list[str]],
    operands: dict[str, Any],
    knows_double_dash: bool = False,
    stdin: str | None = None,
    last_options: list[list[str]] | None = None,
) -> dict[str, Any]:
    """`knows_double_dash` says that the program reads all that follows `--` as operands.

    `last_options` follow the operands, as the usage line has them: the program may read those by their place.
    """
    last = [word for words in last_options or [] for word in words]
    flags = [word for words in options for word in words]
    words = _operands(operands, knows_double_dash)
    # A flag that takes several values would take the operands too.
    is_unclear = any(word.startswith("-") for word in words) or any(len(given) > 1 for given in options)
    rest = [*last, "--", *words] if knows_double_dash and words and is_unclear else [*words, *last]
    ended = subprocess.run(
        [*command, *flags, *rest], input=(stdin or "").encode(), capture_output=True, cwd=KEPT
    )
    errors = ended.stderr.decode(errors="replace")
    print(errors, end="", file=sys.stderr)
    if ended.returncode != 0:
        said = (errors or ended.stdout.decode(errors="replace")).strip()[-SHOWN_CHARACTERS:]
        raise ProgramFailed(f"The program ended with status {ended.returncode}. {_without_usage(said)}")
    try:
        return {"stdout": ended.stdout.decode(), "exit_code": 0}
    except UnicodeDecodeError:
        (KEPT / "stdout.bin").write_bytes(ended.stdout)
        return {"stdout": "(Not text: see the file stdout.bin.)", "exit_code": 0}


def _without_usage(said: str) -> str:
    """A long usage would push the complaint out of the job's one line. The log has it all."""
    return said.splitlines()[-1] if said.lower().startswith("usage:") and "rror" in said else said


def _operands(operands: dict[str, Any], knows_double_dash: bool) -> list[str]:
    words = []
    for name, value in operands.items():
        for item in _items(value):
            if isinstance(item, str) and item.startswith("-") and not knows_double_dash:
                raise ValueError(f"{name} cannot start with a dash: the program would read it as a flag.")
            words.append(_text(item))
    return words


def _items(value: Any) -> list[Any]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def _text(value: Any) -> str:
    if isinstance(value, Path):
        return str(value.absolute())
    if isinstance(value, float):
        if value == -math.inf:
            raise ValueError("-Infinity cannot be given: the program would read it as flags.")
        # In full, as parsers take -1e-05 for a flag, and without ".0", in case a whole number is wanted.
        return format(Decimal(repr(value)), "f").removesuffix(".0")
    return str(value)
