import json
import os
import subprocess
import sys
import time
from pathlib import Path


def increment(x: int) -> dict[str, int]:
    return {"x": x + 1}


def fails(x: int) -> dict[str, int]:
    raise ValueError(f"{x} is refused")


def crashes(x: int) -> dict[str, int]:
    os._exit(1 + x % 100)


def talks(x: int) -> dict[str, int]:
    print(f"out {x}")
    print(f"error {x}", file=sys.stderr)
    Path("out/progress.jsonl").write_text(json.dumps({"step": x, "total": x + 1}) + "\n")
    return increment(x)


def lingers(x: int) -> dict[str, int]:
    """Leaves a child and a temporary file for whoever stops it."""
    Path("/tmp/left-behind").touch()
    subprocess.Popen(["sleep", "600"])
    print("lingering", flush=True)
    time.sleep(600)
    return increment(x)


def shouts(text: Path) -> None:
    Path("out/files/loud.txt").write_text(text.read_text().upper())
