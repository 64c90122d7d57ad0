"""The elastic method for a group of equal bolts, in mm, N and N·m."""

import math
from typing import TypedDict

from loads import MM_PER_M, Torsor, require_finite

# Below this fraction, a quantity is the rounding error of the one that it is compared with.
ROUNDING = 1e-9


class Position(TypedDict):
    x: float
    y: float


class Shares(TypedDict):
    worst_bolt: int
    worst_load: Torsor
    tensions: list[float]
    shears: list[float]


def bolt_group(load: Torsor, positions: list[Position]) -> Shares:
    """Shares a load between equal bolts in a stiff plate, and finds the one that bears most."""
    require_finite(load)
    points = distinct_points(positions)
    count = len(points)
    centre_x, centre_y = (math.fsum(coordinates) / count for coordinates in zip(*points, strict=True))
    arms = [(x - centre_x, y - centre_y) for x, y in points]

    # The load, moved from the origin to the centroid of the bolts.
    fx, fy, fz = load["F"]
    mx, my, mz = (moment * MM_PER_M for moment in load["M"])
    mx, my, mz = mx - centre_y * fz, my + centre_x * fz, mz - centre_x * fy + centre_y * fx

    polar = sum(x**2 + y**2 for x, y in arms)
    shears = [(fx / count - mz * y / polar, fy / count + mz * x / polar) for x, y in arms]
    negligible = ROUNDING * (math.hypot(mx, my) + abs(fz) * math.sqrt(polar))
    tensions = [fz / count + share for share in tilt_shares(arms, mx, my, negligible)]

    forces = [[*shear, max(tension, 0.0)] for shear, tension in zip(shears, tensions, strict=True)]
    severities = [3 * (x**2 + y**2) + z**2 for x, y, z in forces]
    threshold = max(severities) * (1 - ROUNDING)
    worst = next(index for index, severity in enumerate(severities) if severity >= threshold)
    return {
        "worst_bolt": worst + 1,
        "worst_load": {"F": forces[worst], "M": [0.0, 0.0, 0.0]},
        "tensions": tensions,
        "shears": [math.hypot(*shear) for shear in shears],
    }


def distinct_points(positions: list[Position]) -> list[tuple[float, float]]:
    points = [(position["x"], position["y"]) for position in positions]
    if len(points) < 2 or len(set(points)) < len(points):
        raise ValueError("positions needs two bolts or more, each in a place of its own.")
    if not all(math.isfinite(x) and math.isfinite(y) for x, y in points):
        raise ValueError("Every coordinate of positions must be a finite number.")
    return points


def tilt_shares(arms: list[tuple[float, float]], mx: float, my: float, negligible: float) -> list[float]:
    """The axial forces that balance Mx and My, found about the principal axes of the pattern."""
    angle = math.atan2(sum(2 * x * y for x, y in arms), sum(x**2 - y**2 for x, y in arms)) / 2
    cos, sin = math.cos(angle), math.sin(angle)
    along = [x * cos + y * sin for x, y in arms]
    across = [y * cos - x * sin for x, y in arms]
    sum_along, sum_across = sum(u**2 for u in along), sum(v**2 for v in across)
    rolling, pitching = mx * cos + my * sin, my * cos - mx * sin

    if sum_across > ROUNDING * sum_along:
        return [
            rolling * v / sum_across - pitching * u / sum_along for u, v in zip(along, across, strict=True)
        ]
    if abs(rolling) > negligible:
        raise ValueError(
            f"The bolts lie on one line, and cannot bear the moment of {abs(rolling) / MM_PER_M:g} N·m "
            "about it. Add a bolt off that line."
        )
    return [-pitching * u / sum_along for u in along]
