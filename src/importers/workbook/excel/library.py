"""Excel's functions, calculated by IronCalc: each call puts its arguments on a scratch sheet."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import ironcalc

from .corrections import corrected
from .criteria import with_criteria_applied
from .scalars import Error, Raised, Scalar, finite, to_flag, to_number, to_text, unsure
from .values import Operand, Rows, Value, lifted, value

_ARGUMENTS, _RESULT = 0, 1
_COERCIONS: dict[str, Callable[[Scalar], Scalar]] = {"n": to_number, "t": to_text, "b": to_flag}
_column = ironcalc.column_name_from_number


def function(name: str, parameters: str) -> Callable[..., Value]:
    """`parameters` has a letter for each, and those after `*` repeat.

    n: a number; t: text; b: a flag; v: any one value; r or a: a range or an array; s: one taken as text.
    """
    fixed, _, repeated = parameters.partition("*")

    def call(*operands: Operand) -> Value:
        values = [value(operand) for operand in operands]
        if name in ("SUMIF", "AVERAGEIF") and len(values) == 2:
            values.append(values[0])
        kinds = (fixed + repeated * len(values))[: len(values)]
        singles = [at for at, kind in enumerate(kinds) if kind not in "ras"]
        for at, kind in enumerate(kinds):
            if kind == "s":
                values[at] = values[at] & ""

        def calculate(arguments: list[Value]) -> Value:
            return corrected(name, arguments, kinds, lambda *given: _evaluate(name, given, kinds))

        def once(*scalars: Scalar) -> Value:
            arguments = list(values)
            for at, scalar in zip(singles, scalars, strict=True):
                coerce = _COERCIONS.get(kinds[at])
                arguments[at] = value(coerce(scalar) if coerce else scalar)
            if name.endswith(("IF", "IFS")):
                arguments = with_criteria_applied(arguments, kinds)
            result = calculate(arguments)
            # Most functions skip blank cells, but not what an operator has made of them.
            sees_blanks = any(any(v.reach) and (not v.place or name.startswith("COUNTIF")) for v in arguments)
            if sees_blanks and calculate([v.longer() for v in arguments]).first != result.first:
                raise unsure(f"{name} would count the blank cells of a whole column or row")
            return result

        result = lifted(once, *(values[at] for at in singles))
        return result.summed_from(*values) if name == "SUM" else result

    return call


def _evaluate(name: str, arguments: Sequence[Value], kinds: str) -> Value:
    model = ironcalc.create("scratch", "en", "UTC")
    model.add_sheet("Result")
    written: list[str] = []
    errors: dict[str, Error] = {}
    top = 1
    for argument, kind in zip(arguments, kinds, strict=True):
        height, width = argument.shape
        _put(model, top, argument.rows, errors)
        reference = f"Sheet1!A{top}"
        if kind in "ras":
            reference += f":{_column(width)}{top + height - 1}"
        if kind == "r" and argument.place is None and height == width == 1:
            # SUM("3", TRUE) is 4, though it skips both in cells.
            if isinstance(argument.first, bool):
                reference = to_text(argument.first)
            elif isinstance(argument.first, str):
                reference = f'Sheet1!A{top}&""'
        written.append(reference)
        top += height
    # IronCalc stops at the first argument that settles AND or OR, and Excel does not.
    if errors and name in ("AND", "OR"):
        raise Raised(next(iter(errors.values())))
    model.update_cell_with_formula(_RESULT, 1, 1, f"={name}({','.join(written)})")
    model.evaluate()
    _, height, _, width = model.get_sheet_dimensions(_RESULT)
    return Value([[_take(model, r + 1, c + 1, errors) for c in range(width)] for r in range(height)])


def _put(model: ironcalc.Model, top: int, rows: Rows, errors: dict[str, Error]) -> None:
    for r, row in enumerate(rows, top):
        for c, scalar in enumerate(row, 1):
            if isinstance(scalar, float):
                model.update_cell_with_number(_ARGUMENTS, r, c, scalar)
            elif isinstance(scalar, bool):
                model.update_cell_with_bool(_ARGUMENTS, r, c, scalar)
            elif isinstance(scalar, str):
                model.update_cell_with_text(_ARGUMENTS, r, c, scalar)
            elif scalar is not None:
                if scalar.doubt:
                    raise Raised(scalar)
                model.set_user_input(_ARGUMENTS, r, c, scalar.code)
                errors.setdefault(scalar.code, scalar)


def _take(model: ironcalc.Model, row: int, column: int, errors: dict[str, Error]) -> Scalar:
    scalar = model.get_cell_value(_RESULT, row, column)
    if isinstance(scalar, str) and model.get_cell_type(_RESULT, row, column) == ironcalc.CellType.ErrorValue:
        if scalar in ("#N/IMPL!", "#ERROR!", "#NAME?") and scalar not in errors:
            raise unsure("IronCalc cannot calculate this use of a function")
        return errors.get(scalar, Error(scalar))
    return finite(scalar) if isinstance(scalar, float) else scalar
