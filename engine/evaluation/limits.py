"""Turning an exceeded limit into a Violation."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.evaluation import wording
from engine.model.arrays import Floats, with_tolerance
from engine.model.design import Violation
from engine.model.problem import Problem


class Excess(NamedTuple):
    """One limit, in the scenario that exceeds it most."""

    at: tuple[int, ...]  # the limit's index
    value: float
    limit: float
    share: float  # summed over the scenarios
    where: str  # names the scenario

    def violation(self, rule: str, subject: str, limit_name: str) -> Violation:
        """`subject` says who does how much; `limit_name` is such as "Capacity of D1"."""
        return Violation(
            rule,
            over_limit(subject + self.where, self.value, self.limit, limit_name),
            self.share,
            wording.raise_limit(limit_name, self.limit, self.value),
        )


def over_limit(subject: str, value: float, limit: float, limit_name: str) -> str:
    return f"{subject}, {wording.number(value - limit)} more than the {limit_name} ({wording.number(limit)})."


def share_of(excess: float, limit: float) -> float:
    return float(excess / abs(limit)) if limit else 1.0


def excesses(problem: Problem, values: Floats, limits: Floats) -> Iterator[Excess]:
    """`values` has the scenario as its first axis; `limits` has the same shape, or lacks that axis."""
    over = values > with_tolerance(limits)
    if not over.any():
        return
    limits = np.broadcast_to(limits, values.shape)
    for index in np.argwhere(over.any(axis=0)).tolist():
        column: tuple[slice | int, ...] = (slice(None), *index)
        scenarios = np.flatnonzero(over[column])
        value, limit = values[column][scenarios], limits[column][scenarios]
        worst = int(np.argmax(value - limit))
        share = sum(map(share_of, value - limit, limit))
        where = wording.in_scenario(problem, int(scenarios[worst]), len(scenarios) - 1)
        yield Excess(tuple(index), float(value[worst]), float(limit[worst]), share, where)
