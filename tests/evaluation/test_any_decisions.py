import math
import random

import pytest

from engine.evaluation.details import details
from engine.evaluation.evaluator import evaluate
from engine.model.decisions import Decisions, Policy, Route, Shipment
from tests.evaluation.worked import rules_of
from tests.problems import random_problem


@pytest.mark.filterwarnings("error")
def test_any_decisions_with_valid_numbers_get_figures_and_details():
    for seed in range(60):
        problem, chance = random_problem(seed, customers=5), random.Random(seed)

        def any_of(items, chance=chance, none=False):
            return chance.choice([*range(len(items)), *[None] * none])

        scenarios, sites, depots = problem.scenarios, problem.sites, problem.depots
        routes = tuple(
            Route(
                any_of(scenarios),
                any_of(depots),
                any_of(problem.vehicles),
                tuple(chance.choices(range(5), k=chance.randint(0, 4))),
            )
            for _ in range(seed % 5)
        )
        policies = tuple(
            Policy(any_of(depots), chance.randint(-1, 12), any_of(problem.backups, none=True)) for _ in range(3)
        )
        shipments = tuple(
            Shipment(
                any_of(scenarios),
                any_of(sites),
                any_of(sites),
                any_of(problem.products),
                quantity,
                any_of(problem.trucks, none=True),
            )
            for quantity in [0, -1, math.nan, math.inf, *[chance.uniform(0, 99)] * 40]
        )
        for decisions in (Decisions(routes, policies), Decisions(routes, policies, shipments)):
            design = evaluate(problem, decisions)
            assert all(map(math.isfinite, [*design.objectives.values(), *(fault.share for fault in design.broken)]))
            assert sum(design.cost_by_kind.values()) == pytest.approx(design.objectives["cost"])
            again = evaluate(problem, design.decisions)
            assert (again.objectives, again.broken) == (design.objectives, design.broken)
            assert len(details(problem, design).routes) == len(routes)
        assert "shipment" in rules_of(design)
