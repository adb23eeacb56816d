"""Who is visited, how often, and from which depot."""

from collections.abc import Iterator

import numpy as np

from engine.evaluation import wording
from engine.evaluation.ledger import Ledger
from engine.model.arrays import Bools
from engine.model.design import Violation
from engine.model.problem import ANY_DEPOT, Problem


def broken_visits(ledger: Ledger) -> Iterator[Violation]:
    """Customers with the same fault share a sentence, whose `share` counts them."""
    problem, tours = ledger.problem, ledger.tours
    missing = ledger.unserved[problem.customers.required[ledger.unserved]].tolist()
    if missing:
        names = wording.customers(problem, missing)
        message = f"{names} {_are(missing)} required but not served."
        yield Violation("unserved", message, len(missing), f"Set Required to no for {names}.")

    wanted = problem.has_demand
    visits = np.bincount(tours.stop_scenario * wanted.shape[1] + tours.stop_customer, minlength=wanted.size)
    visits = visits.reshape(wanted.shape)
    due = wanted & (ledger.depot_of >= 0)
    if (visits != due).any():
        yield from _fault(problem, "repeated_visit", visits > 1, "visited more than once{}.")
        yield from _fault(problem, "missed_visit", due & (visits == 0), "served, but not visited{} despite demand.")
        yield from _fault(problem, "needless_visit", ~wanted & (visits > 0), "visited{} without any demand.")

    stop_depot = tours.depot[tours.stop_tour]
    elsewhere = stop_depot != ledger.depot_of[tours.stop_customer]
    if elsewhere.any():
        torn = np.unique(tours.stop_customer[elsewhere]).tolist()
        message = f"{wording.customers(problem, torn)} {_are(torn)} served from more than one depot."
        yield Violation("several_depots", message, len(torn))

    pin = problem.customers.pinned[tours.stop_customer]
    astray = (pin != ANY_DEPOT) & (pin != stop_depot)
    for customer, depot in dict(
        zip(tours.stop_customer[astray].tolist(), stop_depot[astray].tolist(), strict=True)
    ).items():
        name, pinned = (
            wording.customer(problem, customer),
            wording.site(problem, int(problem.customers.pinned[customer])),
        )
        message = f"{name} is pinned to {pinned} but served from {wording.site(problem, depot)}."
        yield Violation("pin", message, relax=f"Clear Depot of {name}.")


def _fault(problem: Problem, rule: str, found: Bools, predicate: str) -> Iterator[Violation]:
    """`found` is (scenarios, customers); `predicate` has a place for the scenario."""
    scenarios, customers = np.flatnonzero(found.any(axis=1)).tolist(), np.flatnonzero(found.any(axis=0)).tolist()
    if customers:
        where = wording.in_scenario(problem, scenarios[0], len(scenarios) - 1)
        message = f"{wording.customers(problem, customers)} {_are(customers)} {predicate.format(where)}"
        yield Violation(rule, message, float(found.sum()))


def _are(subjects: list[int]) -> str:
    return "is" if len(subjects) == 1 else "are"
