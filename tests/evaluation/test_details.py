import pytest

from engine.evaluation.details import details
from engine.evaluation.evaluator import evaluate
from engine.evaluation.supply import settle
from tests.evaluation.worked import design_of, line
from tests.problems import random_decisions, random_problem


def test_details_add_up_to_the_evaluators_figures():
    for seed in range(40):
        problem = random_problem(seed)
        design = evaluate(problem, settle(problem, random_decisions(problem, seed), time_limit=0))
        told, cost, chance = details(problem, design), design.cost_by_kind, problem.scenarios.probability
        total = pytest.approx(design.objectives["cost"])
        assert told.cost_to_serve.sum() + told.idle_cost == total and (told.cost_to_serve >= 0).all()
        assert sum(site.cost for site in told.sites) + cost.get("skipped", 0) == total
        assert sum(row.probability * row.cost for row in told.scenarios) == total
        assert sum(site.emissions for site in told.sites) == pytest.approx(design.objectives.get("emissions", 0))
        driving = sum(chance[route.scenario] * route.cost for route in told.routes)
        assert driving == pytest.approx(cost["routes"] + cost.get("windows", 0))
        lanes = sum(chance[row.scenario] * row.cost for row in told.shipments if row.origin < problem.first_backup)
        assert lanes == pytest.approx(cost.get("lanes", 0))
        for route in told.routes:
            assert sum(stop.km for stop in route.stops) + route.return_km == pytest.approx(route.km)
            assert sum(stop.penalty for stop in route.stops) == pytest.approx(route.penalty)
            assert sum(stop.start - stop.arrival for stop in route.stops) == pytest.approx(route.waiting)
            assert set(route.broken) <= set(design.broken)


def test_a_route_and_its_stops():
    windows = {
        "C1": {"Latest": 100, "Service time": 5},
        "C2": {"Earliest": (120, 120, 130), "Latest": 125, "Late penalty": 2},
    }
    problem = line(**windows, Van={"Fixed cost": 10, "Fuel empty": 10, "Fuel full": 30, "CO2 per litre": 2})
    told = details(problem, design_of(problem, "D1 C1 C2", "D2", "D2 C3"))
    route = told.routes[0]
    assert (route.leaves, route.returns, route.waiting, route.utilisation, route.cost) == (90, 150, 15, 0.5, 60)
    assert route.emissions == pytest.approx(2 * (0.1 * 20 + 0.1 * 16 + 0.2 * 10))
    assert [(stop.arrival, stop.start, stop.end, stop.late, stop.on_board) for stop in route.stops] == [
        (100, 100, 105, 0, 10),
        (115, 130, 130, 5, 6),
    ]
    assert [(route.number, len(route.stops), len(route.broken)) for route in told.routes] == [
        (1, 2, 0),
        (2, 0, 1),
        (3, 1, 0),
    ]
    # The van's 10 by load, its 40 km by distance from the depot, and lateness to whom it happens.
    assert told.cost_to_serve == pytest.approx([4 + 40 / 3, 6 + 80 / 3 + 10, 30])


def test_inventory_policy_and_shipments():
    problem = line(
        D1={"Holding cost": 2, "Lead time": 4, "Max shortage": 0.2, "Shortage cost": 1, "Capacity": 68},
        C1={"Demand sd": 5},
        Settings={"Service level": 0.8413447460685429},
        Plants=[{"ID": "P1", "X": -10, "Y": 0, "Capacity": 30}],
        Trucks=[{"ID": "T", "Capacity": 10}],
        Backups=[{"ID": "B1", "X": 0, "Y": 0.5, "Transfer cost": 2}],
    )
    shipments = [("P1", "D1", 12, "T"), ("P1", "B1", 3, "T"), ("B1", "D1", 3)]
    told = details(problem, design_of(problem, "D1 C1 C2 C3", policies=[("D1", 2, "B1")], shipments=shipments))
    depot, backup, plant = told.sites
    assert (depot.order_quantity, depot.safety_stock, depot.reorder_point, depot.utilisation) == pytest.approx(
        (24, 10, 58, 0.5)
    )
    assert depot.stock[0].stockouts == pytest.approx(10 * 0.0833155 / 2, rel=1e-5)
    assert backup.peak == pytest.approx(2 * (3 + depot.stock[0].stockouts)) and backup.utilisation is None
    assert (plant.load, plant.utilisation, plant.customers) == (15, 0.5, 2)
    assert [(row.trips, row.cost) for row in told.shipments[::2]] == [(3, 3 * 20 / 2), (0, 3 * (1 + 2 * 0.5))]


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"C3": {}}, "It is required, but this design leaves it out."),
        ({"C3": {"Skip cost": 30}}, "Serving it from D1 would add about 140 per round, and its Skip cost is 30."),
        ({"C3": {"Skip cost": 500}}, "would add about 140 per round, less than its Skip cost of 500"),
        ({"C3": {"Required": "no", "Demand": 21}}, "No design can serve it: it needs a load of 21"),
        ({"C3": {"Required": "no", "Depot": "D2"}}, "It is pinned to D2, which this design does not open."),
        ({"D1": {"Capacity": 14}}, "There is no room left for its demand at D1."),
        ({"Plants": [{"ID": "P1", "X": 1, "Y": 1, "Capacity": 14}]}, "The plants have no capacity left"),
        ({"Van": {"Capacity": 14, "Count": 1}}, "No route or spare vehicle from D1"),
        ({"Van": {"Max length": 100}}, "No route or spare vehicle from D1"),
        ({"Van": {"Capacity": 14}}, "would add about 180 per round, and leaving it out costs nothing."),
    ],
)
def test_an_unserved_customer_has_its_reason(changes, why):
    problem = line(**{"C3": {"Required": "no"}} | changes)
    (unserved,) = details(problem, design_of(problem, "D1 C1 C2")).unserved
    assert unserved.customer == 2 and why in unserved.why
