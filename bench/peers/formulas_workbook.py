"""Writes a workbook of 5,000 formulas with their values, or times the `formulas` library on it."""

import importlib
import json
import math
import sys
import time

ROWS = 1000
SIZES = [(float(10 * n), 1 + n / 50) for n in range(100)]


def answers(load: float) -> list[list[float]]:
    rows, total = [], 0.0
    for row in range(1, ROWS + 1):
        position = row * 0.37 + load
        factor = [value for size, value in SIZES if size <= position][-1]
        stress = math.sqrt(position) * factor + row
        capped = stress if stress < 700 else 700 + math.log(stress)
        total += capped
        rows.append([position, factor, stress, capped, total])
    return rows


def write(path: str, load: float) -> None:
    book = importlib.import_module("xlsxwriter").Workbook(path)
    given, sheet, table = (book.add_worksheet(name) for name in ("In", "Calc", "Sizes"))
    given.write_row(0, 0, ["Load", load])
    for at, size in enumerate(SIZES):
        table.write_row(at, 0, size)
    for row, values in enumerate(answers(load), 1):
        # Each row has its own numbers, so that none of it becomes a loop.
        formulas = [
            f"={row}*0.37+In!$B$1",
            f"=VLOOKUP(A{row},Sizes!$A$1:$B${len(SIZES)},2)",
            f"=SQRT(A{row})*B{row}+{row}",
            f"=IF(C{row}<700,C{row},700+LN(C{row}))",
            f"=SUM(D{row},E{row - 1})" if row > 1 else "=D1",
        ]
        for column, (formula, value) in enumerate(zip(formulas, values, strict=True)):
            sheet.write_formula(row - 1, column, formula, None, value)
    book.close()


def time_peer(path: str, load: float) -> dict[str, float]:
    formulas = importlib.import_module("formulas")
    name = path.rsplit("/", 1)[-1]
    start = time.perf_counter()
    model = formulas.ExcelModel().loads(path).finish()
    model.calculate()
    loaded = time.perf_counter()
    solution = model.calculate(inputs={f"'[{name}]IN'!B1": load})
    total = float(solution[f"'[{name}]CALC'!E{ROWS}"].value[0, 0])
    return {
        "importMs": 1000 * (loaded - start),
        "jobMs": 1000 * (time.perf_counter() - loaded),
        "total": total,
    }


if __name__ == "__main__":
    command, file, number = sys.argv[1:]
    if command == "write":
        write(file, 1.0)
        print(json.dumps(answers(float(number))[-1][-1]))
    else:
        print(json.dumps(time_peer(file, float(number))))
