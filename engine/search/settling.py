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

NODE_LIMIT = 20  # in place of a time limit, where a run must be repeatable


def has_supply_choice(problem: Problem) -> bool:
    """With one plant, the search already gives each lane its best truck."""
    return len(problem.plants) > 1 or bool(len(problem.backups) and problem.depots.max_shortage.any())


def settle_front(crew: Crew, reporter: Reporter, seconds: float) -> int:
    """Settle the extremes first. Return the number of designs whose shipments the time did not suffice to prove."""
    problem, objectives = crew.instance.problem, crew.instance.objectives
    small = crew.instance.size <= SMALL
    deadline, goals = time.perf_counter() + seconds, dict(reporter.goals)
    extremes = [reporter.designs[index] for index in reporter.points.argmin(axis=0)] if reporter.designs else []
    designs = list(dict.fromkeys([*extremes, *reporter.designs]))

    def supplies(place: int, design: Design) -> tuple[list[Decisions], bool]:
        started = time.perf_counter()
        if started >= deadline or crew.stop.is_set():
            return [], False
        share = min(max(crew.threads / (len(designs) - place), 0.2 if design in extremes else 0.0), 1.0)
        limit, nodes = (deadline - started, NODE_LIMIT) if crew.counts_steps else (share * (deadline - started), None)
        if small:
            ways = alternatives(
                problem, design.decisions, objectives, time_limit=limit, node_limit=nodes, stop=crew.stop
            )
        else:
            ways = [settle(problem, design.decisions, goals[design].weights, limit, nodes, crew.stop)]
        return ways, not len(problem.trucks) or time.perf_counter() - started < limit

    unproven = 0
    for design, (ways, proven) in zip(designs, crew.pool.map(supplies, range(len(designs)), designs), strict=True):
        unproven += not proven
        settled = [replace(reporter.judge(way), name=design.name) for way in ways if way != design.decisions]
        reporter.offer(settled, goals[design], only_if_better=not small)
    return min(unproven, len(reporter.designs))
