"""The best design for one goal: race sets of depots against each other, and give the leaders ever more time."""

import math
from dataclasses import dataclass

from engine.search.crew import Crew
from engine.search.depot_sets import RADIAL_SHARES, DepotSet, Estimator, interleaved
from engine.search.genomes import blank_genome, used_depots
from engine.search.goal import Goal
from engine.search.worker import TUNE, Job, Outcome

MOST_SETS = 60
LEAST_STEPS_PER_VISIT = 20  # a shorter search says little about its depots
STEPS_PER_TRY = 60  # trying a set in the estimator takes as long as a few steps
MOST_TRIES = 20_000


@dataclass
class _Entrant:
    depots: DepotSet
    outcome: Outcome

    @property
    def promise(self) -> float:
        """A tight set may not have found its way into the limits yet."""
        outcome = self.outcome
        return outcome.last_score if outcome.breach else min(outcome.score, outcome.last_score)


class Race:
    def __init__(self, crew: Crew, goal: Goal, share: float) -> None:
        self.crew, self.goal, self.share = crew, goal, share
        self.end = crew.left - share
        self.estimator = Estimator(goal, crew.random)
        self.entrants: dict[DepotSet, _Entrant] = {}
        self.tried: set[DepotSet] = set()

    def run(self) -> None:
        self._enter_known()
        self._open_field(0.12)
        for _ in range(2):
            self._challenge(0.05)
        self._heat(12, 0.12, TUNE.get("h1", 1.0))
        self._challenge(0.06)
        self._heat(6, 0.12, TUNE.get("h2", 1.0))
        self._heat(2, 0.16, TUNE.get("h3", 1.0))
        self._heat(1, math.inf, TUNE.get("h4", 0.5))

    def _enter_known(self) -> None:
        """The archive's best design for the goal, such as one that the run started from."""
        archive, instance = self.crew.archive, self.goal.instance
        if len(archive):
            weights = [self.goal.weights.get(name, 0.0) for name in instance.objectives]
            genome = archive.finds[int((archive.points @ weights).argmin())].genome
            self._run([Job(self.goal, genome, used_depots(instance.model, genome), hot=0.1)], 0.0)

    def _field_size(self, share: float, most: int) -> int:
        affordable = self.crew.steps_in(share * self.share) / (LEAST_STEPS_PER_VISIT * self.goal.instance.size)
        threads = self.crew.threads
        return threads * max(int(min(affordable, most)) // threads, 1)

    def _tries(self, share: float) -> int:
        return int(min(max(self.crew.steps_in(share * self.share) / STEPS_PER_TRY, 300), MOST_TRIES))

    def _open_field(self, share: float) -> None:
        count = self._field_size(share, MOST_SETS)
        rankings = []
        for radial in RADIAL_SHARES:
            if self.crew.left > self.end:
                rankings.append(self.estimator.promising(count, self._tries(3 * share), radial))
                self.crew.between_rounds()
        sets = interleaved(rankings)[:count] or [frozenset(self.goal.instance.candidates.tolist())]
        self._run([Job(self.goal, blank_genome(self.goal), depots, repair=True) for depots in sets], share)

    def _challenge(self, share: float) -> None:
        """Sets next to the leaders', each starting from that leader's routes."""
        count, jobs = self._field_size(share, MOST_SETS // 2), {}
        for place, leader in enumerate(self._leaders(2)):
            near = self.estimator.near(
                leader.depots, leader.outcome.genome, count + len(self.tried), self._tries(share)
            )
            for depots in [depots for depots in near if depots not in self.tried and depots not in jobs]:
                if len(jobs) < (count if place else math.ceil(0.7 * count)):
                    jobs[depots] = Job(self.goal, leader.outcome.genome, depots, repair=True, hot=TUNE.get("hc", 0.5))
        self._run(list(jobs.values()), share)

    def _heat(self, most: int, share: float, hot: float) -> None:
        count = self._field_size(min(share, 1.0) / 4, most)
        leaders = self._leaders(min(count, most))
        jobs = [
            Job(self.goal, leader.outcome.genome, leader.depots, repair=leader.outcome.breach > 0, hot=hot)
            for leader in leaders
        ]
        self._run((jobs * count)[:count], share, max(self.crew.left - self.end, 0.0))

    def _leaders(self, count: int) -> list[_Entrant]:
        """The best feasible entrant is always among them."""
        if not self.entrants or self.crew.left <= self.end:
            return []
        best = min(self.entrants.values(), key=lambda entrant: entrant.outcome.rank)
        others = sorted((entrant for entrant in self.entrants.values() if entrant is not best), key=lambda e: e.promise)
        return [best, *others][:count]

    def _run(self, jobs: list[Job], share: float, most: float = 1.0) -> None:
        for job, outcome in zip(jobs, self.crew.run(jobs, min(share * self.share, most)), strict=False):
            depots = used_depots(self.goal.instance.model, outcome.genome)
            if outcome.breach or not depots:
                depots = job.depots or depots
            self.tried |= {depots, job.depots or depots}
            known = self.entrants.get(depots)
            if known is None or outcome.rank < known.outcome.rank:
                self.entrants[depots] = _Entrant(depots, outcome)
