"""A tool that is a pure function: the same inputs give the same outputs."""

import argparse
import json
import math
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI
from pydantic import BaseModel, Field

app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Inputs(BaseModel):
    force: float
    diameter: float = Field(gt=0)


class Run(BaseModel):
    inputs: Inputs


@app.post("/run")
def run(body: Run) -> dict[str, float]:
    area = math.pi * body.inputs.diameter**2 / 4
    return {"stress": 1000 * body.inputs.force / area}


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
