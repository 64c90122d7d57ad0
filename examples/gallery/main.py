"""Every kind of input and output, shown on the check of a footbridge girder."""

import argparse
import json
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, HTTPException
from footbridge import charts, documents, maps, media
from footbridge.girder import Girder

TOOL = json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))
DEFAULTS = {field["key"]: field["default"] for field in TOOL["inputs"] if "default" in field}
BEARINGS = ["Elastomeric pad", "Laminated elastomeric", "Pot", "Rocker", "Roller", "Spherical"]

app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return TOOL


@app.get("/bearings")
def bearings(q: str = "") -> list[dict[str, str]]:
    return [{"value": name, "label": name} for name in BEARINGS if q.lower() in name.lower()]


@app.post("/run")
def run(body: dict[str, Any]) -> dict[str, Any]:
    received = body.get("inputs", {})
    inputs = DEFAULTS | received
    try:
        girder = Girder(inputs["span"], inputs["load"], inputs["section"], inputs["grade"])
    except ValueError as error:
        raise HTTPException(422, str(error)) from error
    return {
        **documents.figures(girder, inputs["project"]),
        **documents.texts(girder),
        **documents.records(girder),
        **charts.along_the_span(girder),
        **charts.statistics(girder),
        **charts.breakdowns(girder),
        **maps.around(*inputs["location"]),
        **media.pictures_and_sound(girder, inputs["paint"]),
        "received": json.dumps(received, indent=2, ensure_ascii=False),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
