"""Maps of made-up places around the site."""

import random
from typing import Any


def around(lat: float, lng: float) -> dict[str, Any]:
    def corner(north: float, east: float) -> list[float]:
        return [round(max(-90, min(90, lat + north)), 4), round(lng + east, 4)]

    def place(north: float, east: float, **more: Any) -> dict[str, Any]:
        return dict(zip(("lat", "lng"), corner(north, east), strict=True), **more)

    def wind_zone(name: str, south: float) -> dict[str, Any]:
        ring = [(south, -3), (south, 4), (south + 1.5, 4), (south + 1.5, -3), (south, -3)]
        geometry = {"type": "Polygon", "coordinates": [[corner(*point)[::-1] for point in ring]]}
        return {"type": "Feature", "id": name, "properties": {"name": name}, "geometry": geometry}

    chance = random.Random(2)
    site, mill = place(0, 0, label="Site", colour="#d1495b"), place(2.1, 1.9, label="Steel mill")
    speeds = {"South": 21.5, "Middle": 22.5, "North": 24.0}
    return {
        "suppliers": {"points": [site, mill, place(0.6, -1.1, label="Sawmill")]},
        "corrosion": {
            "points": [
                place(chance.gauss(north, 0.3), chance.gauss(east, 0.5), weight=chance.randint(1, 5))
                for north, east in [(0, 0), (0, 0), (1.8, 0.4), (0.1, 2.5)] * 20
            ]
        },
        "delivery": {"points": [mill, place(1.5, 1.3), place(1.0, 0.7, label="Paint shop"), site]},
        "zones": {
            "polygons": [
                {"label": "West depot", "coords": [corner(-1, -2), corner(-0.6, 0.6), corner(1.2, 0.2)]},
                {
                    "label": "East depot",
                    "colour": "#c77d0a",
                    "coords": [corner(-0.6, 0.6), corner(-0.4, 3.2), corner(1.3, 3.6), corner(1.2, 0.2)],
                },
            ]
        },
        "wind": {
            "geojson": {
                "type": "FeatureCollection",
                "features": [wind_zone(name, 1.5 * step - 1) for step, name in enumerate(speeds)],
            },
            "values": speeds,
        },
    }
