"""A chat that answers from a table, word by word."""

import argparse
import asyncio
import json
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, HTTPException
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field
from threads import answer, threads_in

COLUMNS = [
    {"key": "thread", "label": "Thread", "type": "text"},
    {"key": "pitch", "label": "Pitch [mm]", "type": "number"},
    {"key": "stress_area", "label": "Stress area [mm²]", "type": "number"},
]

waiting: dict[str, str] = {}
app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Message(BaseModel):
    role: str
    content: str


class Inputs(BaseModel):
    messages: list[Message] = Field(min_length=1)


class Run(BaseModel):
    run_id: str
    inputs: Inputs


@app.post("/run")
def run(body: Run) -> dict[str, Any]:
    messages = body.inputs.messages
    waiting[body.run_id] = answer(messages[-1].content)
    asked = [thread for turn in messages if turn.role == "user" for thread in threads_in(turn.content)]
    rows = [
        {"thread": thread.name, "pitch": thread.pitch, "stress_area": thread.stress_area}
        for thread in dict.fromkeys(asked)
    ]
    return {"run_id": body.run_id, "reply": "", "threads": {"columns": COLUMNS, "rows": rows}}


@app.get("/stream")
def stream(run_id: str) -> StreamingResponse:
    if run_id not in waiting:
        raise HTTPException(404, "No run waits under this id.")
    return StreamingResponse(events(waiting.pop(run_id)), media_type="text/event-stream")


async def events(text: str) -> AsyncIterator[str]:
    for word in text.split():
        yield f"data: {json.dumps({'chunk': word + ' '})}\n\n"
        await asyncio.sleep(0.03)
    yield f"data: {json.dumps({'reply': text, 'done': True})}\n\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
