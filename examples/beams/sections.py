"""Section properties. All is in SI but the second moment and the modulus, which are in mm⁴ and mm³."""

import math
from typing import TypedDict

from checks import require_not_negative, require_positive

MM = 1e-3


class Properties(TypedDict):
    area: float
    second_moment: float
    section_modulus: float
    gyration_radius: float


def rectangle(width: float, height: float, wall: float | None = None) -> Properties:
    """Properties of a solid or hollow rectangle, bent across its height."""
    require_positive(width=width, height=height)
    inner_width, inner_height = inner_size(width, wall), inner_size(height, wall)
    area = width * height - inner_width * inner_height
    return properties(area, (width * height**3 - inner_width * inner_height**3) / 12, height)


def circle(diameter: float, wall: float | None = None) -> Properties:
    """Properties of a round bar or tube."""
    require_positive(diameter=diameter)
    bore = inner_size(diameter, wall)
    return properties(math.pi / 4 * (diameter**2 - bore**2), math.pi / 64 * (diameter**4 - bore**4), diameter)


def i_section(height: float, width: float, web: float, flange: float, root_radius: float) -> Properties:
    """Properties of an I section with equal flanges, about its strong axis."""
    require_positive(height=height, width=width, web=web, flange=flange)
    require_not_negative(root_radius=root_radius)
    gap_height, gap_width = height - 2 * flange, width - web
    if min(gap_height, gap_width) <= 2 * root_radius:
        raise ValueError(
            f"The web, flanges and fillets do not fit a section {height:g} m high and {width:g} m wide."
        )

    # A fillet is a square less a quarter circle. Its moments are taken about the face of the flange.
    fillet_area = (1 - math.pi / 4) * root_radius**2
    fillet_first = (5 / 6 - math.pi / 4) * root_radius**3
    fillet_second = (1 - 5 * math.pi / 16) * root_radius**4
    face = gap_height / 2
    fillet = fillet_area * face**2 - 2 * fillet_first * face + fillet_second

    area = width * height - gap_width * gap_height + 4 * fillet_area
    return properties(area, (width * height**3 - gap_width * gap_height**3) / 12 + 4 * fillet, height)


def inner_size(outer: float, wall: float | None) -> float:
    if wall is None:
        return 0.0
    if not 0 < wall < outer / 2:
        raise ValueError(f"wall must be above zero and under half of {outer:g} m, but is {wall:g} m.")
    return outer - 2 * wall


def properties(area: float, second_moment: float, height: float) -> Properties:
    return {
        "area": area,
        "second_moment": second_moment / MM**4,
        "section_modulus": second_moment / (height / 2) / MM**3,
        "gyration_radius": math.sqrt(second_moment / area),
    }
