from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product
from threading import Event

import numpy as np
import pytest

from engine.evaluation.evaluator import evaluate
from engine.evaluation.stores import Stores
from engine.evaluation.supply import alternatives, settle
from engine.evaluation.supply.direct import direct_plan
from engine.evaluation.supply.flows import Flows
from engine.evaluation.supply.task import Market, Task
from engine.evaluation.supply.trips import Effort, Trips
from engine.evaluation.tours import Tours
from engine.model.decisions import Shipment
from engine.model.front import non_dominated
from tests.evaluation.supply_choices import SUPPLY_RULES, every_supply, small_supply
from tests.evaluation.worked import design_of, line, rules_of
from tests.problems import random_decisions, random_problem

NEAR, FAR = {"ID": "P1", "X": -10, "Y": 0}, {"ID": "P2", "X": -50, "Y": 0}
STOCK = {"Holding cost": 0, "Shortage cost": 1, "Max shortage": 0.2}
BACKUP = [{"ID": "B1", "X": 0, "Y": 10}]


def moved(problem, design):
    ids = problem.sites.ids
    return {(ids[row.origin], ids[row.destination]): row.quantity for row in design.shipments}


def test_settled_supply_is_as_good_as_any_in_whole_units():
    """With whole demands, capacities and trips, some best supply is in whole units."""
    feasible = split = short = 0
    for seed in range(30):
        problem, decisions = small_supply(seed)
        designs = [design for design in every_supply(problem, decisions) if design.feasible]
        for weights in ({"cost": 1}, {"emissions": 1}, {"cost": 1, "green_cost": 2.5}):
            settled = evaluate(problem, settle(problem, decisions, weights))
            assert settled.feasible == bool(designs), seed
            scores = [
                sum(design.objectives[name] * weights[name] for name in weights) for design in (settled, *designs)
            ]
            assert not designs or scores[0] == pytest.approx(min(scores[1:]), rel=1e-7), seed
        feasible += settled.feasible
        split += len(settled.shipments) > len({row.destination for row in settled.shipments})
        short += any(row.origin >= problem.first_backup for row in settled.shipments)
    assert feasible >= 15 and split >= 3 and short >= 2


def test_alternatives_match_or_beat_every_supply_in_whole_units():
    several = 0
    for seed in range(0, 40, 3):
        problem, decisions = small_supply(seed)
        names = ("cost", "emissions")
        front = non_dominated(every_supply(problem, decisions), names)
        found = [evaluate(problem, way) for way in alternatives(problem, decisions, names, most=12)]
        if front:
            assert len(non_dominated(found, names)) == len(found), seed
            for design in front if len(found) < 12 else (front[0], front[-1]):
                assert any(
                    all(way.objectives[name] <= design.objectives[name] + 1e-4 for name in names) for way in found
                ), seed
            several += len(front) > 1
    assert several >= 3


@pytest.mark.parametrize("seed", range(12))
def test_quick_supply_keeps_the_rules_wherever_exact_supply_does(seed):
    problem = random_problem(seed, features=["trucks", "lanes", "backups", "products", "weights", "scenarios"])
    decisions = random_decisions(problem, seed)
    quick, exact = (evaluate(problem, settle(problem, decisions, time_limit=limit)) for limit in (0, 10))
    assert bool(SUPPLY_RULES & set(rules_of(quick))) == bool(SUPPLY_RULES & set(rules_of(exact)))
    assert not {"shipment", "truck", "closed_lane", "max_shortage"} & {*rules_of(quick), *rules_of(exact)}
    assert exact.objectives["cost"] <= quick.objectives["cost"] * (1 + 1e-7)


def test_a_direct_plan_that_is_called_best_is_as_good_as_branching():
    called_best = 0
    for seed in range(40):
        problem = random_problem(seed, features=["trucks", "lanes", "products", "weights"], depots=2)
        unlimited = {name: getattr(problem.plants, name) * np.inf for name in ("capacity", "product_capacity")}
        problem = replace(problem, plants=replace(problem.plants, **unlimited))
        market = Market(Stores(problem, Tours(problem, random_decisions(problem, seed).routes), ()))
        task, prices = Task(market, 0), market.prices({"cost": 1})
        plan, best = direct_plan(task, prices)
        if best and len(problem.plants) > 1:
            branched, _ = Trips(Flows(task)).best_plan(prices, Effort(60))
            assert market.totals(plan)[0] == pytest.approx(market.totals(branched)[0]), seed
            called_best += 1
    assert called_best >= 3


