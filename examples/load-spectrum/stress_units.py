"""The unit of a column of stresses."""

from typing import Literal

Unit = Literal["MPa", "Pa", "kPa", "GPa", "psi", "ksi"]

PSI = 4.4482216152605 / 25.4**2
MPA_PER_UNIT: dict[Unit, float] = {
    "MPa": 1,
    "Pa": 1e-6,
    "kPa": 1e-3,
    "GPa": 1e3,
    "psi": PSI,
    "ksi": 1e3 * PSI,
}

# Headings come in any letter case, and nobody logs stress in millipascals.
SPELLINGS: dict[str, Unit] = {unit.lower(): unit for unit in MPA_PER_UNIT}
SPELLINGS.update({"n/mm²": "MPa", "n/mm2": "MPa", "n/mm^2": "MPa"})


def settle_unit(written: str | None, given: Unit | None) -> Unit:
    """The unit that the file names, or the caller gives. It is never guessed."""
    if written is None:
        if given is None:
            raise ValueError('The file names no unit. Set unit, or write the heading as "stress [MPa]".')
        return given
    named = SPELLINGS.get(written.lower())
    if named is None:
        raise ValueError(f'The column is in "{written}", which is not one of {", ".join(MPA_PER_UNIT)}.')
    if given not in (None, named):
        raise ValueError(
            f"The file says {named}, but unit is {given}. Leave unit empty, or mend the heading."
        )
    return named
