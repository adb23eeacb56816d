"""Required demand against all the capacity that there is: of depots, plants and the fleet."""

from collections.abc import Iterator

import numpy as np

from engine.evaluation import wording
from engine.evaluation.proofs.scope import (
    beyond,
    due_customers,
    forced_depots,
    own_share,
    throughput,
    usable_backups,
    usable_depots,
    usable_vehicles,
)
from engine.evaluation.stores import safety_factors
from engine.model.arrays import Bools, Floats
from engine.model.problem import ANY_DEPOT, Problem

REQUIRED = "Required customers"


def shortfalls(problem: Problem) -> Iterator[str]:
    due = due_customers(problem)
    demand = problem.customers.demand.sum(axis=1, where=due[:, None])  # (scenarios, products)
    yield from _depots(problem, due, demand)
    yield from _pinned(problem, due)
    yield from _fleet(problem, demand)
    yield from _big_customers(problem, due)
    if len(problem.plants):
        plants, weight = problem.plants, problem.products.weight
        load = np.minimum(plants.capacity, plants.product_capacity[:, weight > 0] @ weight[weight > 0]).sum()
        units = _units_within(problem, plants.product_capacity, plants.capacity).sum(axis=0)
        yield from _too_much(problem, REQUIRED, demand, load, units, "all plants together can ship")


def _too_much(problem: Problem, who: str, demand: Floats, load: float, units: Floats, supplier: str) -> Iterator[str]:
    """One sentence for the load, or else one for each product that falls short."""
    overall = list(_short(problem, who, demand @ problem.products.weight, load, "a load of {}", supplier))
    yield from overall
    for product, name in enumerate(() if overall and len(units) == 1 else problem.products.ids):
        amount = "{} units of " + name.replace("{", "{{").replace("}", "}}")
        yield from _short(problem, who, demand[:, product], units[product], amount, supplier)


def _short(problem: Problem, who: str, needed: Floats, most: float, amount: str, supplier: str) -> Iterator[str]:
    if failing := int(beyond(needed, most).sum()):
        worst = int(needed.argmax())
        yield (
            f"{who} need {amount.format(wording.number(needed[worst]))}"
            f"{wording.in_scenario(problem, worst, failing - 1)}, but {supplier} {wording.number(most)}: "
            f"{wording.enough(needed[worst] - most)} too little."
        )


def _units_within(problem: Problem, units: Floats, load: Floats) -> Floats:
    """With several products, a limit on the load limits each of them too."""
    weight = problem.products.weight
    return np.minimum(units, np.divide(load[:, None], weight, out=np.full(units.shape, np.inf), where=weight > 0))


def _depots(problem: Problem, due: Bools, demand: Floats) -> Iterator[str]:
    depots, most = problem.depots, problem.settings.max_depots
    usable, forced = usable_depots(problem), forced_depots(problem)
    free = int(usable.sum()) if most is None else max(0, most - int(forced.sum()))

    def together(capacity: Floats) -> Floats:
        return capacity[forced].sum(axis=0) + np.sort(capacity[usable & ~forced], axis=0)[::-1][:free].sum(axis=0)

    reserves = problem.backups.capacity[usable_backups(problem)].sum()
    load = min(float(together(throughput(problem, depots.capacity))), float(together(depots.capacity)) + reserves)
    units = together(throughput(problem, _units_within(problem, depots.product_capacity, depots.capacity)))
    limited = most is not None and most < usable.sum()
    supplier = f"with Max depots at {most} depots can hold" if limited else "all depots that may open can hold"
    if (own_share(problem)[usable] < 1).any():
        supplier += ", with planned shortages,"
    safety = _least_safety_stock(problem, due, usable)
    who = f"{REQUIRED}, with their safety stock," if safety.any() else REQUIRED
    yield from _too_much(problem, who, demand + safety, load, units, supplier)


def _least_safety_stock(problem: Problem, customers: Bools, depots: Bools) -> Floats:
    """(scenarios, products): all pooled at the depot with the shortest lead time."""
    lead_time = (problem.lead_time * problem.depots.keeps_stock)[depots].min()
    variance = (problem.has_demand & customers) @ problem.customers.demand_sd**2 if lead_time else np.zeros((1, 1))
    return safety_factors(problem.settings.service_level)[0] * np.sqrt(lead_time * variance)


def _pinned(problem: Problem, due: Bools) -> Iterator[str]:
    depots, pins = problem.depots, np.where(due, problem.customers.pinned, ANY_DEPOT)
    loads, units = throughput(problem, depots.capacity), throughput(problem, depots.product_capacity)
    for depot in np.flatnonzero(np.bincount(pins[pins != ANY_DEPOT]) > 1).tolist():
        demand = problem.customers.demand[:, pins == depot].sum(axis=1)
        demand += _least_safety_stock(problem, pins == depot, np.arange(len(depots)) == depot)
        who = f"The required customers pinned to {wording.site(problem, depot)}"
        yield from _too_much(problem, who, demand, loads[depot], units[depot], "it can hold")


def _fleet(problem: Problem, demand: Floats) -> Iterator[str]:
    vehicles, usable = problem.vehicles, usable_vehicles(problem)

    def together(capacity: Floats) -> Floats:
        count = vehicles.count[usable].reshape(-1, *(1,) * (capacity.ndim - 1))
        return (np.where(capacity[usable] > 0, count, 0.0) * capacity[usable]).sum(axis=0)

    supplier = "the whole fleet, by Count, can carry"
    units = together(_units_within(problem, vehicles.product_capacity, vehicles.capacity))
    yield from _too_much(problem, REQUIRED, demand, float(together(vehicles.capacity)), units, supplier)
    volume = demand @ problem.products.volume
    yield from _short(problem, REQUIRED, volume, float(together(vehicles.volume)), "a volume of {}", supplier)


def _big_customers(problem: Problem, due: Bools) -> Iterator[str]:
    vehicles, usable = problem.vehicles, usable_vehicles(problem)
    count, largest = vehicles.count[usable].sum(), vehicles.capacity[usable].max()
    big = beyond(2 * problem.load, largest) & due
    worst = int(big.sum(axis=1).argmax())
    if big[worst].sum() > count:
        names = wording.customers(problem, np.flatnonzero(big[worst]).tolist())
        yield (
            f"{names} each fill more than half of the largest vehicle{wording.in_scenario(problem, worst)}, so they "
            f"need {big[worst].sum():,} routes, but the fleet has only {wording.counted(count, 'vehicle')}."
        )
