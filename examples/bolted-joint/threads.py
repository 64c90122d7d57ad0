"""ISO metric threads and property classes. Lengths are in mm and strengths in MPa."""

import math
from dataclasses import dataclass
from typing import Literal

Grade = Literal["4.6", "5.6", "5.8", "6.8", "8.8", "10.9", "12.9"]

# fmt: off
COARSE_PITCHES = {
    1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 3.5: 0.6, 4: 0.7, 5: 0.8, 6: 1.0, 7: 1.0, 8: 1.25, 10: 1.5,
    12: 1.75, 14: 2.0, 16: 2.0, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3.0, 27: 3.0, 30: 3.5, 33: 3.5, 36: 4.0,
    39: 4.0, 42: 4.5, 45: 4.5, 48: 5.0, 52: 5.0, 56: 5.5, 60: 5.5, 64: 6.0,
}
# fmt: on

YIELD_STRENGTHS = {"4.6": 240, "5.6": 300, "5.8": 420, "6.8": 480, "8.8": 640, "10.9": 940, "12.9": 1100}


@dataclass(frozen=True)
class Thread:
    diameter: float
    pitch: float

    @property
    def stress_diameter(self) -> float:
        """The mean of the pitch diameter and the minor diameter."""
        return self.diameter - 0.9382 * self.pitch

    @property
    def stress_area(self) -> float:
        return math.pi / 4 * self.stress_diameter**2

    def yield_strength(self, grade: Grade) -> float:
        return 660 if grade == "8.8" and self.diameter > 16 else YIELD_STRENGTHS[grade]


def metric_thread(diameter: float, pitch: float | None) -> Thread:
    """A thread that can exist, with the coarse pitch unless another is given."""
    if not 0 < diameter < math.inf:
        raise ValueError(f"diameter must be above zero and finite, but is {diameter:g} mm.")
    if pitch is None:
        return Thread(diameter, coarse_pitch(diameter))
    if not 0 < pitch <= diameter / 4:
        raise ValueError(
            f"pitch must be above zero and at most a quarter of the diameter ({diameter:g} mm), "
            f"but is {pitch:g} mm."
        )
    return Thread(diameter, pitch)


def coarse_pitch(diameter: float) -> float:
    nearest = min(COARSE_PITCHES, key=lambda size: abs(size - diameter))
    if not math.isclose(nearest, diameter):
        raise ValueError(
            f"There is no ISO coarse thread with a diameter of {diameter:g} mm; the nearest is M{nearest:g}. "
            "Check the diameter, or give the pitch."
        )
    return COARSE_PITCHES[nearest]
