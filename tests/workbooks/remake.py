"""Makes the workbooks in this folder, and has LibreOffice calculate each at its own inputs and at others.

    .cache/python-tools/bin/python tests/workbooks/remake.py

It needs `soffice` on PATH. The tests do not: they read what this wrote.
"""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
from openpyxl.worksheet._reader import WorkSheetParser
from realistic import beam, bolts, loan, pipes, takeoff
from semantics import functions

HERE = Path(__file__).parent
MAKERS = [beam, bolts, loan, pipes, takeoff, functions]


def formula_values(path):
    """By place. A date is its day's number, and an error is {"error": code}."""
    formulas = openpyxl.load_workbook(path)
    values = openpyxl.load_workbook(path, data_only=True)
    found = {}
    for sheet in formulas:
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            ref = getattr(cell.value, "ref", cell.coordinate)
            for row in values[sheet.title][ref if ":" in ref else f"{ref}:{ref}"]:
                for each in row:
                    value = {"error": each.value} if each.data_type == "e" else each.value
                    found[f"{sheet.title}!{each.coordinate}"] = "" if value is None else value
    return found


def keep_day_numbers():
    start = WorkSheetParser.__init__

    def init(parser, *args, **kwargs):
        start(parser, *args, **kwargs)
        parser.date_formats = set()

    WorkSheetParser.__init__ = init


def main():
    keep_day_numbers()
    with tempfile.TemporaryDirectory() as scratch:
        drafts, calculated = Path(scratch, "drafts"), Path(scratch, "calculated")
        drafts.mkdir()
        changes = {}
        for make in MAKERS:
            changes[make] = make()[1]
            for number, change in enumerate([{}, *changes[make]]):
                book = make()[0]
                for place, value in change.items():
                    sheet, address = place.split("!")
                    book[sheet][address] = value
                book.save(drafts / f"{make.__name__}-{number}.xlsx")
        profile = f"-env:UserInstallation=file://{scratch}/profile"
        convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", calculated]
        subprocess.run([*convert, *drafts.iterdir()], check=True, capture_output=True)
        for make in MAKERS:
            name = make.__name__
            shutil.copy(calculated / f"{name}-0.xlsx", HERE / f"{name}.xlsx")
            cases = [
                {"change": change, "cells": formula_values(calculated / f"{name}-{number}.xlsx")}
                for number, change in enumerate(changes[make], 1)
            ]
            lines = (json.dumps(case, separators=(",", ":"), default=str) for case in cases)
            (HERE / f"{name}.jsonl").write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    main()
