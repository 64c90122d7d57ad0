"""The benchmarks' function behind FastAPI, with no sandbox and no record."""

# These imports exist only in the peer's own environment.
# mypy: disable-error-code="import-not-found, untyped-decorator"

from bolt import stress
from fastapi import FastAPI
from pydantic import BaseModel

app = FastAPI()


class Bolt(BaseModel):
    diameter: float
    pitch: float
    force: float


@app.post("/def")
def in_thread(bolt: Bolt) -> dict[str, float]:
    """The ordinary way to serve a function that blocks: FastAPI runs it in a thread."""
    outputs: dict[str, float] = stress(bolt.diameter, bolt.pitch, bolt.force)
    return outputs


@app.post("/async-def")
async def on_event_loop(bolt: Bolt) -> dict[str, float]:
    """Quicker, but every other request waits while the function runs."""
    outputs: dict[str, float] = stress(bolt.diameter, bolt.pitch, bolt.force)
    return outputs
