import csv
import math
import os
from pathlib import Path

COLUMN = "force_N"


def read_forces(path: Path) -> list[float]:
    data = path.read_bytes()
    # Spreadsheets often start the file with a byte-order mark.
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    rows = csv.DictReader(data.decode(encoding, errors="replace").splitlines())
    if COLUMN not in (rows.fieldnames or []):
        raise ValueError(f"The first line must name a column {COLUMN}, with commas between the columns.")
    forces = []
    for row in rows:
        if None in row:
            raise ValueError(f"Line {rows.line_num} has too many commas. Write decimals with a point.")
        try:
            force = float(row[COLUMN] or "")
        except ValueError:
            force = math.nan
        if not math.isfinite(force):
            raise ValueError(f"Line {rows.line_num}: {row[COLUMN]!r} is not a number.")
        forces.append(force)
    if not forces:
        raise ValueError("The file has no readings below its first line.")
    return forces


def stress_table(readings: Path, area: float) -> dict[str, float | Path]:
    """Divides each force by the area. A file arrives as a Path, and is returned as one."""
    if area <= 0:
        raise ValueError(f"The area must be positive, but it is {area} mm².")
    forces = read_forces(readings)
    table = Path(os.environ.get("MECAPY_SCRATCH", ".")) / "table.csv"
    with table.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([COLUMN, "stress_MPa"])
        writer.writerows([force, force / area] for force in forces)
    return {"peak_stress": max(forces, key=abs) / area, "table": table}
