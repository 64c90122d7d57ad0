"""Compares the outputs that a notebook has stored with those of a run from top to bottom."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import Any

from .draft import Refused
from .observe import Seen

_TOKEN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?|[^\W\d_]+")
# How values are shown differs between versions of numpy and pandas.
_WRAPPING = re.compile(r"np\.[a-z]+\d*_?|\barray\b|dtype[=:] ?\w+|shape=\([\d, ]+\)|(CPU times|Wall time):.*")
# What these print is about the machine or the moment.
_CIRCUMSTANCE = re.compile(
    r"(?m)\b(time|datetime|date|platform|sys|os|__version__|cwd|info|help)\b|^\s*(!|%(?!time\b|%time\b|matplotlib))"
)


def joined(text: Any) -> str:
    return "".join(map(str, text)) if isinstance(text, list) else text if isinstance(text, str) else ""


def _same(stored: str, now: str) -> bool:
    if stored == now or not (stored[-1] in "0123456789." and now[-1] in "0123456789."):
        return stored == now
    # The stored one may be shown to fewer places. A whole number is not a rounded one.
    exponent = int(Decimal(stored).as_tuple().exponent)
    shown_to = 0.5 * 10.0**exponent if len(now) > len(stored) > 4 and "." in stored else 0
    return math.isclose(
        float(stored), float(now), rel_tol=1e-9, abs_tol=max(shown_to, 1e-14 * (exponent < -20))
    )


def _lacking(stored: str, now: str) -> str | None:
    """The first stored line that the run does not give."""
    tokens = iter(_TOKEN.findall(_WRAPPING.sub("", now)))
    for line in stored.split("\n"):
        if not all(
            any(_same(token, other) for other in tokens) for token in _TOKEN.findall(_WRAPPING.sub("", line))
        ):
            return line.strip()
    return None


def check_stored(cells: list[dict[str, Any]], places: list[str], first: Seen, second: Seen) -> bool:
    """Whether any stored output was borne out. One that is not refuses the notebook."""
    checked = False
    for cell, place, now, again in zip(
        cells, places, first.get("cells", []), second.get("cells", []), strict=False
    ):
        if not now["is_whole"]:  # A step that the package leaves out has failed.
            break
        outputs = [output for output in cell.get("outputs") or [] if isinstance(output, dict)]
        printed = "".join(joined(output.get("text")) for output in outputs if output.get("name") == "stdout")
        results = (
            output.get("data") or {} for output in outputs if output.get("output_type") == "execute_result"
        )
        shown = "".join(joined(data.get("text/plain")) for data in results)
        pairs = [] if _CIRCUMSTANCE.search(joined(cell.get("source"))) else [(printed, "printed")]
        # A table or a long list is cut to fit the screen, and a dict is shown sorted.
        if pairs and now["shown"] and now["shown"]["type"] != "table" and "{" not in shown:
            pairs.append((shown, "text"))
        for stored, key in pairs:
            if (
                not stored.strip()
                or now[key] != again[key]
                or "Mock" in now[key]
                or ".." in stored.replace("...\n", "")
            ):
                continue
            if (line := _lacking(stored, now[key])) is not None:
                given = " / ".join(now[key].strip().split("\n"))[:200]
                raise Refused(
                    f'{place}: the notebook shows "{line[:200]}", but a run from top to bottom gives '
                    f'"{given}". Its cells were run in another order, or changed since. Restart it, run all, '
                    "check and save it, and import again."
                )
            checked = True
    return checked
