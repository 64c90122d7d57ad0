import math


def stress(diameter: float, pitch: float, force: float) -> dict[str, float]:
    return {"stress": force / (math.pi / 4 * (diameter - 0.9382 * pitch) ** 2)}
