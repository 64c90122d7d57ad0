"""A simulation that streams. /run answers at once, and the work is done while /stream is open."""

import argparse
import asyncio
import json
import math
import time
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, HTTPException
from fastapi.responses import StreamingResponse
from oscillator import Oscillator
from pydantic import BaseModel

MOST_STEPS = 50_000

runs: dict[str, Oscillator] = {}
app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Run(BaseModel):
    run_id: str
    inputs: Oscillator


@app.post("/run")
def run(body: Run) -> dict[str, Any]:
    system = body.inputs
    if system.steps > MOST_STEPS:
        longest = system.duration * MOST_STEPS / system.steps
        raise HTTPException(422, f"This system is quick. Give a duration below {longest:.3g} s.")
    runs[body.run_id] = system
    return {
        "run_id": body.run_id,
        "progress": 0,
        "frequency": system.omega / math.tau,
        "damping_ratio": system.damping_ratio,
        "position": system.start,
        "motion": {"x": [0], "series": [{"name": "Position", "y": [system.start]}]},
    }


@app.get("/stream")
def stream(run_id: str) -> StreamingResponse:
    if run_id not in runs:
        raise HTTPException(404, "No run has this id.")
    return StreamingResponse(events(run_id, runs[run_id]), media_type="text/event-stream")


@app.post("/cancel", status_code=204)
def cancel(run_id: str) -> None:
    runs.pop(run_id, None)


async def events(run_id: str, system: Oscillator) -> AsyncIterator[str]:
    began = time.monotonic()
    try:
        for t, x in system.motion():
            await asyncio.sleep(began + t - time.monotonic() if system.real_time else 0)
            if run_id not in runs:
                return
            event = {"motion": {"x": t, "y": x}, "position": x, "progress": t / system.duration}
            yield f"data: {json.dumps(event)}\n\n"
    finally:
        runs.pop(run_id, None)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
