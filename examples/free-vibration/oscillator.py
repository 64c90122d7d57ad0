"""m x'' + c x' + k x = 0, stepped by the classical Runge-Kutta method."""

import math
from collections.abc import Iterator

from pydantic import BaseModel, Field

LEAST_STEPS = 300
# Of the quickest motion that the system has. The error falls with the fourth power of this.
RADIANS_PER_STEP = 0.05


class Oscillator(BaseModel):
    mass: float = Field(gt=0)
    stiffness: float = Field(gt=0)
    damping: float = Field(ge=0)
    start: float
    duration: float = Field(gt=0, le=30)
    real_time: bool

    @property
    def omega(self) -> float:
        return math.sqrt(self.stiffness / self.mass)

    @property
    def damping_ratio(self) -> float:
        return self.damping / (2 * self.mass * self.omega)

    @property
    def steps(self) -> int:
        quickest = max(self.omega, self.damping / self.mass)
        return max(LEAST_STEPS, math.ceil(self.duration * quickest / RADIANS_PER_STEP))

    def acceleration(self, x: float, v: float) -> float:
        return -(self.damping * v + self.stiffness * x) / self.mass

    def motion(self) -> Iterator[tuple[float, float]]:
        """The time and the position after each step."""
        steps = self.steps
        h = self.duration / steps
        x, v = self.start, 0.0
        for step in range(1, steps + 1):
            a1 = self.acceleration(x, v)
            v2 = v + h / 2 * a1
            a2 = self.acceleration(x + h / 2 * v, v2)
            v3 = v + h / 2 * a2
            a3 = self.acceleration(x + h / 2 * v2, v3)
            v4 = v + h * a3
            a4 = self.acceleration(x + h * v3, v4)
            x += h / 6 * (v + 2 * v2 + 2 * v3 + v4)
            v += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
            yield self.duration * (step / steps), x
