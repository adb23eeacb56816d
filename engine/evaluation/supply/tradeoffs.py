"""The ways to supply one design of which none beats another."""

import time
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import combinations

import numpy as np

from engine.evaluation.stores import Stores
from engine.evaluation.supply.best import Shipments, best_plan, remembered, tasks_with_effort
from engine.evaluation.supply.flows import Flows
from engine.evaluation.supply.task import TOUCHED, Market, Plan, Task
from engine.evaluation.supply.trips import Effort, Trips
from engine.model.arrays import Floats, Ints

SAME = 1e-6  # of an objective's typical size


def efficient_shipments(stores: Stores, objectives: Sequence[str], most: int, effort: Effort) -> tuple[Shipments, ...]:
    """`objectives` are two or three of TOUCHED. Each scenario's options are combined with those of the ones before."""

    def work() -> tuple[Shipments, ...]:
        market = Market(stores)
        axes = [TOUCHED.index(name) for name in objectives]
        size = np.maximum(market.sizes[0], 1e-300)
        ends = {axis: market.prices({TOUCHED[axis]: 1.0}) for axis in axes}
        totals = np.zeros((1, len(axes)))
        ways: list[tuple[Plan, ...]] = [()]  # a plan for each scenario so far
        for scenario, (task, share) in enumerate(tasks_with_effort(market, effort)):
            plans = _options(task, ends, size, most, share)
            added = np.array([market.totals(plan) / size for plan in plans])[:, axes]
            totals = (totals[:, None] + market.problem.scenarios.probability[scenario] * added).reshape(-1, len(axes))
            kept = _spread_front(totals, most)
            totals, ways = totals[kept], [(*ways[index // len(plans)], plans[index % len(plans)]) for index in kept]
        return tuple(
            tuple(row for scenario, plan in enumerate(way) for row in market.shipments(scenario, plan)) for way in ways
        )

    return remembered(stores, (tuple(objectives), most), effort, work)


def _options(task: Task, ends: dict[int, Floats], size: Floats, most: int, effort: Effort) -> list[Plan]:
    """The best plan for each objective, then plans between each two of them."""
    deadline = time.monotonic() + effort.seconds
    share = effort._replace(seconds=effort.seconds / (len(ends) + 1))
    best = {axis: best_plan(task, prices, share) for axis, prices in ends.items()}
    plans = list(best.values())
    for first, second in combinations(ends, 2):
        left, right = (task.market.totals(best[axis]) / size for axis in (first, second))
        across, down = right[first] - left[first], left[second] - right[second]
        if min(across, down) <= SAME:
            continue
        even = {TOUCHED[first]: 1 / (across * size[first]), TOUCHED[second]: 1 / (down * size[second])}
        plans.append(best_plan(task, task.market.prices(even), effort._replace(seconds=0.0)))
        if not effort.spent:
            plans += _between(
                task, ends[first], second, size[second], (right[second], left[second]), most, effort, deadline
            )
    return plans


def _between(
    task: Task,
    prices: Floats,
    axis: int,
    size: float,
    span: tuple[float, float],
    most: int,
    effort: Effort,
    deadline: float,
) -> list[Plan]:
    """The best plans under caps on one objective. The widest stretch of it that is still unexplored is cut in two.

    Once a cut finds nothing new, the next is made just under the stretch's top, which empties it or finds a plan.
    """
    flows = Flows(task)
    flows.plan_at(prices, np.zeros(task.market.allowed.shape[:2]))  # widens the limits if it must
    trips = Trips(flows)
    plans: list[Plan] = []
    stretches = [(span[0] - span[1], *span, False)]
    while stretches and len(plans) < most:
        effort = effort._replace(seconds=deadline - time.monotonic())
        if effort.spent:
            break
        _, low, high, at_top = heappop(stretches)
        cap = high - 10 * SAME if at_top else (low + high) / 2
        trips.cap(axis, cap * size, price=1e3 / size)
        plan, _ = trips.best_plan(prices, effort)
        found = low if plan is None else min(task.market.totals(plan)[axis] / size, cap)
        is_new = plan is not None and found > low + SAME
        if plan is not None and is_new:
            plans.append(plan)
        for bottom, top in ((low, found), (cap, high)):
            if top - bottom > 20 * SAME:
                heappush(stretches, (bottom - top, bottom, top, not is_new))
    return plans


def _spread_front(points: Floats, most: int) -> Ints:
    """The non-dominated points, best in the first objective first; of too many, the extremes and the most isolated."""
    order = np.lexsort(points.T[::-1])
    kept: list[int] = []
    for index in order.tolist():
        if not (points[kept] <= points[index] + 1e-12).all(axis=1).any():
            kept.append(index)
    front = np.array(kept)
    if len(front) <= most:
        return front
    scaled = points[front] / np.maximum(np.ptp(points[front], axis=0), 1e-300)
    chosen = list(dict.fromkeys(scaled.argmin(axis=0).tolist()))
    while len(chosen) < most:
        chosen.append(int(np.abs(scaled[:, None] - scaled[chosen]).sum(axis=2).min(axis=1).argmax()))
    return front[sorted(chosen)]
