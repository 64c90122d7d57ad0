import math
import random
from typing import Any


def table(count: int) -> dict[str, Any]:
    chance = random.Random(1)
    rows = [
        {"name": f"Bolt {number}", "force": chance.uniform(1e3, 9e4), "stress": chance.uniform(1e7, 6e8)}
        for number in chance.sample(range(count), count)
    ]
    return {"rows": rows}


def line(count: int) -> dict[str, Any]:
    chance = random.Random(1)
    y = [math.sin(20 * step / count) + chance.gauss(0, 0.3) for step in range(count)]
    return {"signal": {"x": [step / 1000 for step in range(count)], "series": [{"name": "Strain", "y": y}]}}
