"""Static strength of one bolt, in mm, N, N·m and MPa."""

import math
from typing import TypedDict

from loads import MM_PER_M, Torsor, require_finite
from threads import Grade, Thread, metric_thread


class Verdict(TypedDict):
    safety_factor: float
    passes: bool
    yield_strength: float
    stress_area: float
    pitch: float


class Tension(Verdict):
    stress: float


class CombinedLoad(Verdict):
    von_mises: float
    normal_stress: float
    shear_stress: float


def tension(
    diameter: float, force: float, grade: Grade, required_safety: float, pitch: float | None = None
) -> Tension:
    """Stress and safety factor of a bolt that is pulled along its axis."""
    thread = metric_thread(diameter, pitch)
    if not 0 <= force < math.inf:
        raise ValueError(f"force must be a finite tension of zero or more, but is {force:g} N.")
    stress = force / thread.stress_area
    return {"stress": stress, **judge(stress, thread, grade, required_safety)}


def combined_load(
    diameter: float, load: Torsor, grade: Grade, required_safety: float, pitch: float | None = None
) -> CombinedLoad:
    """Von Mises stress in a bolt under tension, shear, bending and torsion at once."""
    thread = metric_thread(diameter, pitch)
    require_finite(load)
    fx, fy, fz = load["F"]
    mx, my, mz = (moment * MM_PER_M for moment in load["M"])
    if fz < 0:
        raise ValueError(f"A bolt bears no compression, but load has Fz = {fz:g} N. Tension is positive.")

    bending_modulus = math.pi / 32 * thread.stress_diameter**3
    normal = fz / thread.stress_area + math.hypot(mx, my) / bending_modulus
    shear = math.hypot(fx, fy) / thread.stress_area + abs(mz) / (2 * bending_modulus)
    von_mises = math.sqrt(normal**2 + 3 * shear**2)
    return {
        "von_mises": von_mises,
        "normal_stress": normal,
        "shear_stress": shear,
        **judge(von_mises, thread, grade, required_safety),
    }


def judge(stress: float, thread: Thread, grade: Grade, required_safety: float) -> Verdict:
    if not required_safety >= 1:
        raise ValueError(f"required_safety must be at least 1, but is {required_safety:g}.")
    yield_strength = thread.yield_strength(grade)
    safety_factor = yield_strength / stress if stress else math.inf
    return {
        "safety_factor": safety_factor,
        "passes": safety_factor >= required_safety,
        "yield_strength": yield_strength,
        "stress_area": thread.stress_area,
        "pitch": thread.pitch,
    }
