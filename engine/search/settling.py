"""Replacing the search's own choice of shipments by the exact one."""

import time
from dataclasses import replace

from engine.evaluation.supply import alternatives, settle
from engine.model.decisions import Decisions
from engine.model.design import Design
from engine.model.problem import Problem
from engine.search.crew import Crew
from engine.search.exploring import SMALL
from engine.search.reporting import Reporter

NODE_LIMIT = 200  # in place of a time limit, where a run must be repeatable


def has_supply_choice(problem: Problem) -> bool:
    """With one plant, the search already gives each lane its best truck."""
    return len(problem.plants) > 1 or bool(len(problem.backups) and problem.depots.max_shortage.any())


def settle_front(crew: Crew, reporter: Reporter, seconds: float) -> int:
    """Settle the extremes first. Return the number of designs that the time did not reach."""
    problem, objectives = crew.instance.problem, crew.instance.objectives
    deadline, goals = time.perf_counter() + seconds, dict(reporter.goals)
    extremes = [reporter.designs[index] for index in reporter.points.argmin(axis=0)] if reporter.designs else []
    designs = list(dict.fromkeys([*extremes, *reporter.designs]))

    def supplies(place: int, design: Design) -> list[Decisions]:
        left = deadline - time.perf_counter()
        if left <= 0 or crew.stop.is_set():
            return []
        share = max(crew.threads / (len(designs) - place), 0.2 if design in extremes else 0.0)
        limit, nodes = (min(left, 1e6), NODE_LIMIT) if crew.counts_steps else (min(share, 1.0) * left, None)
        if crew.instance.size <= SMALL:
            return alternatives(
                problem, design.decisions, objectives, time_limit=limit, node_limit=nodes, stop=crew.stop
            )
        return [settle(problem, design.decisions, goals[design].weights, limit, nodes, crew.stop)]

    missed = 0
    for design, ways in zip(designs, crew.pool.map(supplies, range(len(designs)), designs), strict=True):
        missed += not ways
        settled = [replace(reporter.judge(way), name=design.name) for way in ways if way != design.decisions]
        reporter.offer(settled, goals[design], only_if_better=crew.instance.size > SMALL)
    return missed
