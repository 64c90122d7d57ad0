"""Finds one column in a text table, as loggers and spreadsheets save it."""

import codecs
import csv
import re
from pathlib import Path
from typing import NamedTuple

from stress_units import SPELLINGS

# None is a table of one column. A comma comes late, as the others may have decimal commas between them.
DELIMITERS = (None, "\t", ";", "|", ",", " ")
HEADING_SEARCH_LINES = 200
KNOWN_UNITS = "|".join(map(re.escape, SPELLINGS))
BRACKETED = r"[\[(]\s*(?P<bracketed>[^\[\]()]*?)\s*[\])]"
STARTS_AS_NUMBER = re.compile(r"[+\u2212-]?[.,]?\d")

Line = tuple[int, str]


class Column(NamedTuple):
    cells: list[Line]
    unit: str | None
    delimiter: str | None


class Header(NamedTuple):
    row: int
    position: int
    width: int
    unit: str | None
    delimiter: str | None


def read_column(path: Path, name: str) -> Column:
    numbered = enumerate(re.split(r"\r\n?|\n", decode(path.read_bytes())), start=1)
    lines = [(number, text) for number, text in numbered if text.strip(' \t\u00a0,;|"\x1a')]
    header = find_header(lines, name)
    # A comment needs its space: "#DIV/0!" is a spoilt sample, and must not vanish.
    body = [(number, text) for number, text in lines[header.row + 1 :] if not text.startswith("# ")]
    rows = [(number, split(text, header.delimiter)) for number, text in body]

    unit = header.unit
    if rows and len(rows[0][1]) > header.position:
        below_heading = rows[0][1][header.position].strip("[]() ")
        if is_unit(below_heading) and (unit or below_heading).lower() == below_heading.lower():
            unit, rows = below_heading, rows[1:]
    if len(rows) < 2:
        raise ValueError(f'A history needs two samples or more, but "{name}" has {len(rows)}.')
    check_rows(rows, header)
    return Column([(number, cells[header.position]) for number, cells in rows], unit, header.delimiter)


def decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("The file is a workbook, not text. Save the sheet as CSV.")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.count(0) > len(data) / 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    else:
        encoding = "utf-8"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise ValueError(
                f"The file is damaged {encoding.upper()} text. Save it again as UTF-8."
            ) from None
        # Digits are the same in every code page, so a wrong guess can only spoil a heading.
        return data.decode("cp1252", errors="replace")


def split(text: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [text.strip().strip('"').strip()]
    if delimiter == " ":
        return re.split(r"\s+(?![\s\[(])", text.strip())
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise ValueError(f"The file is not a text table ({error}). Save it as CSV.") from None


def find_header(lines: list[Line], name: str) -> Header:
    """The first row that has this heading. Titles may stand above it."""
    unit = rf"\s*{BRACKETED}|(?:\s+in\s+|[\s_,/]+)(?P<bare>{KNOWN_UNITS})"
    heading = re.compile(rf"{re.escape(name.strip())}(?:{unit})?", re.IGNORECASE)
    top = lines[:HEADING_SEARCH_LINES]
    for delimiter in DELIMITERS:
        for row, (number, text) in enumerate(top[:-1]):
            cells = split(text.lstrip("#"), delimiter)
            matches = [
                (index, match) for index, cell in enumerate(cells) if (match := heading.fullmatch(cell))
            ]
            if not matches or not heads_data(cells, top[row + 1 : row + 3], delimiter):
                continue
            if len(matches) > 1:
                raise ValueError(
                    f'Line {number} has {len(matches)} columns named "{name}". Rename the others.'
                )
            position, match = matches[0]
            width = max(index for index, cell in enumerate(cells) if cell) + 1
            return Header(row, position, width, match["bracketed"] or match["bare"], delimiter)

    if lines and all(re.fullmatch(r"[\d.eE+-]+", text.strip()) for _, text in top):
        return Header(row=-1, position=0, width=1, unit=None, delimiter=None)
    start = " / ".join(text.strip()[:80] for _, text in lines[:3])
    raise ValueError(
        f'No column of numbers is headed "{name}". Set column to its heading, or add a row of headings. '
        + (f"The file starts: {start}" if start else "The file is empty.")
    )


def heads_data(cells: list[str], below: list[Line], delimiter: str | None) -> bool:
    """Tells a row of headings from a title that has the same word. A row of units may come between."""
    if delimiter is not None and len(cells) == 1:
        return False
    for _, text in below:
        row = split(text, delimiter)
        may_be_units = is_unit(row[0]) if delimiter is None else len(row) == len(cells)
        if any(map(is_numeric, row)) or not may_be_units:
            is_parted_otherwise = delimiter in (None, " ") and re.search(r"[;|]|\S\t+\S", text)
            is_wide_enough = len(row) >= len(cells) - cells.count("")
            return is_wide_enough and not is_parted_otherwise and any(map(is_numeric, row))
    return False


def is_unit(cell: str) -> bool:
    return cell.strip("[]() ").lower() in SPELLINGS


def is_numeric(cell: str) -> bool:
    return STARTS_AS_NUMBER.match(cell) is not None


def check_rows(rows: list[tuple[int, list[str]]], header: Header) -> None:
    has_timestamps = sum(is_numeric(cells[0]) for _, cells in rows) > len(rows) / 2
    for number, cells in rows:
        if any(cells[header.width :]) or len(cells) < header.width:
            raise ValueError(
                f"Line {number} has {len(cells)} cells under {header.width} headings. "
                "Mend the row, or part the columns with semicolons if the numbers have commas."
            )
        if header.position > 0 and has_timestamps and not is_numeric(cells[0]):
            raise ValueError(
                f'Line {number} starts with "{cells[0]}", so it is not a sample. Remove the row.'
            )
