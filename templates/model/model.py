"""The model. Put your own in its place: a download belongs under Path.home(), which lasts."""

import csv
import statistics
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Model:
    slope: float
    intercept: float
    signals: tuple[float, float]

    def predict(self, signal: float) -> float:
        low, high = self.signals
        if not low <= signal <= high:
            raise ValueError(f"The signal is {signal} mV, but the calibration covers {low} to {high} mV.")
        return self.slope * signal + self.intercept


def load_model() -> Model:
    with (Path(__file__).parent / "calibration.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    signals = [float(row["signal"]) for row in rows]
    slope, intercept = statistics.linear_regression(signals, [float(row["force"]) for row in rows])
    return Model(slope, intercept, (min(signals), max(signals)))