def test_a_full_truck_comes_from_the_cheap_plant_and_the_rest_from_the_near_one():
    # Far: a trip is 100 and a unit 0. Near: a trip is 20 and a unit 10. 10 + 5 units cost 100 + 20 + 50.
    problem = line(Plants=[NEAR | {"Unit cost": 10}, FAR], Trucks=[{"ID": "T", "Capacity": 10}])
    design = design_of(problem, "D1 C1 C2 C3")
    assert moved(problem, design) == {("P1", "D1"): 5, ("P2", "D1"): 10}
    assert design.cost_by_kind["lanes"] == pytest.approx(170)


def test_emissions_break_a_tie_in_cost():
    for fuel in ((30, 20), (20, 30)):
        trucks = [{"ID": f"T{litres}", "Capacity": 20, "Fuel empty": litres} for litres in fuel]
        for plants in ([NEAR], [NEAR | {"Capacity": 9}, FAR]):
            problem = line(Plants=plants, Trucks=trucks)
            assert {problem.trucks.ids[row.truck] for row in design_of(problem, "D1 C1 C2 C3").shipments} == {"T20"}


def test_a_shortage_is_planned_where_the_depot_is_too_small_even_without_plants():
    problem = line(D1=STOCK | {"Capacity": 13}, Backups=BACKUP)
    design = design_of(problem, "D1 C1 C2 C3", policies=[("D1", 1, "B1")])
    assert design.feasible and moved(problem, design) == {("B1", "D1"): 2}


def test_the_closest_supply_names_what_falls_short():
    problem = line(Plants=[NEAR | {"Capacity": 4}, FAR | {"Capacity": 8}])
    assert [fault.relax for fault in design_of(problem, "D1 C1 C2 C3").broken] == ["Raise Capacity of P2 by 3, to 11."]
    lanes = [{"From": plant, "To": "D2", "Closed": "yes"} for plant in ("P1", "P2")]
    (fault,) = design_of(line(Plants=[NEAR, FAR], Lanes=lanes), "D1 C1 C2", "D2 C3").broken
    assert fault.message == "D2 gets 0 units from plants, but needs 5."
    assert fault.relax == "Open a lane to D2 from a plant that makes goods."


def test_supply_does_not_depend_on_units_or_on_a_lane_priced_out_of_use():
    for size, price in product((1e-4, 1, 1e7), (1e-5, 1, 1e6)):
        customers = {name: {"Demand": demand * size} for name, demand in (("C1", 4), ("C2", 6), ("C3", 5))}
        problem = line(
            **customers,
            Van={"Capacity": 20 * size},
            Plants=[NEAR | {"Unit cost": 10 * price / size}, FAR, FAR | {"ID": "P3"}],
            Trucks=[{"ID": "T", "Capacity": 10 * size, "Cost per km": price}],
            Lanes=[{"From": "P3", "To": "D1", "Trip cost": 999999 * price}],
        )
        design = design_of(problem, "D1 C1 C2 C3")
        assert design.feasible and design.cost_by_kind["lanes"] == pytest.approx(170 * price)


def test_a_product_in_tiny_amounts_is_supplied_beside_one_in_huge_amounts():
    demand = {"Demand": None, "Demand: A": 1e-4, "Demand: B": 1e6}
    plants = [NEAR | {"Capacity: B": 2e6}, FAR | {"Unit cost": 1}]
    problem = line(C1=demand, C2=demand, C3=demand, Van={"Capacity": 4e6}, Plants=plants)
    assert design_of(problem, "D1 C1 C2 C3").feasible


def test_threads_agree_and_highs_stays_silent(capfd):
    def settled(_):
        problem, decisions = small_supply(7)
        return settle(problem, decisions).shipments

    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(settled, range(6)))) == 1
    assert capfd.readouterr() == ("", "")


def test_a_stopped_choice_is_complete_and_is_not_remembered():
    problem = line(Plants=[NEAR | {"Unit cost": 10}, FAR], Trucks=[{"ID": "T", "Capacity": 10}])
    decisions, stop = (
        replace(design_of(problem, "D1 C1 C2 C3").decisions, shipments=(Shipment(0, 5, 0, 0, 1.0),)),
        Event(),
    )
    stop.set()
    assert evaluate(problem, settle(problem, decisions, time_limit=5, stop=stop)).feasible
    assert evaluate(problem, settle(problem, decisions, time_limit=5)).cost_by_kind["lanes"] == pytest.approx(170)
