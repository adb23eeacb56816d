"""Supply problems small enough to try every answer."""

import random
from dataclasses import replace
from itertools import product

from engine.evaluation.evaluator import evaluate
from engine.model.decisions import Decisions, Policy, Route, Shipment
from tests.evaluation.worked import line

SUPPLY_RULES = {"supply", "plant_capacity", "depot_capacity", "backup_capacity"}


def small_supply(seed):
    """Two plants, and either two depots, or one with a backup."""
    chance = random.Random(seed)
    whole, backed = chance.randint, seed % 2

    def site(name):
        return {"ID": name, "X": whole(1, 99), "Y": whole(1, 40)}

    sheets = {
        "Settings": {"Fuel price": 1.5, "CO2 price": 0.1},
        "Plants": [
            site(name) | {"Unit cost": whole(0, 25), "Capacity": chance.choice([None, whole(1, 4)])} for name in "PQ"
        ],
        "Trucks": [
            {
                "ID": name,
                "Capacity": 2 * whole(1, 2),
                "Cost per km": whole(1, 6) / 10,
                "Cost per load-km": whole(0, 2) / 20,
            }
            | {"Fuel empty": whole(5, 20), "Fuel full": whole(20, 30)}
            for name in "TU"[: whole(0, 2) or whole(0, 2)]
        ],
        "Lanes": [{"From": "P", "To": "D1", **chance.choice([{"Closed": "yes"}, {"Trip cost": 30}, {"Unit cost": 3}])}],
        "Van": {"Fuel empty": 10},
        **{name: {"Demand": demand} for name, demand in zip(("C1", "C2", "C3"), (1, whole(1, 2), 2), strict=True)},
    }
    if not sheets["Trucks"]:
        del sheets["Trucks"], sheets["Lanes"]
    if not backed:
        return line(**sheets), Decisions((Route(0, 0, 0, (0, 1)), Route(0, 1, 0, (2,))))
    interval = whole(1, 2)
    sheets |= {
        "C2": {"Demand": 1},
        "D1": {
            "Holding cost": whole(0, 30),
            "Shortage cost": whole(0, 9),
            "Max shortage": 0.5,
            "Capacity": interval * whole(3, 6),
        },
        "Backups": [
            site("B")
            | {"Capacity": interval * whole(1, 3), "Holding cost": 2, "Transfer cost": 0.02, "Transfer emissions": 0.01}
        ],
    }
    return line(**sheets), Decisions((Route(0, 0, 0, (0, 1, 2)),), (Policy(0, interval, 0),))


def every_supply(problem, decisions):
    """The design under each supply in whole units."""
    trucks = range(len(problem.trucks)) or [None]

    def ways(node, units):
        for first in range(units + 1):
            parts = [(problem.first_plant + plant, part) for plant, part in enumerate((first, units - first)) if part]
            for chosen in product(trucks, repeat=len(parts)):
                yield tuple(
                    Shipment(0, plant, node, 0, part, truck) for (plant, part), truck in zip(parts, chosen, strict=True)
                )

    demand = [int(problem.units[0, list(route.stops)].sum()) for route in decisions.routes]
    if decisions.policies:
        backup = problem.first_backup
        options = [
            (*own, *passed, Shipment(0, backup, 0, 0, short))
            for short in range(3)
            for own, passed in product(ways(0, demand[0] - short), ways(backup, short))
        ]
    else:
        options = [(*first, *second) for first, second in product(ways(0, demand[0]), ways(1, demand[1]))]
    return [evaluate(problem, replace(decisions, shipments=shipments)) for shipments in options]
