"""Supply without a solver, where that is provably best: each depot takes the cheapest offer and no plant runs out."""

import numpy as np

from engine.evaluation.supply.task import Market, Plan, Task
from engine.model.arrays import Floats, with_tolerance


def direct_plan(task: Task, prices: Floats) -> tuple[Plan | None, bool]:
    """A plan without planned shortage, if this way finds a feasible one, and whether it is known to be the best."""
    market, need = task.market, task.need
    no_shortage = np.zeros_like(task.most_short)
    unit = np.where(market.allowed, market.unit_cost * prices[0], np.inf)
    plants = np.arange(len(unit))[:, None, None]
    if len(unit) == 1:
        flow = need * market.allowed
        if not task.can_be_short:  # nothing else can be done, be it feasible or not
            return market.with_trucks(flow, no_shortage, prices), True
        best = False
    elif market.has_trucks:
        goods = (np.where(need > 0, unit, 0.0) * need).sum(axis=2)
        offers = goods + (market.hauling(need @ market.weight) @ prices).min(axis=2)
        flow = need * (plants == offers.argmin(axis=0)[:, None]) * market.allowed
        best = bool((offers.min(axis=0) <= _least_if_split(market, need, unit, prices) * (1 + 1e-12)).all())
    else:
        flow, best = need * (plants == unit.argmin(axis=0)) * market.allowed, True

    made = flow.sum(axis=1)
    if (
        (flow.sum(axis=0) < need).any()
        or (made > with_tolerance(market.product_capacity)).any()
        or (made @ market.weight > with_tolerance(market.capacity)).any()
        or (task.can_be_short and (task.least_short.any() or task.least_short_load.any()))
    ):
        return None, False
    return market.with_trucks(flow, no_shortage, prices), best and not task.can_be_short


def _least_if_split(market: Market, need: Floats, unit: Floats, prices: Floats) -> Floats:
    """For each slot, a lower bound on buying from two plants or more.

    Everything costs at least its best rate in full trucks. On top of that, each plant used either sends a truck that is
    not full or sells at its own, worse rate.
    """
    if (need[:, market.weight == 0] > 0).any():  # weightless goods travel without trucks
        return np.full(len(need), -np.inf)
    wanted = need > 0
    trip = market.trip_rate @ prices
    full_rate = trip / market.trip_load + market.load_rate @ prices  # (plants, slots, trucks), per load
    goods_rate = unit / np.where(market.weight > 0, market.weight, 1.0)
    best_rate = (goods_rate + full_rate.min(axis=2)[..., None]).min(axis=0)
    best_rate = np.where(wanted & np.isfinite(best_rate), best_rate, 0.0)
    markup = np.where(wanted, goods_rate - best_rate, np.inf).min(axis=2)[..., None] + full_rate
    fullest = np.clip((need @ market.weight)[:, None], 1e-300, market.trip_load)
    extra = np.minimum(trip, trip * (1 - fullest / market.trip_load) + fullest * markup)
    extra = np.where(np.isfinite(markup), extra, np.inf).min(axis=2)
    return (best_rate * need) @ market.weight + np.sort(extra, axis=0)[:2].sum(axis=0)
