"""The result of a run: designs of which none beats another."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.model.arrays import Floats
from engine.model.design import Design
from engine.model.objectives import minimised

SAME = 1e-9  # relative difference under which two values are one


@dataclass(frozen=True, eq=False, repr=False)
class Front:
    objectives: tuple[str, ...]
    designs: tuple[Design, ...] = ()  # feasible, sorted by the first objective, best first
    algorithm: str = "auto"
    seed: int = 1
    seconds: float = 0.0
    iterations: int = 0
    progress: float = 1.0  # the share of the budget spent
    closest: Design | None = None  # the least infeasible design, while there is no feasible one
    infeasible: tuple[str, ...] = ()  # proofs that the problem has no feasible design
    notes: tuple[str, ...] = ()  # what else the planner should know about this run

    def __len__(self) -> int:
        return len(self.designs)

    def __iter__(self) -> Iterator[Design]:
        return iter(self.designs)

    def __getitem__(self, index: int) -> Design:
        return self.designs[index]

    def __repr__(self) -> str:
        return f"<Front of {len(self)} designs on {', '.join(self.objectives)} after {self.seconds:.1f} s>"

    @cached_property
    def points(self) -> Floats:
        """(designs, objectives), signed so that less is better in each."""
        return points_of(self.designs, self.objectives)

    def knee(self) -> Design:
        """The best compromise: with objectives scaled to their ranges, the design bulging most towards the ideal."""
        if not self.designs:
            raise ValueError("The front is empty: no feasible design was found.")
        scaled = scaled_to_range(self.points)
        # On a straight or hollow front the sum favours an end; the largest shortfall pulls to the middle.
        return self.designs[int(np.argmin(scaled.sum(axis=1) + 0.25 * scaled.max(axis=1)))]


def points_of(designs: Sequence[Design], objectives: Sequence[str]) -> Floats:
    return np.array([minimised(design.objectives, objectives) for design in designs]).reshape(-1, len(objectives))


def scaled_to_range(points: Floats) -> Floats:
    """0 for each objective's best value and 1 for its worst."""
    span = np.ptp(points, axis=0)
    return (points - points.min(axis=0)) / np.where(span > 0, span, 1.0)


def non_dominated(designs: Iterable[Design], objectives: Sequence[str]) -> tuple[Design, ...]:
    """The feasible designs that no other matches or beats, best first. Of equals, the earlier stays."""
    feasible = [design for design in designs if design.feasible]
    points = points_of(feasible, objectives)
    slack = SAME * np.maximum(np.abs(points), 1e-3 * np.abs(points).max(axis=0, initial=0.0))
    kept = np.zeros(0, np.int64)
    for index, point in enumerate(points):
        if not (points[kept] <= point + slack[index]).all(axis=1).any():
            kept = np.append(kept[~(point <= points[kept] + slack[kept]).all(axis=1)], index)
    return tuple(feasible[index] for index in sorted(kept, key=lambda index: tuple(points[index])))
