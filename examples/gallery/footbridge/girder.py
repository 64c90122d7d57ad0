"""A simply supported steel girder under an even load."""

import math
from dataclasses import dataclass
from typing import NamedTuple

YOUNGS_MODULUS = 210e9  # Pa


class Section(NamedTuple):
    depth: float  # mm
    second_moment: float  # m⁴
    mass: float  # kg/m


SECTIONS = {
    "IPE 400": Section(400, 23130e-8, 66.3),
    "IPE 450": Section(450, 33740e-8, 77.6),
    "IPE 500": Section(500, 48200e-8, 90.7),
    "IPE 600": Section(600, 92080e-8, 122.0),
}


@dataclass(frozen=True)
class Girder:
    span: float  # m
    load: float  # kN/m
    section_name: str
    yield_strength: float  # MPa

    def __post_init__(self) -> None:
        if not (self.span > 0 and self.load > 0):
            raise ValueError("The span and the line load must be above zero.")
        if self.section_name not in SECTIONS:
            raise ValueError(f"The section must be one of {', '.join(SECTIONS)}.")

    @property
    def section(self) -> Section:
        return SECTIONS[self.section_name]

    @property
    def stiffness(self) -> float:
        """In N·m²."""
        return YOUNGS_MODULUS * self.section.second_moment

    def stations(self, intervals: int) -> list[float]:
        return [self.span * step / intervals for step in range(intervals + 1)]

    def shear(self, x: float) -> float:
        """In kN."""
        return self.load * (self.span / 2 - x)

    def moment(self, x: float) -> float:
        """In kN·m."""
        return self.load * x * (self.span - x) / 2

    def stress(self, x: float, height: float) -> float:
        """In MPa, at `height` mm above the neutral axis. Tension is positive."""
        return 0.0 - self.moment(x) * height / self.section.second_moment / 1e6

    def deflection(self, x: float) -> float:
        """In mm, downwards."""
        span = self.span
        return 1e6 * self.load * x * (span - x) * (span**2 + span * x - x**2) / (24 * self.stiffness)

    def frequency(self, mode: int) -> float:
        """In Hz, of the bare girder."""
        return mode**2 * math.pi / (2 * self.span**2) * math.sqrt(self.stiffness / self.section.mass)

    @property
    def peak_stress(self) -> float:
        return self.stress(self.span / 2, -self.section.depth / 2)

    @property
    def peak_deflection(self) -> float:
        return self.deflection(self.span / 2)

    @property
    def deflection_limit(self) -> float:
        return 1000 * self.span / 360

    @property
    def mass(self) -> float:
        return self.section.mass * self.span
