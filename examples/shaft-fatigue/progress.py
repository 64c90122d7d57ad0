import json
from pathlib import Path


def report_progress(step: int, total: int, message: str) -> None:
    """Moves the job's progress bar. Outside a job there is no out/ folder, and nothing to move."""
    if Path("out").is_dir():
        with open("out/progress.jsonl", "a", encoding="utf-8") as lines:
            print(json.dumps({"step": step, "total": total, "message": message}), file=lines)
