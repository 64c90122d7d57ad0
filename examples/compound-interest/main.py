"""Compound interest, as numbers, a chart and a table."""

import argparse
import json
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI
from pydantic import BaseModel
from savings import Savings

COLUMNS = [
    {"key": "year", "label": "Year", "type": "number"},
    {"key": "paid_in", "label": "Paid in", "type": "currency"},
    {"key": "interest", "label": "Interest", "type": "currency"},
    {"key": "balance", "label": "Balance", "type": "currency"},
]

app = FastAPI()


@app.get("/healthz")
def healthz() -> dict[str, bool]:
    return {"ok": True}


@app.get("/schema")
def schema() -> Any:
    return json.loads((Path(__file__).parent / "tool.json").read_text(encoding="utf-8"))


class Run(BaseModel):
    inputs: Savings


@app.post("/run")
def run(body: Run) -> dict[str, Any]:
    savings = body.inputs
    years = list(range(savings.years + 1))
    balances = [savings.balance(year) for year in years]
    paid_in = [savings.paid_in(year) for year in years]
    rows = [
        {"year": year, "paid_in": paid, "interest": balance - paid, "balance": balance}
        for year, paid, balance in zip(years, paid_in, balances, strict=True)
    ]
    return {
        "balance": balances[-1],
        "interest": rows[-1]["interest"],
        "effective_rate": savings.gain(1),
        "growth": {
            "x": years,
            "series": [{"name": "Balance", "y": balances}, {"name": "Paid in", "y": paid_in}],
        },
        "schedule": {"columns": COLUMNS, "rows": rows},
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--port", type=int, required=True)
    uvicorn.run(app, host="127.0.0.1", port=parser.parse_args().port, log_level="warning")
