"""The endurance limit of steel in rotating bending, by Marin's factors, in mm and MPa."""

from typing import Literal

Finish = Literal["ground", "machined", "hot-rolled", "forged"]
Reliability = Literal["50%", "90%", "99%", "99.9%"]

# The a and b of the surface factor a Sut^b.
SURFACE_FITS: dict[Finish, tuple[float, float]] = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "hot-rolled": (57.7, -0.718),
    "forged": (272.0, -0.995),
}

# For a normal scatter of 8% in the endurance limit.
RELIABILITY_FACTORS: dict[Reliability, float] = {"50%": 1.0, "90%": 0.897, "99%": 0.814, "99.9%": 0.753}


def endurance_limit(
    ultimate_strength: float, diameter: float, finish: Finish, reliability: Reliability
) -> float:
    a, b = SURFACE_FITS[finish]
    surface_factor: float = min(1.0, a * ultimate_strength**b)
    specimen_limit = min(ultimate_strength / 2, 700)
    return surface_factor * size_factor(diameter) * RELIABILITY_FACTORS[reliability] * specimen_limit


def size_factor(diameter: float) -> float:
    if not 2.79 <= diameter <= 254:
        raise ValueError(f"The size factor holds for diameters from 2.79 to 254 mm, not for {diameter:g} mm.")
    factor: float = 1.24 * diameter**-0.107 if diameter <= 51 else 1.51 * diameter**-0.157
    return factor
