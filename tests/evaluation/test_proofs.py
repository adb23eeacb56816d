import random
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest

from engine.evaluation.details import details
from engine.evaluation.evaluator import evaluate
from engine.evaluation.proofs import prove_infeasible, reach
from engine.evaluation.supply import settle
from engine.model.decisions import Decisions, Route
from tests.evaluation.tightening import squeezed, tightened_to
from tests.evaluation.worked import design_of, line
from tests.problems import random_decisions, random_problem

PLANT = {"ID": "P1", "X": -10, "Y": 0}
BACKUP = [{"ID": "B1", "X": 0, "Y": 10}]
PEAK = [{"ID": "Low", "Probability": 0.5}, {"ID": "Peak", "Probability": 0.5, "Demand factor": 2}]
TWO_PRODUCTS = {name: {"Demand": None, "Demand: A": 3, "Demand: B": 1} for name in ("C1", "C2", "C3")}
CLOSED_TO_C3 = [{"From": site, "To": "C3", "Closed": "yes"} for site in ("D1", "D2", "C1", "C2")]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"C2": {"Demand": 26}}, "C2 cannot be served: it needs a load of 26, 6 more than any vehicle carries"),
        ({"C2": {"Demand": 11}, "Scenarios": PEAK}, "it needs a load of 22 in scenario Peak"),
        ({"C2": {"Demand": 9}, "Van": {"Volume": 17}, "Products": [{"ID": "goods", "Volume": 2}]}, "a volume of 18"),
        ({"Van": {"Max length": 39}}, "from D1 takes at least 40 km, 1 more than the Max length of Van (39)"),
        ({"Van": {"Max duration": 45}, "C2": {"Service time": 10}}, "at least 50 min, 5 more than the Max duration"),
        ({"C2": {"Latest": 70}, "D1": {"Opens": 60}}, "gets there before 80 min (1:20) (Van from D1), 10 min after"),
        ({"C2": {"Earliest": (80, 90, 110), "Latest": (100, 120, 130)}}, "its Earliest, 110 min (1:50), is after"),
        ({"C2": {"Earliest": 590}, "D1": {"Closes": 600}, "D2": {"Closes": 600}}, "10 min after it closes"),
        ({"Links": CLOSED_TO_C3}, "C3 cannot be served: closed links leave no way"),
        ({"C3": {"Depot": "D2"}, "D2": {"Status": "closed"}}, "it is pinned to D2, whose Status is closed."),
        ({"C3": {"Depot": "D2"}, "Van": {"Depot": "D1"}}, "is tied to a depot that cannot serve it"),
        ({"C3": {"Depot": "D2"}, "D2": {"Capacity": 4}}, "it needs a load of 5, more than its depot D2 can hold (4)"),
        ({"C1": {"Depot": "D1"}, "C2": {"Depot": "D1"}, "D1": {"Capacity": 9}}, "pinned to D1 need a load of 10"),
        ({"D1": {"Capacity": 7}, "D2": {"Capacity": 7}}, "need a load of 15, but all depots that may open can hold 14"),
        ({"D1": {"Capacity": 9}, "D2": {"Capacity": 8}, "Settings": {"Max depots": 1}}, "can hold 9: 6 too little"),
        ({"Plants": [PLANT | {"Capacity": 20}], "Scenarios": PEAK}, "30 in scenario Peak, but all plants together"),
        (
            {**TWO_PRODUCTS, "Plants": [PLANT | {"Capacity: B": 2}]},
            "need 3 units of B, but all plants together can ship 2",
        ),
        ({**TWO_PRODUCTS, "Plants": [PLANT | {"Capacity: B": 0}]}, "no plant with an open lane supplies"),
        ({**TWO_PRODUCTS, "Van": {"Capacity: A": 4, "Count": 2}}, "need 9 units of A, but the whole fleet"),
        ({"Van": {"Capacity": 7, "Count": 2}}, "the whole fleet, by Count, can carry 14: 1 too little."),
        ({"Van": {"Capacity": 7.9, "Count": 2}}, "need 3 routes, but the fleet has only 2 vehicles."),
        ({"Van": {"Count": 0}}, "every vehicle has a Count of 0"),
        ({"D1": {"Status": "closed"}, "D2": {"Status": "closed"}}, "every depot has the Status closed"),
        ({"Settings": {"Min depots": 3}}, "Min depots is 3, but the workbook has 2 depots that may open."),
        ({"Settings": {"Max depots": 1}, "D1": {"Status": "open"}, "C3": {"Depot": "D2"}}, "2 depots must open"),
        ({"Settings": {"Min depots": 2}, "C2": {"Demand": 0}, "C3": {"Demand": 0}}, "at most 1 can open"),
        ({"Settings": {"Min backups": 1}, "Backups": BACKUP}, "Min backups is 1, but at most 0 can open"),
    ],
)
def test_a_proof_has_names_and_numbers(changes, words):
    assert words in " ".join(prove_infeasible(line(**changes)))


