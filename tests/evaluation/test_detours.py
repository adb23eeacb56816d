from dataclasses import replace
from itertools import combinations, permutations

import pytest

from engine.evaluation.details import details
from engine.evaluation.detours import has_detour, without_detours
from engine.evaluation.evaluator import evaluate
from engine.model.objectives import BALANCE_OBJECTIVES, applicable_objectives, minimised
from tests.evaluation.worked import design_of, line
from tests.problems import random_decisions, random_problem

BALANCED = ("cost", "route_balance")


def changed_orders(stops):
    for first, last in combinations(range(len(stops) + 1), 2):
        yield stops[:first] + stops[first:last][::-1] + stops[last:]
    for source, target in permutations(range(len(stops)), 2):
        rest = stops[:source] + stops[source + 1 :]
        yield (*rest[:target], stops[source], *rest[target:])


def naive_detour(problem, design, objectives):
    names = [name for name in objectives if name not in BALANCE_OBJECTIVES]
    for index, route in enumerate(design.routes):
        for stops in set(changed_orders(route.stops)) - {route.stops}:
            if length(problem, route._replace(stops=stops)) < length(problem, route) - 1e-7:
                routes = (*design.routes[:index], route._replace(stops=stops), *design.routes[index + 1 :])
                other = evaluate(problem, replace(design.decisions, routes=routes))
                no_worse = (minimised(other.objectives, names) <= minimised(design.objectives, names) + 1e-8).all()
                if no_worse and not details(problem, other).routes[index].broken:
                    return True
    return False


def length(problem, route):
    path = [route.depot, *(problem.first_customer + stop for stop in route.stops), route.depot]
    return problem.network.distance(path[:-1], path[1:]).sum()


def test_detours_are_those_that_trying_every_change_finds():
    found = 0
    for seed in range(40):
        problem = random_problem(seed, depots=2, without=["plants", "scenarios", "optional"])
        design = evaluate(problem, random_decisions(problem, seed, longest=7))
        names = applicable_objectives(problem)[seed % 3 :: 1 + seed % 2]
        assert has_detour(problem, design, names) == naive_detour(problem, design, names), seed
        found += has_detour(problem, design, names)
        mended = without_detours(problem, design, names)
        assert not naive_detour(problem, mended, names) and not has_detour(problem, mended, names), seed
        kept = [name for name in names if name not in BALANCE_OBJECTIVES]
        assert (minimised(mended.objectives, kept) <= minimised(design.objectives, kept) + 1e-6).all()
        assert mended.feasible or not design.feasible
    assert 10 < found < 35


def test_a_zigzag_that_buys_balance_is_a_detour():
    problem = line(Customers={"C4": {"X": 30, "Y": 0, "Demand": 1}}, C3={"X": 60})
    design = replace(design_of(problem, "D1 C2 C1 C4", "D2 C3"), name="Even", detour=True)
    assert design.objectives["route_balance"] == 0 and has_detour(problem, design, BALANCED)
    mended = without_detours(problem, design, BALANCED)
    assert (mended.objectives["route_balance"], mended.name, mended.detour) == (20, "Even", False)


@pytest.mark.parametrize("penalty", [None, 9])
def test_a_longer_way_that_keeps_a_window_is_no_detour_unless_lateness_is_free(penalty):
    problem = line(C1={"Earliest": 30, "Latest": 30}, C2={"Latest": 20, "Late penalty": penalty})
    design = design_of(problem, "D1 C2 C1 C3")
    assert design.feasible and not has_detour(problem, design, BALANCED)
    assert has_detour(problem, design, ["route_balance"]) == (penalty is not None)


def test_a_longer_way_round_a_risky_link_is_a_detour_unless_risk_is_chosen():
    links = [{"From": "C1", "To": "D1", "Risk": 0.9}, {"From": "C1", "To": "C2", "Risk": 0.1}]
    problem = line(Links=links, Settings={"Default risk": 0.1})
    design = design_of(problem, "D1 C2 C1 C3")
    assert has_detour(problem, design, BALANCED)
    assert not has_detour(problem, design, [*BALANCED, "worst_risk"])
