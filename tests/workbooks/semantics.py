"""Every supported function and operator, at inputs that reach its edges. formulas.txt fills column A."""

from pathlib import Path

from openpyxl.worksheet.formula import ArrayFormula
from realistic import book_of, define

NAMES = ["x", "y", "n", "word", "day"]
INPUTS = [
    (2.5, 4, 2, "beta", 45322),
    (-2.5, 0.1, 1, "ALPHA", 45351),
    (0, 0, 0, "nothing", 36585),
    (1.005, -3, 3, " two  words ", 44926.75),
    (0.3, 0.1, -1, "g*", 45657),
    (10, 10, 4, "b", 45000),
    (1234.5678, 0.25, 2.9, "Gamma", 43890),
    (-0.75, -0.5, 5, "12", 45291),
    (20, 7, 1, "delta", 46022.5),
    (0.000012, 1.5, 6, "Éa", 40000),
]
# Sorted keys with one twice; words; values; a mixture; falling keys.
DATA = [
    [0, "alpha", 1.5, 3, 50],
    [2.5, "beta", -2, "text", 20],
    [10, "delta", None, None, 10],
    [10, "gamma", 8, "7", 2.5],
    [20, "omega", 16.25, -4, 0],
]
RANGES = {"keys": "A", "words": "B", "vals": "C", "mixed": "D", "falling": "E"}


def functions():
    book = book_of(In=[list(pair) for pair in zip(NAMES, INPUTS[0], strict=True)], Data=DATA, Formulas=[])
    define(book, **{name: f"In!$B${row}" for row, name in enumerate(NAMES, 1)})
    define(book, **{name: f"Data!${column}$1:${column}$5" for name, column in RANGES.items()})
    define(book, grid="Data!$A$1:$E$5", blank="Data!$C$3", twice="In!$B$1*2")
    lines = Path(__file__).with_name("formulas.txt").read_text().splitlines()
    for row, line in enumerate(lines, 1):
        # {2} before a formula makes it an array formula that is 2 cells wide.
        width, brace, formula = line[1:].partition("} ") if line.startswith("{") else ("", "", line)
        ref = f"A{row}:{' ABCDE'[int(width)]}{row}" if brace else None
        book["Formulas"][f"A{row}"] = ArrayFormula(ref, f"={formula}") if ref else f"={formula}"
    # It reads all the others, and so is the only output.
    book["Formulas"]["G1"] = f"=COUNTA(A1:C{len(lines)})"
    changes = [{f"In!B{row}": value for row, value in enumerate(inputs, 1)} for inputs in INPUTS[1:]]
    return book, changes
