"""What it would cost to serve an unserved customer, with the rest of the design left as it is."""

from collections.abc import Iterator

import numpy as np

from engine.evaluation.ledger import Ledger
from engine.evaluation.rules.routes import RouteRules
from engine.evaluation.tours import Tours
from engine.model.arrays import Bools, Floats, Ints, with_tolerance
from engine.model.decisions import Route

PLACES = 4  # the shortest detours that are tried, for each depot and scenario
MOST_TRIALS = 1500  # of a customer at a depot in a scenario; it keeps the details of a large design quick


def insertion_costs(ledger: Ledger, customers: Ints, tried: Bools) -> Floats:
    """(customers, open depots), like `tried`. Infinite where no place is found or none tried; NaN past the budget."""
    problem, stores, probability = ledger.problem, ledger.stores, ledger.problem.scenarios.probability
    affordable = np.cumsum(tried.sum(axis=1)) * len(probability) <= MOST_TRIALS
    tried = tried & affordable[:, None]
    needed = tried & problem.has_demand[:, customers, None]  # (scenarios, customers, open depots)
    trials = [
        (scenario, row, slot, *trial)
        for scenario, slot in np.argwhere(needed.any(axis=1)).tolist()
        for row, *trial in _trials(ledger, scenario, slot, customers, np.flatnonzero(needed[scenario, :, slot]))
    ]
    added = np.where(needed, np.inf, 0.0)
    if trials:
        *place, routes, before = zip(*trials, strict=True)
        tours = Tours(problem, routes)
        change = np.where(RouteRules(tours).kept(), tours.cost + tours.penalty - before, np.inf)
        np.minimum.at(added, tuple(np.array(axis) for axis in place), change)

    units = probability @ problem.units[:, customers]
    cost = np.tensordot(probability, added, 1) + units[:, None] * _unit_costs(ledger)
    cost += problem.customers.assignment_cost[customers[:, None], stores.depots]
    return np.where(affordable[:, None], np.where(tried, cost, np.inf), np.nan)


def _unit_costs(ledger: Ledger) -> Floats:
    """Handling, and supply and stock at what they cost each depot per unit now."""
    problem, stores, probability = ledger.problem, ledger.stores, ledger.problem.scenarios.probability
    units = probability @ stores.demand.sum(axis=2)
    upstream = probability @ (ledger.costs["lanes"] + ledger.costs["holding"])[:, ledger.depots]
    return problem.depots.unit_cost[stores.depots] + upstream / np.where(units > 0, units, np.inf)


def _trials(
    ledger: Ledger, scenario: int, slot: int, customers: Ints, rows: Ints
) -> Iterator[tuple[int, Route, float]]:
    """Routes that take in each of the customers in `rows`, with the cost of the route that each replaces."""
    problem, tours, depot = ledger.problem, ledger.tours, int(ledger.stores.depots[slot])
    vehicles, distance = problem.vehicles, problem.network.distance
    in_use = np.bincount(tours.vehicle[tours.scenario == scenario], minlength=len(vehicles))
    spare = np.flatnonzero(in_use < vehicles.count).tolist()
    links = np.flatnonzero(((tours.scenario == scenario) & (tours.depot == depot))[tours.link_tour])
    tour, nodes = tours.link_tour[links], problem.first_customer + customers[rows, None]
    detour = (
        distance(tours.link_origin[links], nodes)
        + distance(nodes, tours.link_destination[links])
        - tours.link_km[links]
    )
    load = tours.load[tour] + problem.load[scenario, customers[rows], None]
    detour[load > with_tolerance(vehicles.capacity)[tours.vehicle[tour]]] = np.inf
    nearest = detour.argsort(axis=1, kind="stable")[:, :PLACES]
    for row, km, places in zip(rows.tolist(), detour, nearest.tolist(), strict=True):
        stop = (int(customers[row]),)
        for vehicle in spare:
            yield row, Route(scenario, depot, vehicle, stop), 0.0
        for place in places:
            if km[place] < np.inf:
                host = tour[place]
                route, position = tours.routes[tours.index[host]], links[place] - tours.first_link[host]
                stops = route.stops[:position] + stop + route.stops[position:]
                yield row, route._replace(stops=stops), tours.cost[host] + tours.penalty[host]
