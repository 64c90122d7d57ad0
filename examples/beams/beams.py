"""One span in bending. All is in SI but the second moment and the modulus, which are in mm⁴ and mm³."""

from typing import Literal, NamedTuple, TypedDict

from checks import require_not_negative, require_positive
from sections import MM, i_section

Support = Literal["simply supported", "cantilever", "fixed ends"]
Profile = Literal["IPE 100", "IPE 160", "IPE 200", "IPE 240", "IPE 300", "IPE 400"]


class Factors(NamedTuple):
    """For a whole load Q: the moment is `moment` Q L, and the deflection `deflection` Q L³ / (E I)."""

    moment: float
    deflection: float


# For the point load, then the uniform load. Both peak at the same place, so their effects add.
FACTORS: dict[Support, tuple[Factors, Factors]] = {
    "simply supported": (Factors(1 / 4, 1 / 48), Factors(1 / 8, 5 / 384)),
    "cantilever": (Factors(1, 1 / 3), Factors(1 / 2, 1 / 8)),
    "fixed ends": (Factors(1 / 8, 1 / 192), Factors(1 / 12, 1 / 384)),
}

# Height, width, web, flange and root radius, in mm.
PROFILES: dict[Profile, tuple[float, ...]] = {
    "IPE 100": (100, 55, 4.1, 5.7, 7),
    "IPE 160": (160, 82, 5.0, 7.4, 9),
    "IPE 200": (200, 100, 5.6, 8.5, 12),
    "IPE 240": (240, 120, 6.2, 9.8, 15),
    "IPE 300": (300, 150, 7.1, 10.7, 15),
    "IPE 400": (400, 180, 8.6, 13.5, 21),
}


class Bending(TypedDict):
    stress: float
    deflection: float
    passes: bool
    utilisation: float
    moment: float
    reaction: float
    section: str


def bending(
    span: float,
    point_load: float,
    uniform_load: float,
    support: Support,
    profile: Profile,
    youngs_modulus: float,
    allowable_stress: float,
    span_ratio: float,
    second_moment: float | None = None,
    section_modulus: float | None = None,
) -> Bending:
    """Stress and deflection of one span under a point load and a uniform load."""
    require_positive(
        span=span, youngs_modulus=youngs_modulus, allowable_stress=allowable_stress, span_ratio=span_ratio
    )
    require_not_negative(point_load=point_load, uniform_load=uniform_load)
    section, second_moment, section_modulus = choose_section(profile, second_moment, section_modulus)

    point, uniform = FACTORS[support]
    spread_load = uniform_load * span
    stiffness = youngs_modulus * second_moment * MM**4
    moment = (point.moment * point_load + uniform.moment * spread_load) * span
    deflection = (point.deflection * point_load + uniform.deflection * spread_load) * span**3 / stiffness
    stress = moment / (section_modulus * MM**3)
    utilisation = max(stress / allowable_stress, deflection * span_ratio / span)

    if deflection > span / 20:
        print(
            "The deflection is over a twentieth of the span, where small-deflection theory no longer holds."
        )
    return {
        "stress": stress,
        "deflection": deflection,
        "passes": utilisation <= 1,
        "utilisation": utilisation,
        "moment": moment,
        "reaction": (point_load + spread_load) / (1 if support == "cantilever" else 2),
        "section": section,
    }


def choose_section(
    profile: Profile, second_moment: float | None, section_modulus: float | None
) -> tuple[str, float, float]:
    if second_moment is None and section_modulus is None:
        rolled = i_section(*(size * MM for size in PROFILES[profile]))
        return profile, rolled["second_moment"], rolled["section_modulus"]
    if second_moment is None or section_modulus is None:
        raise ValueError("Give both second_moment and section_modulus, or neither to use the profile.")
    require_positive(second_moment=second_moment, section_modulus=section_modulus)
    return "as given", second_moment, section_modulus
