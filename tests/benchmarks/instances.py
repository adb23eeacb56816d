"""The outside test sets, read in place."""

import csv
import os
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(os.environ.get("DEPOTWISE_BENCHMARKS") or Path(__file__).parents[3] / "shared" / "benchmarks")


class Known(NamedTuple):
    family: str
    path: Path
    customers: int
    best: float
    quick: bool

    def gap(self, cost):
        return 100 * (cost / self.best - 1)


def best_known(*families):
    if not FOLDER.is_dir():
        raise SystemExit("The public benchmark files are not here; set DEPOTWISE_BENCHMARKS to their folder.")
    with (FOLDER / "best-known.csv").open(encoding="utf-8") as file:
        return [
            Known(
                row["set"],
                FOLDER / row["set"] / row["file"],
                int(row["customers"]),
                float(row["best_known"]),
                row["quick"] == "yes",
            )
            for row in csv.DictReader(file)
            if row["set"] in families
        ]


def verdict(met):
    return "met" if met else "**missed**"
