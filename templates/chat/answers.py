"""Where the words come from."""

import json
import os
import urllib.request
from collections.abc import Iterator

Turns = list[dict[str, str]]


def answer(turns: Turns) -> Iterator[str]:
    # The validator must not need the network, or spend your credit.
    url = None if os.environ.get("PIXIE_VALIDATE") else os.environ.get("CHAT_URL")
    return ask_model(url, turns) if url else answer_offline(turns)


def answer_offline(turns: Turns) -> Iterator[str]:
    yield f'You said "{turns[-1]["content"]}". '
    yield "No model is set up: set the secret CHAT_URL."


def ask_model(url: str, turns: Turns) -> Iterator[str]:
    body = {"model": os.environ.get("CHAT_MODEL", ""), "messages": turns, "stream": True}
    request = urllib.request.Request(url, json.dumps(body).encode(), {"Content-Type": "application/json"})
    if key := os.environ.get("CHAT_API_KEY"):
        request.add_unredirected_header("Authorization", f"Bearer {key}")
    with urllib.request.urlopen(request, timeout=30) as reply:
        for line in reply:
            field, _, data = line.decode().partition(":")
            if field == "data" and data.strip() != "[DONE]":
                for choice in json.loads(data)["choices"]:
                    yield choice["delta"].get("content") or ""
