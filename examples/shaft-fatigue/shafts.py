"""A solid rotating steel shaft, in mm, N·m and MPa."""

import math
from typing import TypedDict

from endurance import Finish, Reliability, endurance_limit
from progress import report_progress

MM_PER_M = 1000


class Steel(TypedDict):
    ultimate_strength: float
    yield_strength: float


class Notch(TypedDict):
    bending: float
    torsion: float


class NominalStress(TypedDict):
    von_mises: float
    shear_stress: float
    bending_stress: float


class Fatigue(TypedDict):
    fatigue_safety: float
    yield_safety: float
    passes: bool
    endurance_limit: float
    alternating_stress: float
    mean_stress: float


class Selection(TypedDict):
    diameter: float
    fatigue_safety: float
    yield_safety: float


def drive_torque(power: float, speed: float, service_factor: float) -> float:
    """The torque that carries a power (kW) at a speed (rpm)."""
    if not 0 <= power < math.inf:
        raise ValueError(f"power must be zero or more and finite, but is {power:g} kW.")
    if not 0 < speed < math.inf:
        raise ValueError(f"speed must be above zero and finite, but is {speed:g} rpm.")
    require_factor("service_factor", service_factor)
    return service_factor * power * 1000 / (speed * math.tau / 60)


def nominal_stress(diameter: float, torque: float, bending_moment: float) -> NominalStress:
    """Stresses at the surface of a plain solid shaft."""
    if not 0 < diameter < math.inf:
        raise ValueError(f"diameter must be above zero and finite, but is {diameter:g} mm.")
    if not (math.isfinite(torque) and math.isfinite(bending_moment)):
        raise ValueError("torque and bending_moment must be finite numbers.")
    modulus = math.pi / 32 * diameter**3
    bending = abs(bending_moment) * MM_PER_M / modulus
    shear = abs(torque) * MM_PER_M / (2 * modulus)
    return {"von_mises": von_mises(bending, shear), "shear_stress": shear, "bending_stress": bending}


def fatigue(
    diameter: float,
    bending_moment: float,
    torque: float,
    torque_reverses: bool,
    steel: Steel,
    notch: Notch,
    finish: Finish,
    reliability: Reliability,
    required_safety: float,
) -> Fatigue:
    """Safety of a rotating shaft against fatigue and against yield."""
    require_steel(steel)
    require_factor("notch.bending", notch["bending"])
    require_factor("notch.torsion", notch["torsion"])
    require_factor("required_safety", required_safety)

    nominal = nominal_stress(diameter, torque, bending_moment)
    bending = notch["bending"] * nominal["bending_stress"]
    shear = notch["torsion"] * nominal["shear_stress"]
    peak = von_mises(bending, shear)
    alternating, mean = (peak, 0.0) if torque_reverses else (bending, von_mises(0, shear))

    limit = endurance_limit(steel["ultimate_strength"], diameter, finish, reliability)
    fatigue_safety = inverse(alternating / limit + mean / steel["ultimate_strength"])
    yield_safety = inverse(peak / steel["yield_strength"])
    return {
        "fatigue_safety": fatigue_safety,
        "yield_safety": yield_safety,
        "passes": min(fatigue_safety, yield_safety) >= required_safety,
        "endurance_limit": limit,
        "alternating_stress": alternating,
        "mean_stress": mean,
    }


def select_diameter(
    bending_moment: float,
    torque: float,
    torque_reverses: bool,
    diameters: list[float],
    steel: Steel,
    notch: Notch,
    finish: Finish,
    reliability: Reliability,
    required_safety: float,
) -> Selection:
    """The smallest of a list of diameters that passes the fatigue check."""
    if not diameters or not all(map(math.isfinite, diameters)):
        raise ValueError("diameters needs one size or more, each a finite number.")
    for step, diameter in enumerate(sorted(diameters), start=1):
        report_progress(step, len(diameters), f"Checking {diameter:g} mm")
        check = fatigue(
            diameter,
            bending_moment,
            torque,
            torque_reverses,
            steel,
            notch,
            finish,
            reliability,
            required_safety,
        )
        fatigue_safety, yield_safety = check["fatigue_safety"], check["yield_safety"]
        print(f"{diameter:g} mm: safety {fatigue_safety:.3f} in fatigue, {yield_safety:.3f} in yield")
        if check["passes"]:
            return {"diameter": diameter, "fatigue_safety": fatigue_safety, "yield_safety": yield_safety}
    raise ValueError(
        f"No size up to {max(diameters):g} mm has a safety factor of {required_safety:g}. "
        "Add larger diameters, or choose a stronger steel."
    )


def von_mises(normal: float, shear: float) -> float:
    return math.sqrt(normal**2 + 3 * shear**2)


def inverse(utilisation: float) -> float:
    return 1 / utilisation if utilisation else math.inf


def require_factor(name: str, factor: float) -> None:
    if not 1 <= factor < math.inf:
        raise ValueError(f"{name} must be at least 1 and finite, but is {factor:g}.")


def require_steel(steel: Steel) -> None:
    ultimate, yielding = steel["ultimate_strength"], steel["yield_strength"]
    if not 250 <= ultimate <= 2500:
        raise ValueError(f"steel.ultimate_strength must be from 250 to 2500 MPa, but is {ultimate:g} MPa.")
    if not 0 < yielding <= ultimate:
        raise ValueError(
            f"steel.yield_strength must be above zero and at most the ultimate strength ({ultimate:g} MPa), "
            f"but is {yielding:g} MPa."
        )
