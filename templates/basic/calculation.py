import math


def axial_stress(force: float, diameter: float, yield_strength: float) -> dict[str, float]:
    """Stress and safety factor of a solid round bar. Numbers are in N, mm and MPa, as mecapy.yml states."""
    if diameter <= 0:
        raise ValueError(f"The diameter must be positive, but it is {diameter} mm.")
    stress = force / (math.pi * diameter**2 / 4)
    return {"stress": stress, "safety_factor": yield_strength / abs(stress) if stress else math.inf}
