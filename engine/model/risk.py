"""Route risk as data: the ranked alternatives, and the rules that give any link its risk."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from engine.model.arrays import Floats, Ints

Triangle = tuple[float, float, float]

ANYWHERE = 0  # the token of "*"


@dataclass(frozen=True)
class Alternative:
    """One rated (From, To, Road) after fuzzy TOPSIS. Rank 1 is the safest."""

    origin: str
    destination: str
    road: str | None
    to_ideal: float
    to_worst: float
    closeness: float
    risk: float
    rank: int


@dataclass(frozen=True)
class RiskTable:
    """The scale in use and the alternatives, in the order of the ratings."""

    scale: Mapping[str, Triangle] = field(default_factory=dict)
    alternatives: tuple[Alternative, ...] = ()


@dataclass(frozen=True, eq=False)
class RiskRules:
    """Rated pairs over tokens: 0 is "*", the others stand for a zone or a site's ID."""

    tokens: Ints  # (nodes, 3): the token that matches a node for 0, 1 and 2 points; -1 where there is none
    token_count: int
    keys: Ints  # sorted first * token_count + second, each pair both ways round
    risks: Floats  # of each key, at the pair's safest road
    default: float

    def between(self, origin: Ints, destination: Ints) -> Floats:
        """The most specific matching pair's risk, the highest among equals."""
        risk = np.full(origin.shape, self.default)
        if not len(self.keys):
            return risk
        for points in range(5):
            best = np.full(origin.shape, -1.0)
            for near in range(max(0, points - 2), min(2, points) + 1):
                first, second = self.tokens[origin, near], self.tokens[destination, points - near]
                key = np.where((first >= 0) & (second >= 0), first * self.token_count + second, -1)
                at = np.minimum(np.searchsorted(self.keys, key), len(self.keys) - 1)
                best = np.maximum(best, np.where(self.keys[at] == key, self.risks[at], -1.0))
            risk = np.where(best >= 0, best, risk)
        return risk
