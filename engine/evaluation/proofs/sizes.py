"""Which vehicles can carry a customer's demand."""

import numpy as np

from engine.evaluation import wording
from engine.evaluation.proofs.scope import beyond, usable_vehicles
from engine.model.arrays import Bools, Ints
from engine.model.problem import Problem


def fitting_vehicles(problem: Problem) -> tuple[Bools, Ints]:
    """(customers, vehicles) in each customer's hardest scenario, and which scenario that is."""
    vehicles = problem.vehicles
    fits = usable_vehicles(problem) & ~beyond(problem.load[..., None], vehicles.capacity)
    fits &= ~beyond(problem.volume[..., None], vehicles.volume)
    for product in np.flatnonzero((vehicles.product_capacity < np.inf).any(axis=0)):
        fits &= ~beyond(problem.customers.demand[..., product, None], vehicles.product_capacity[:, product])
    hardest = (fits.sum(axis=2) - problem.load / (2 * problem.load.max() + 1)).argmin(axis=0)
    return fits[hardest, np.arange(len(hardest))], hardest


def why_too_big(problem: Problem, customer: int, scenario: int) -> str:
    vehicles, usable = problem.vehicles, np.flatnonzero(usable_vehicles(problem))
    load, volume = problem.load[scenario, customer], problem.volume[scenario, customer]
    sizes = [
        (f"a load of {wording.number(load)}", load, "Capacity", vehicles.capacity),
        (f"a volume of {wording.number(volume)}", volume, "Volume", vehicles.volume),
    ]
    for product, units in enumerate(problem.customers.demand[scenario, customer]):
        column, capacity = wording.product_capacity(problem, product), vehicles.product_capacity[:, product]
        sizes.append((wording.units_of(problem, units, product), units, column, capacity))
    where = wording.in_scenario(problem, scenario)
    for amount, size, column, capacity in sizes:
        largest = usable[capacity[usable].argmax()]
        if beyond(size, capacity[largest]):
            return (
                f"it needs {amount}{where}, {wording.enough(size - capacity[largest])} more than any vehicle carries "
                f"({column} of {vehicles.ids[largest]} is {wording.number(capacity[largest])})."
            )
    faults = [
        next(
            f"{amount} is above the {column} of {vehicles.ids[vehicle]} ({wording.number(capacity[vehicle])})"
            for amount, size, column, capacity in sizes
            if beyond(size, capacity[vehicle])
        )
        for vehicle in usable
    ]
    return f"no one vehicle carries all its demand{where}: {wording.listed(faults)}."
