"""Numbers, text, tables and lists."""

import base64
import csv
import io
from typing import Any

from .girder import Girder

PRICE_PER_KG = 1.85


def figures(girder: Girder, project: str) -> dict[str, Any]:
    utilisation = girder.peak_stress / girder.yield_strength
    is_stiff = girder.peak_deflection <= girder.deflection_limit
    outcome = "is adequate" if utilisation <= 1 and is_stiff else "is not adequate"
    return {
        "verdict": f"{project}: {girder.section_name} {outcome}.",
        "stress": girder.peak_stress,
        "utilisation": utilisation,
        "passes": is_stiff,
        "second_moment": girder.section.second_moment,
        "cost": girder.mass * PRICE_PER_KG,
        "inspected": {"value": 0.75, "label": "18 of 24 joints"},
    }


def texts(girder: Girder) -> dict[str, Any]:
    def specification(section: str, coats: int) -> str:
        return f"Span: {girder.span:g} m\nGirder: {section}\nDeck: oak, 50 mm\nPaint: {coats} coats\n"

    summary = f"""## Checks at midspan

| Check | Found | Limit |
|---|--:|--:|
| Stress (MPa) | {girder.peak_stress:.1f} | {girder.yield_strength:g} |
| Deflection (mm) | {girder.peak_deflection:.1f} | {girder.deflection_limit:.1f} |

- The deck is taken to **restrain** the top flange.
- No partial factors are applied.
"""
    steps = [
        ("info", f"Read the section {girder.section_name}"),
        ("debug", "Divided the span into 48 intervals"),
        ("warning", "Gauge 6 gave no reading"),
        ("info", f"The largest moment is {girder.moment(girder.span / 2):.1f} kN·m"),
    ]
    return {
        "summary": summary,
        "formula": rf"$$\delta = \frac{{5 w L^4}}{{384 E I}} = {girder.peak_deflection:.1f}\,\text{{mm}}$$",
        "commentary": f"The bare girder first resonates at {girder.frequency(1):.1f} Hz. "
        "The mass of the deck and of a crowd lowers that.",
        "changes": {"before": specification("IPE 360", 2), "after": specification(girder.section_name, 3)},
        "solver": {
            "lines": [
                {"t": f"2026-03-02T09:15:0{second}", "level": level, "message": message}
                for second, (level, message) in enumerate(steps)
            ]
        },
    }


def _stations(girder: Girder) -> dict[str, Any]:
    headings = {
        "x": "Position (m)",
        "shear": "Shear (kN)",
        "moment": "Moment (kN·m)",
        "deflection": "Deflection (mm)",
    }
    columns = [{"key": key, "label": label, "type": "number"} for key, label in headings.items()]
    rows = [
        {
            "x": x,
            "shear": girder.shear(x),
            "moment": girder.moment(x),
            "deflection": girder.deflection(x),
            "share": girder.moment(x) / girder.moment(girder.span / 2),
        }
        for x in girder.stations(48)
    ]
    return {"columns": [*columns, {"key": "share", "label": "Of peak", "type": "percent"}], "rows": rows}


def _as_csv(rows: list[dict[str, float]]) -> dict[str, str]:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    data = base64.b64encode(text.getvalue().encode()).decode()
    return {"filename": "stations.csv", "mime_type": "text/csv", "data": data}


def _part(label: str, *children: dict[str, Any]) -> dict[str, Any]:
    return {"label": label, "children": list(children)}


def records(girder: Girder) -> dict[str, Any]:
    stations = _stations(girder)
    events = {
        "1987-06-12": "Opened",
        "2004-09-01": "Deck replaced",
        "2019-11-14": "Closed for a week by a flood",
        "2026-03-02": "Corrosion found at the north bearing",
    }
    tasks = [
        ("Scaffold", "2026-04-06", "2026-04-10"),
        ("Lift out the deck", "2026-04-10", "2026-04-17"),
        ("Replace the girders", "2026-04-17", "2026-05-01"),
        ("Paint", "2026-04-27", "2026-05-08"),
        ("Lay the deck", "2026-05-06", "2026-05-15"),
    ]
    return {
        "stations": stations,
        "export": _as_csv(stations["rows"]),
        "properties": {
            "pairs": {
                "Section": girder.section_name,
                "Depth (mm)": girder.section.depth,
                "Mass (kg/m)": girder.section.mass,
                "First mode (Hz)": girder.frequency(1),
            }
        },
        "parts": {
            "root": _part(
                "Footbridge",
                _part("Steelwork", _part(f"Girder, {girder.section_name}"), _part("Bracing")),
                _part("Deck", _part("Boards"), _part("Parapet", _part("Posts"), _part("Handrail"))),
                _part("Bearings"),
            )
        },
        "history": {"events": [{"t": day, "label": label} for day, label in events.items()]},
        "programme": {"tasks": [{"name": name, "start": start, "end": end} for name, start, end in tasks]},
    }
