"""Fuzzy TOPSIS: from raters' triangles to a risk between 0 and 1 for each rated alternative."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.model.arrays import HIGH, LOW, Floats
from engine.model.risk import Alternative, RiskTable, Triangle
from engine.risk.scale import DEFAULT_SCALE, Scale

SAME_RANK = 1e-12


class Criterion(NamedTuple):
    name: str
    riskier: bool  # a higher rating means more risk
    weights: Sequence[Triangle]  # one per rater; terms have been through `scale.term_as_weight`


class Rating(NamedTuple):
    """One rater's row. Rows with equal origin, destination and road rate the same alternative."""

    origin: str
    destination: str
    road: str | None
    values: Sequence[Triangle | None]  # per criterion, none negative; None where this rater says nothing


def rank_alternatives(
    criteria: Sequence[Criterion], ratings: Sequence[Rating], scale: Scale = DEFAULT_SCALE, absolute: bool = False
) -> RiskTable:
    """`absolute` measures against the ideals 1 and 0, not against the best and worst that were observed.

    Every alternative needs at least one rating on each criterion.
    """
    if not ratings:
        return RiskTable(dict(scale))
    names, means = _averaged(ratings, criteria)
    to_ideal, to_worst = np.zeros(len(names)), np.zeros(len(names))
    for column, (criterion, weight) in enumerate(zip(criteria, _weights(criteria), strict=True)):
        if means[:, column, HIGH].max() > 0:
            weighted = _normalised(means[:, column], criterion.riskier, absolute) * weight
            to_ideal += _distance(weighted, 1.0 if absolute else weighted[:, HIGH].max())
            to_worst += _distance(weighted, 0.0 if absolute else weighted[:, LOW].min())
    both = to_ideal + to_worst
    risks = np.divide(to_ideal, both, out=np.full(len(names), 0.5), where=both > 0)
    ranks = np.searchsorted(np.sort(risks), risks - SAME_RANK) + 1
    figures = zip(names, to_ideal.tolist(), to_worst.tolist(), risks.tolist(), ranks.tolist(), strict=True)
    return RiskTable(
        dict(scale),
        tuple(Alternative(*name, near, far, 1 - risk, risk, rank) for name, near, far, risk, rank in figures),
    )


def _averaged(
    ratings: Sequence[Rating], criteria: Sequence[Criterion]
) -> tuple[list[tuple[str, str, str | None]], Floats]:
    """The alternatives in order of appearance, and their mean triangles as (alternatives, criteria, 3)."""
    position: dict[tuple[str, str, str | None], int] = {}
    rows = [position.setdefault((row.origin, row.destination, row.road), len(position)) for row in ratings]
    values = np.array([[value or (np.nan,) * 3 for value in row.values] for row in ratings], float)
    values = values.reshape(len(ratings), len(criteria), 3)
    sums, counts = np.zeros((2, len(position), len(criteria), 3))
    np.add.at(sums, rows, np.nan_to_num(values))
    np.add.at(counts, rows, ~np.isnan(values))
    names = list(position)
    for row, column in np.argwhere(counts[:, :, LOW] == 0):
        raise ValueError(f"Nobody rated {names[row][0]} to {names[row][1]} on {criteria[column].name}.")
    return names, sums / counts


def _weights(criteria: Sequence[Criterion]) -> Floats:
    weights = np.array([np.mean(criterion.weights, axis=0) for criterion in criteria])
    return weights / weights.max(initial=1.0)


def _normalised(ratings: Floats, riskier: bool, absolute: bool) -> Floats:
    """One criterion on a scale where 1 is safest."""
    top, bottom = ratings[:, HIGH].max(), ratings[:, LOW].min()
    if not riskier:
        return ratings / top
    return bottom / ratings[:, ::-1] if absolute and bottom > 0 else 1 - ratings[:, ::-1] / top


def _distance(triangles: Floats, crisp: float) -> Floats:
    return np.sqrt(((triangles - crisp) ** 2).mean(axis=1))
