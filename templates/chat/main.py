"""A chat. /run takes the conversation, and /stream gives the answer as it comes."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import uvicorn
from answers import Turns, answer
from dotenv import load_dotenv
from fastapi import FastAPI, HTTPException
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

load_dotenv()
waiting: dict[str, Turns] = {}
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
    waiting[body.run_id] = [message.model_dump() for message in body.inputs.messages]
    return {"run_id": body.run_id, "reply": "", "turns": len(body.inputs.messages)}


@app.get("/stream")
def stream(run_id: str) -> StreamingResponse:
    if run_id not in waiting:
        raise HTTPException(404, "No run waits under this id.")
    return StreamingResponse(events(waiting.pop(run_id)), media_type="text/event-stream")


def events(turns: Turns) -> Iterator[str]:
    try:
        for chunk in answer(turns):
            yield f"data: {json.dumps({'chunk': chunk})}\n\n"
    except OSError as error:
        message = f"The model at CHAT_URL did not answer: {error}"
        yield f"event: error\ndata: {json.dumps({'message': message})}\n\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
