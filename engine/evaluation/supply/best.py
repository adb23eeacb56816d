"""The best supply under one weighting, by the cheapest means that is sure to find it."""

import hashlib
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from engine.evaluation.grouping import per_problem
from engine.evaluation.stores import Stores
from engine.evaluation.supply.direct import direct_plan
from engine.evaluation.supply.flows import Flows
from engine.evaluation.supply.quick import quick_plan
from engine.evaluation.supply.task import TOUCHED, Market, Plan, Task, tidy
from engine.evaluation.supply.trips import Effort, Trips
from engine.model.arrays import Floats
from engine.model.decisions import Shipment
from engine.model.problem import Problem

Shipments = tuple[Shipment, ...]

REMEMBERED_SHIPMENTS = 200_000


def has_choice(stores: Stores) -> bool:
    """Whether there is anything to ship."""
    problem = stores.problem
    can_be_short = bool((problem.depots.max_shortage[stores.depots] * stores.backed).any())
    return bool(stores.demand.any()) and (len(problem.plants) > 0 or can_be_short)


def best_plan(task: Task, prices: Floats, effort: Effort) -> Plan:
    direct, best = direct_plan(task, prices)
    if direct is not None and best:
        return direct
    market, flows = task.market, Flows(task)

    def better(first: Plan, second: Plan | None) -> Plan:
        return (
            second if second is not None and market.totals(second) @ prices < market.totals(first) @ prices else first
        )

    plan = better(quick_plan(flows, prices), direct)
    if market.has_trucks and not effort.spent:
        plan = better(plan, Trips(flows).best_plan(prices, effort, start=plan)[0])
    return plan


def tasks_with_effort(market: Market, effort: Effort) -> Iterator[tuple[Task, Effort]]:
    """Each scenario with its share of the time that is left. The share is generous, as most need far less."""
    deadline, count = time.monotonic() + effort.seconds, len(market.demand)
    for scenario in range(count):
        seconds = (deadline - time.monotonic()) / min(count - scenario, 4)
        yield Task(market, scenario), effort._replace(seconds=seconds)


def best_shipments(stores: Stores, weights: Mapping[str, float], effort: Effort) -> Shipments:
    def work() -> tuple[Shipments]:
        market = Market(stores)
        prices = market.prices(weights)
        plans = [best_plan(task, prices, share) for task, share in tasks_with_effort(market, effort)]
        return (tuple(row for scenario, plan in enumerate(plans) for row in market.shipments(scenario, plan)),)

    if not has_choice(stores):
        return ()
    return remembered(stores, [weights.get(name, 0.0) for name in TOUCHED], effort, work)[0]


class _Memory:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.answers: OrderedDict[bytes, tuple[Shipments, ...]] = OrderedDict()
        self.size = 0


@per_problem
def _memory(problem: Problem) -> _Memory:
    return _Memory()


def remembered(
    stores: Stores, question: object, effort: Effort, work: Callable[[], tuple[Shipments, ...]]
) -> tuple[Shipments, ...]:
    """Designs that ask the same of their depots share an answer.

    The effort is part of the question, so that an answer never depends on what was asked before.
    """
    digest = hashlib.blake2b(repr((question, effort.seconds, effort.nodes)).encode())
    for part in (stores.depots, stores.interval, stores.backup, tidy(stores.demand), tidy(stores.spread)):
        digest.update(np.ascontiguousarray(part).tobytes())
    key, memory = digest.digest(), _memory(stores.problem)
    with memory.lock:
        if key in memory.answers:
            memory.answers.move_to_end(key)
            return memory.answers[key]
    answer = work()
    with memory.lock:
        if key not in memory.answers and not (effort.stop and effort.stop.is_set()):
            memory.answers[key] = answer
            memory.size += 1 + sum(map(len, answer))
            while memory.size > REMEMBERED_SHIPMENTS and len(memory.answers) > 1:
                memory.size -= 1 + sum(map(len, memory.answers.popitem(last=False)[1]))
    return answer
