"""A tool that loads its model once, and keeps it for every job."""

import argparse
import json
from functools import cache
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, HTTPException
from pydantic import BaseModel

from model import Model, load_model

app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Inputs(BaseModel):
    signal: float


class Run(BaseModel):
    inputs: Inputs


@cache
def loaded_model() -> Model:
    """Loaded by the first job rather than at the start, which may take only 30 seconds."""
    return load_model()


@app.post("/run")
def run(body: Run) -> dict[str, float]:
    model = loaded_model()
    try:
        return {"force": model.predict(body.inputs.signal)}
    except ValueError as error:
        raise HTTPException(422, str(error)) from error


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
