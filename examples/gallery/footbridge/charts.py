"""Charts. Test results, readings and scores are made up, from a fixed seed."""

import random
from dataclasses import replace
from typing import Any

from .girder import SECTIONS, Girder


def along_the_span(girder: Girder) -> dict[str, Any]:
    x = girder.stations(48)
    gauges = {6: 0.97, 12: 1.02, 18: 0.98, 24: 0.96, 30: 1.01, 42: 0.99}
    measured = [girder.deflection(at) * gauges[step] if step in gauges else None for step, at in enumerate(x)]
    others = [replace(girder, section_name=name) for name in SECTIONS]
    columns = girder.stations(12)
    heights = [girder.section.depth * step / 8 for step in range(-4, 5)]
    return {
        "deflection": {
            "x": x,
            "series": [
                {"name": "Calculated", "y": [girder.deflection(at) for at in x]},
                {"name": "Measured", "y": measured, "mode": "markers"},
            ],
        },
        "moment": {"x": x, "series": [{"name": "Moment", "y": [girder.moment(at) for at in x]}]},
        "sections": {
            "x": list(SECTIONS),
            "series": [
                {"name": "Stress", "y": [100 * one.peak_stress / one.yield_strength for one in others]},
                {
                    "name": "Deflection",
                    "y": [100 * one.peak_deflection / one.deflection_limit for one in others],
                },
            ],
        },
        "stress_field": {
            "x": columns,
            "y": heights,
            "z": [[girder.stress(at, height) for at in columns] for height in heights],
        },
    }


def statistics(girder: Girder) -> dict[str, Any]:
    chance = random.Random(1)

    def fatigue_tests(name: str, category: float) -> dict[str, Any]:
        ranges = [category * factor for factor in (1.0, 1.25, 1.6, 2.0, 2.5, 3.2) for _ in range(3)]
        lives = [round(2e6 * (category / size) ** 3 * chance.lognormvariate(0.5, 0.3)) for size in ranges]
        return {"name": name, "points": [{"x": x, "y": y} for x, y in zip(lives, ranges, strict=True)]}

    def sample(mean: float, spread: float, count: int) -> list[float]:
        return [round(chance.gauss(mean, spread), 1) for _ in range(count)]

    gaps = [24.0, 23.1, 21.6, 22.4, 20.2, 18.9, 19.8, 21.0, 19.1, 17.6, 18.3]
    days = [
        {
            "t": f"2026-03-{day + 2:02}",
            "open": first,
            "close": last,
            "low": round(min(first, last) - chance.uniform(0.3, 1.5), 1),
            "high": round(max(first, last) + chance.uniform(0.3, 1.5), 1),
        }
        for day, (first, last) in enumerate(zip(gaps, gaps[1:], strict=False))
    ]
    coats = {"Top flange": (240, 18), "Web": (265, 12), "Bottom flange": (205, 30)}
    return {
        "fatigue": {"series": [fatigue_tests("Butt weld", 90), fatigue_tests("Cover plate", 50)]},
        "strengths": {"values": sample(girder.yield_strength * 1.12, 14, 200)},
        "coating": {"series": [{"name": name, "values": sample(*coat, 40)} for name, coat in coats.items()]},
        "gap": {"points": days},
        "options": {
            "axes": ["Cost", "Life", "Upkeep", "Carbon", "Speed"],
            "series": [
                {"name": "Repair", "values": [9, 4, 3, 8, 7]},
                {"name": "Replace", "values": [4, 9, 8, 5, 5]},
            ],
        },
    }


def breakdowns(girder: Girder) -> dict[str, Any]:
    total = girder.load * girder.span
    masses = {"Girder": girder.mass, "Deck": 45 * girder.span, "Parapet": 22 * girder.span, "Bearings": 60}
    flows = [
        ("Crowd", "Deck", 0.7),
        ("Boards", "Deck", 0.2),
        ("Deck", "Girder", 0.9),
        ("Steel", "Girder", 0.1),
        ("Girder", "North bearing", 0.5),
        ("Girder", "South bearing", 0.5),
    ]
    costs = {
        "Materials": {"Steel": 4000, "Oak": 2600, "Paint": 900},
        "Labour": {"Erection": 5200, "Painting": 1800},
        "Plant": {"Crane": 2400, "Scaffold": 1500},
    }
    joints = {"A": (0, 0), "B": (4, 0), "C": (8, 0), "D": (12, 0), "E": (2, 3), "F": (6, 3), "G": (10, 3)}
    members = ["AB", "BC", "CD", "EF", "FG", "AE", "EB", "BF", "FC", "CG", "GD"]
    return {
        "mass": {"slices": [{"label": name, "value": mass} for name, mass in masses.items()]},
        "load_path": {
            "nodes": [
                {"id": name, "label": name} for name in dict.fromkeys(n for flow in flows for n in flow[:2])
            ],
            "links": [
                {"source": start, "target": end, "value": share * total} for start, end, share in flows
            ],
        },
        "budget": {
            "nodes": [{"id": group, "label": group, "value": sum(costs[group].values())} for group in costs]
            + [
                {"id": item, "label": item, "value": cost, "parent": group}
                for group, items in costs.items()
                for item, cost in items.items()
            ]
        },
        "bracing": {
            "nodes": [{"id": name, "label": name, "x": x, "y": y} for name, (x, y) in joints.items()],
            "edges": [{"source": member[0], "target": member[1]} for member in members],
        },
    }
