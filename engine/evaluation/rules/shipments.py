"""Shipments: that they add up, and go where they may by the trucks that they may."""

from collections.abc import Iterator

import numpy as np

from engine.evaluation import wording
from engine.evaluation.freight import NO_TRUCK, Freight, store_of
from engine.evaluation.ledger import Ledger
from engine.evaluation.limits import excesses
from engine.model.arrays import Bools, Ints
from engine.model.design import Violation

# Looser than a limit's tolerance, because quantities come from linear programs and from planners' keyboards.
BALANCE_TOLERANCE = 1e-6


def broken_shipments(ledger: Ledger) -> Iterator[Violation]:
    if len(ledger.freight.quantity):
        yield from _misdirected(ledger)
        yield from _broken_lanes(ledger.freight)
        yield from _too_short(ledger)
    if len(ledger.problem.plants):
        yield from _unbalanced(ledger)


def _lanes_among(freight: Freight, rows: Bools | Ints) -> Iterator[tuple[str, str]]:
    """Each pair of ends once, as "from A to B", with the words for its scenarios."""
    problem = freight.problem
    scenarios: dict[tuple[int, int], set[int]] = {}
    for *ends, scenario in zip(freight.origin[rows], freight.destination[rows], freight.scenario[rows], strict=True):
        scenarios.setdefault((ends[0], ends[1]), set()).add(scenario)
    for (origin, destination), found in scenarios.items():
        lane = f"from {wording.site(problem, origin)} to {wording.site(problem, destination)}"
        yield lane, wording.in_scenario(problem, min(found), len(found) - 1)


def _misdirected(ledger: Ledger) -> Iterator[Violation]:
    freight = ledger.freight
    senseless = ~np.isfinite(freight.quantity) | (freight.quantity < 0)
    stray = ~senseless & (freight.quantity > 0) & ~freight.on_lane & ~freight.transfer
    for rows, fault in (
        (senseless, "has a quantity that is not a number of 0 or more"),
        (stray, "is not possible: plants ship to depots and backups, and a backup to the open depots that name it"),
        (freight.on_lane & (freight.slot == len(ledger.stores.nodes)), "goes to a site that is not open"),
    ):
        for lane, where in _lanes_among(freight, rows):
            yield Violation("shipment", f"The shipment {lane}{where} {fault}.")


def _broken_lanes(freight: Freight) -> Iterator[Violation]:
    problem, rows = freight.problem, np.flatnonzero(freight.on_lane)
    closed = problem.lanes.closed[
        freight.origin[rows] - problem.first_plant, store_of(problem, freight.destination[rows])
    ]
    for lane, where in _lanes_among(freight, rows[closed]):
        yield Violation("closed_lane", f"The closed lane {lane} carries goods{where}.", relax=f"Open the lane {lane}.")
    if not len(problem.trucks):
        return
    for lane, where in _lanes_among(freight, rows[freight.truck[rows] == NO_TRUCK]):
        yield Violation("truck", f"The shipment {lane}{where} names no truck.")
    rows = rows[freight.truck[rows] != NO_TRUCK]
    _, first, lane_number = np.unique(freight.lane[rows], return_index=True, return_inverse=True)
    for lane, where in _lanes_among(freight, rows[freight.truck[rows] != freight.truck[rows[first]][lane_number]]):
        yield Violation("truck", f"The lane {lane} uses more than one truck type{where}.")


def _too_short(ledger: Ledger) -> Iterator[Violation]:
    problem, stores, shortage = ledger.problem, ledger.stores, ledger.freight.shortage
    allowed = problem.depots.max_shortage[stores.depots]
    for excess in excesses(problem, shortage, allowed[:, None] * stores.demand):
        slot, product = excess.at
        name = wording.site(problem, stores.depots[slot])
        message = (
            f"{name} plans a shortage of {wording.units_of(problem, excess.value, product)}{excess.where}, "
            f"but its Max shortage of {wording.number(allowed[slot])} allows {wording.number(excess.limit)}."
        )
        mendable = (shortage[:, slot] <= stores.demand[:, slot]).all()
        needed = (shortage[:, slot] / np.maximum(stores.demand[:, slot], 1e-300)).max() if mendable else None
        relax = "" if needed is None else wording.raise_limit(f"Max shortage of {name}", allowed[slot], needed)
        yield Violation("max_shortage", message, excess.share, relax)


def _unbalanced(ledger: Ledger) -> Iterator[Violation]:
    problem, stores, received = ledger.problem, ledger.stores, ledger.freight.received
    needed = np.concatenate([ledger.inflow, stores.at_backups(ledger.freight.shortage)], axis=1)
    error = np.abs(received - needed)
    wrong = error > BALANCE_TOLERANCE * np.maximum(needed, 1.0)
    for slot, product in np.argwhere(wrong.any(axis=0)).tolist():
        scenarios = np.flatnonzero(wrong[:, slot, product])
        got, due = received[scenarios, slot, product], needed[scenarios, slot, product]
        worst = int(np.argmax(np.abs(got - due)))
        name, where = (
            wording.site(problem, stores.nodes[slot]),
            wording.in_scenario(problem, scenarios[worst], len(got) - 1),
        )
        message = (
            f"{name} gets {wording.units_of(problem, got[worst], product)} from plants{where}, "
            f"but needs {wording.number(due[worst])}."
        )
        share = float((np.abs(got - due) / np.maximum(got, due)).sum())
        yield Violation("supply", message, share, _missing_source(ledger, slot, product))


def _missing_source(ledger: Ledger, slot: int, product: int) -> str:
    problem, node = ledger.problem, ledger.stores.nodes[slot]
    makers, name = problem.plants.product_capacity[:, product] > 0, problem.products.ids[product]
    if not makers.any():
        return f"Raise {wording.product_capacity(problem, product)} of a plant above 0."
    if problem.lanes.closed[makers, store_of(problem, node)].all():
        return f"Open a lane to {wording.site(problem, node)} from a plant that makes {name}."
    return ""
