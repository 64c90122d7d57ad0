"""Fatigue damage of a stress history, in MPa."""

import csv
import math
from pathlib import Path
from typing import TypedDict

import numpy as np
from numerals import DecimalMark, read_numbers
from rainflow import count_cycles
from stress_units import MPA_PER_UNIT, Unit, settle_unit
from table import read_column

REFERENCE_CYCLES = 2e6


class Damage(TypedDict):
    damage: float
    repeats_to_failure: float
    equivalent_range: float
    largest_range: float
    cycle_count: float
    samples: int
    cycles: Path


def damage(
    history: Path,
    column: str,
    reference_range: float,
    slope: float,
    unit: Unit | None = None,
    decimal_mark: DecimalMark | None = None,
) -> Damage:
    """Counts the cycles of a stress history, and adds up their damage by Miner's rule."""
    if not 0 < reference_range < math.inf:
        raise ValueError(f"reference_range must be above zero and finite, but is {reference_range:g} MPa.")
    if not 1 <= slope <= 30:
        raise ValueError(f"slope must be from 1 to 30, but is {slope:g}.")

    found = read_column(history, column)
    unit = settle_unit(found.unit, unit)
    stresses = np.array(read_numbers(found, decimal_mark)) * MPA_PER_UNIT[unit]
    print(f"Read {stresses.size} samples in {unit}, from {stresses.min():g} to {stresses.max():g} MPa.")

    ranges, means, counts = count_cycles(stresses)
    damages = counts * (ranges / reference_range) ** slope / REFERENCE_CYCLES
    total, cycle_count = float(damages.sum()), float(counts.sum())
    mean_damage = total / cycle_count if cycle_count else 0.0

    cycles = Path("out/files/cycles.csv")
    cycles.parent.mkdir(parents=True, exist_ok=True)
    with cycles.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["range [MPa]", "mean [MPa]", "count", "damage"])
        writer.writerows(np.column_stack([ranges, means, counts, damages]).tolist())

    return {
        "damage": total,
        "repeats_to_failure": 1 / total if total else math.inf,
        "equivalent_range": reference_range * (mean_damage * REFERENCE_CYCLES) ** (1 / slope),
        "largest_range": float(ranges.max(initial=0)),
        "cycle_count": cycle_count,
        "samples": stresses.size,
        "cycles": cycles,
    }
