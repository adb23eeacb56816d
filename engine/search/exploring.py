"""Growing a front: short searches aimed at its gaps and beyond its ends, each from the nearest design."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from engine.model.arrays import Floats
from engine.model.objectives import BALANCE_OBJECTIVES, OBJECTIVES
from engine.search.crew import Crew
from engine.search.depot_sets import Estimator
from engine.search.genomes import blank_genome, used_depots
from engine.search.goal import TIE_BREAK, Goal, extreme_weights, rough_sizes
from engine.search.instance import KINDS
from engine.search.worker import Job

SMALL = 25  # visits; up to here wild searches pay, since they can reach every design
JOBS_PER_THREAD = 3
END_RATE, ANYWHERE_RATE, OTHER_DEPOTS_RATE = 0.2, 0.5, 0.3
ESTIMATOR_WORK = 1_000_000
CROWDED = 0.08  # of the ranges
WILD_RATE = 0.7
JUST_BELOW = 1e-7


class Explorer:
    def __init__(self, crew: Crew, region: Mapping[str, tuple[float, float]]) -> None:
        self.crew, self.instance, self.random = crew, crew.instance, crew.random
        self.names = self.instance.objectives
        self.sizes = rough_sizes(self.instance)
        self.sums = [name for name in self.names if name in self.sizes]
        self.region = region_box(self.names, region)
        self.focused = bool(region)
        self.small = self.instance.size <= SMALL
        self.ends = {name: extreme_weights(self.instance, name) for name in self.names}

    def run(self, share: float, steps_per_visit: tuple[float, float]) -> None:
        """Searches grow from the first to the second length, as far as the share allows enough of them."""
        crew = self.crew
        end, count = max(crew.left - share, 0.0), JOBS_PER_THREAD * crew.threads * (4 if self.small else 1)
        while crew.left > end:
            done = 1.0 - (crew.left - end) / share
            steps = max(self.instance.size, 10) * float(np.interp(done, (0.0, 1.0), steps_per_visit))
            batch = min(count * steps / crew.steps_in(1.0), share / 6, crew.left - end)
            crew.run([self._job() for _ in range(count)], max(batch, 1e-4))

    def _job(self) -> Job:
        archive, random = self.crew.archive, self.random
        if not len(archive):
            return self._towards_feasible()
        points = archive.points
        span = np.ptp(points, axis=0)
        span = np.where(span > 0, span, 0.1 * np.abs(points[0]) + 1e-9)
        to_an_end = len(points) == 1 or (not self.focused and random.random() < END_RATE * (1 + self.small))
        if to_an_end:
            start, goal = self._past_an_end(points)
        elif not self.focused and random.random() < ANYWHERE_RATE:
            start, goal = self._anywhere(points, span)
        else:
            start, goal = self._into_a_gap(points, span)
        job = Job(goal, archive.finds[start].genome, hot=10 ** random.uniform(-1, 0))
        if self.small and random.random() < WILD_RATE:
            wild = replace(goal, blink_rate=random.uniform(0.05, 0.5), whim_rate=random.random() ** 2)
            hot = 10 ** random.uniform(-0.5, 1.7)
            job = replace(job, goal=wild, hot=hot, cold=hot * 10 ** random.uniform(-1.5, 0))
            job = replace(job, insistence=hot * 10 ** random.uniform(0, 2))
        return self._with_other_depots(job) if random.random() < OTHER_DEPOTS_RATE else job

    def _towards_feasible(self) -> Job:
        goal = Goal(self.instance, self.ends[self.names[0]], blink_rate=self.random.choice([0.01, 0.2]))
        if self.crew.closest is None or self.random.random() < 0.3:
            return Job(goal, blank_genome(goal), frozenset(self.instance.candidates.tolist()), repair=True)
        return Job(goal, self.crew.closest[1].genome, repair=True, hot=10 ** self.random.uniform(-0.5, 2))

    def _past_an_end(self, points: Floats) -> tuple[int, Goal]:
        objective = int(self.random.integers(len(self.names)))
        name, start = self.names[objective], int(points[:, objective].argmin())
        if name not in KINDS:
            return start, Goal(self.instance, self.ends[name])
        reach = 0.9 if name in BALANCE_OBJECTIVES else 0.3
        bound = points[start, objective] * (1.0 - JUST_BELOW - reach * self.random.random() ** 2)
        served = "served_demand" if "served_demand" in self.names and self.random.random() < 0.5 else "cost"
        return start, Goal(self.instance, self.ends.get(served, self.ends[name]), {name: bound})

    def _anywhere(self, points: Floats, span: Floats) -> tuple[int, Goal]:
        """A goal drawn without regard to where points crowd, from the design that comes closest to it."""
        random, best = self.random, points.min(axis=0)
        limited = np.array([name in KINDS or name == "served_demand" for name in self.names])
        target = best + span * random.random(len(best)) ** np.where([name in KINDS for name in self.names], 1.5, 1.0)
        shares = np.where(limited, 0.0, random.exponential(size=len(best)))
        shares /= shares.sum() or 1.0
        missed = np.maximum(points - target, 0.0) / span * limited
        start = int(((points / span) @ shares + random.choice([0.1, 0.5, 2.0]) * missed.sum(axis=1)).argmin())
        bounds = {name: float(target[index]) for index, name in enumerate(self.names) if name in KINDS}
        if "served_demand" in self.sums and len(self.sums) > 1:
            return start, self._anchored(self._normal(points / span, start), span, bounds, "served_demand", target)
        return start, Goal(self.instance, self._weights(shares + 0.01, span), bounds)

    def _anchored(self, shares: Floats, span: Floats, bounds: dict[str, float], held: str, target: Floats) -> Goal:
        weights = self._weights(shares, span)
        weights[held] *= 2.0 if held == "served_demand" or self.small else 1.0
        return Goal(self.instance, weights, bounds, (held, target[self.names.index(held)], 0.9))

    def _into_a_gap(self, points: Floats, span: Floats) -> tuple[int, Goal]:
        random, scaled = self.random, points / span
        outside = np.maximum(self.region[0] - points, 0.0) + np.maximum(points - self.region[1], 0.0)
        remote = (outside / span).sum(axis=1)
        wanted = np.flatnonzero(remote <= np.sort(remote)[1])
        # Of a few points, the one with the widest gap: gaps that stay must not draw all the effort.
        _, cell, counts = np.unique(
            (scaled[wanted] // CROWDED) @ np.pi ** np.arange(len(span)), return_inverse=True, return_counts=True
        )
        crowding = counts[cell]
        starts = random.choice(wanted, random.choice([1, 3, 8]), p=1 / crowding / (1 / crowding).sum())
        gaps = [self._gap(scaled, int(start)) for start in starts]
        _, start, objective, neighbour = max(gaps)
        target = points[start] + random.choice([JUST_BELOW, random.random(), 1.0]) * (points[neighbour] - points[start])
        bounds = {}
        for index, name in enumerate(self.names):
            if name in KINDS:
                loose = max(points[start, index], points[random.integers(len(points)), index])
                other = loose if random.random() < 0.25 else max(points[start, index], target[index])
                bounds[name] = target[index] if index == objective else other * (1.0 + JUST_BELOW)
        shares, origin = self._normal(scaled, start), neighbour if random.random() < 0.3 else start
        if len(self.sums) > 1 and ("served_demand" in self.sums or random.random() < 0.5):
            held = "served_demand" if "served_demand" in self.sums else str(random.choice(self.sums))
            return origin, self._anchored(shares, span, bounds, held, target)
        return origin, Goal(self.instance, self._weights(shares, span), bounds)

    def _gap(self, scaled: Floats, start: int) -> tuple[float, int, int, int]:
        """Its width, start, an objective, and the nearest point that is better in that objective."""
        improvable = np.flatnonzero(scaled[start] > scaled.min(axis=0))
        objective = int(self.random.choice(improvable))
        apart = np.where(
            scaled[:, objective] < scaled[start, objective], np.abs(scaled - scaled[start]).sum(axis=1), np.inf
        )
        return float(apart.min()), start, objective, int(apart.argmin())

    def _normal(self, scaled: Floats, start: int) -> Floats:
        """Of the front around a point, roughly: with such weights a search has no reason to slide away."""
        count = max(2 * len(self.names), len(scaled) // 5)
        nearby = scaled[np.argsort(np.abs(scaled - scaled[start]).sum(axis=1), kind="stable")[:count]]
        normal = np.abs(np.linalg.svd(nearby - nearby.mean(axis=0), full_matrices=len(nearby) < len(self.names))[2][-1])
        return (normal + 0.03) * self.random.lognormal(0.0, 0.8 if self.small else 0.3, len(normal))

    def _weights(self, shares: Floats, span: Floats) -> dict[str, float]:
        if len(self.sums) < 2:
            return dict(self.ends[(self.sums or self.names)[0]])
        weights = {
            name: float(shares[index] / span[index]) for index, name in enumerate(self.names) if name in self.sums
        }
        total = sum(weight * self.sizes[name] for name, weight in weights.items())
        return {"cost": TIE_BREAK * total / self.sizes["cost"]} | weights

    def _with_other_depots(self, job: Job) -> Job:
        instance, random = self.instance, self.random
        if self.small:
            chosen = instance.candidates[random.random(len(instance.candidates)) < random.random()]
            sets = [frozenset(np.union1d(chosen, instance.fixtures).tolist())]
        else:
            depots = used_depots(instance.model, job.genome)
            sets = [
                near
                for near in Estimator(job.goal).near(depots, job.genome, 12, ESTIMATOR_WORK, self.crew.seed())
                if near != depots
            ]
        if not sets or not sets[0]:
            return job
        return replace(job, depots=sets[int(random.random() ** 2 * len(sets))], repair=True, hot=max(job.hot, 0.4))


def region_box(names: tuple[str, ...], region: Mapping[str, tuple[float, float]]) -> Floats:
    """The least and the greatest corner, signed so that less is better."""
    sides = [sorted(OBJECTIVES[name].sign * side for side in region.get(name, (-np.inf, np.inf))) for name in names]
    return np.array(sides).T
