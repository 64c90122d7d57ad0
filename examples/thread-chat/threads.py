"""Finds ISO metric threads in a question, and describes them."""

import math
import re
from dataclasses import dataclass

COARSE_PITCHES: dict[float, float] = {
    **{3: 0.5, 4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 14: 2},
    **{16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5, 36: 4},
}
NUMBER = r"(\d+(?:[.,]\d+)?)"
DESIGNATION = re.compile(rf"\bM{NUMBER}(?:\s*[x×]\s*{NUMBER})?", re.IGNORECASE)


@dataclass(frozen=True)
class Thread:
    diameter: float
    pitch: float

    @property
    def name(self) -> str:
        is_coarse = self.pitch == COARSE_PITCHES[self.diameter]
        return f"M{self.diameter:g}" if is_coarse else f"M{self.diameter:g}×{self.pitch:g}"

    @property
    def stress_area(self) -> float:
        """In mm², on the mean of the pitch diameter and the minor diameter."""
        return math.pi / 4 * (self.diameter - 13 * math.sqrt(3) / 24 * self.pitch) ** 2


def threads_in(text: str) -> list[Thread]:
    found = []
    for size, second in DESIGNATION.findall(text.replace(",", ".")):
        coarse = COARSE_PITCHES.get(float(size))
        if coarse:
            # In M10x40 the second number is the bolt's length.
            is_pitch = second and 0 < float(second) <= coarse
            found.append(Thread(float(size), float(second) if is_pitch else coarse))
    return found


def answer(question: str) -> str:
    sentences = [
        f"{thread.name} has a pitch of {thread.pitch:g} mm and a stress area of {thread.stress_area:.1f} mm²."
        for thread in threads_in(question)
    ]
    return " ".join(sentences) or "Name a thread from M3 to M36, such as M12 or M16x1.5."
