"""The benchmarks' function as a tool. bolt.py is copied in beside it."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import uvicorn
from bolt import stress
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Bolt(BaseModel):
    diameter: float
    pitch: float
    force: float


@app.post("/run")
def run(bolt: Bolt) -> dict[str, float]:
    return stress(bolt.diameter, bolt.pitch, bolt.force)


@app.get("/port")
def port() -> list[str]:
    """Tells the benchmark where to call this very process directly."""
    return sys.argv[-1:]


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
