"""Pictures, sound and film, as data URLs."""

import base64
import html
import io
import math
import struct
import wave
from pathlib import Path
from typing import Any

from .girder import Girder

SAMPLE_RATE = 8000


def _data_url(mime_type: str, content: bytes) -> str:
    return f"data:{mime_type};base64,{base64.b64encode(content).decode()}"


def _drawing(paint: str, title: str, amplitude: float, mode: int = 1) -> str:
    """The girder on its supports, bent into `mode` half waves."""
    points = " ".join(
        f"{40 + 10 * step},{100 + amplitude * math.sin(mode * math.pi * step / 40):.1f}" for step in range(41)
    )
    svg = f"""<svg xmlns="http://www.w3.org/2000/svg" width="480" height="200" viewBox="0 0 480 200">
<rect width="480" height="200" fill="#f3f5f7"/>
<path d="M40 104l-14 24h28zM440 104l-14 24h28z" fill="#5a6470"/>
<polyline points="{points}" fill="none" stroke="{html.escape(paint)}" stroke-width="8"/>
<text x="240" y="184" text-anchor="middle" font-family="sans-serif" font-size="16">{title}</text>
</svg>"""
    return _data_url("image/svg+xml", svg.encode())


def _ring(girder: Girder) -> str:
    """One second of the girder's first modes dying away."""
    pitches = [pitch for mode in (1, 2, 3) if (pitch := 32 * girder.frequency(mode)) < SAMPLE_RATE / 2]
    samples = [
        round(9000 * math.exp(-4 * time) * sum(math.sin(math.tau * pitch * time) for pitch in pitches))
        for time in (step / SAMPLE_RATE for step in range(SAMPLE_RATE))
    ]
    content = io.BytesIO()
    with wave.open(content, "wb") as sound:
        sound.setparams((1, 2, SAMPLE_RATE, 0, "NONE", ""))
        sound.writeframes(struct.pack(f"<{len(samples)}h", *samples))
    return _data_url("audio/wav", content.getvalue())


def pictures_and_sound(girder: Girder, paint: str) -> dict[str, Any]:
    modes = [
        {"value": _drawing(paint, f"Mode {mode}", 40, mode), "label": f"{girder.frequency(mode):.1f} Hz"}
        for mode in (1, 2, 3)
    ]
    return {
        "drawing": _drawing(paint, f"{girder.section_name}, {girder.span:g} m", 0),
        "modes": {"images": modes},
        "sag": {"before": _drawing(paint, "", 0), "after": _drawing(paint, "", 45)},
        "ring": _ring(girder),
        "vibration": _data_url("video/webm", (Path(__file__).parent / "first-mode.webm").read_bytes()),
    }