@pytest.mark.parametrize("most_for_paths", [0, 100])
def test_a_way_round_may_beat_the_direct_link(monkeypatch, most_for_paths):
    monkeypatch.setattr(reach, "MOST_FOR_PATHS", most_for_paths)
    long_ways = [{"From": depot, "To": "C2", "Distance": 500} for depot in ("D1", "D2")]
    problem = line(Links=long_ways, C3={"X": 15}, Van={"Max length": 40})
    assert design_of(problem, "D1 C1 C2 C3").feasible and not prove_infeasible(problem)
    assert "C2 cannot be served" in " ".join(
        prove_infeasible(line(Links=long_ways, C3={"X": 15}, Van={"Max length": 39}))
    )


def test_a_range_of_depots_that_is_empty():
    problem = line(Settings={"Max depots": 1})
    problem = replace(problem, settings=replace(problem.settings, min_depots=2))
    assert prove_infeasible(problem) == ("Min depots (2) is above Max depots (1).",)


def test_optional_customers_and_planned_shortage_prove_nothing():
    assert not prove_infeasible(line(C2={"Demand": 99, "Required": "no"}))
    depots = {"D1": {"Capacity": 12, "Holding cost": 0, "Max shortage": 0.2}, "D2": {"Status": "closed"}}
    assert prove_infeasible(line(**depots))
    problem = line(**depots, Backups=BACKUP)
    assert design_of(problem, "D1 C1 C2 C3", policies=[("D1", 1, "B1")]).feasible and not prove_infeasible(problem)


def test_many_customers_with_one_fault_are_counted():
    problem = random_problem(1, customers=60, features=[])
    proofs = prove_infeasible(replace(problem, vehicles=replace(problem.vehicles, capacity=np.ones(1))))
    assert len(proofs) == 9 and proofs[-1] == "C9, C10, C11 and 49 more cannot be served either."


def test_nothing_is_proven_where_every_limit_just_fits_a_design(monkeypatch):
    checked = 0
    for seed in range(90):
        monkeypatch.setattr(reach, "MOST_FOR_PATHS", 0 if seed % 5 < 2 else 100)
        problem = random_problem(seed, customers=1 + seed % 6, depots=1 + seed % 3)
        design = evaluate(problem, settle(problem, random_decisions(problem, seed), time_limit=0))
        tight = tightened_to(problem, details(problem, design))
        if evaluate(tight, design.decisions).feasible:
            assert prove_infeasible(tight) == (), seed
            checked += 1
    assert checked > 60


def every_design(problem):
    """Of a problem with three customers and one scenario."""
    starts = list(product(range(len(problem.depots)), range(len(problem.vehicles))))
    shapes = {
        frozenset(filter(None, (order[:cut], order[cut:end], order[end:size])))
        for order in permutations(range(3))
        for size in range(4)
        for end in range(size + 1)
        for cut in range(end + 1)
    }
    for shape in shapes:
        for chosen in product(starts, repeat=len(shape)):
            yield Decisions(tuple(Route(0, *start, stops) for start, stops in zip(chosen, shape, strict=True)))


def test_a_problem_that_is_called_infeasible_has_no_feasible_design():
    proven = 0
    for seed in range(40):
        problem = random_problem(seed, customers=3, depots=2, without=["scenarios", "backups", "trucks", "fleet"])
        problem = squeezed(problem, random.Random(seed))
        if prove_infeasible(problem):
            assert not any(evaluate(problem, decisions).feasible for decisions in every_design(problem)), seed
            proven += 1
    assert proven > 10
