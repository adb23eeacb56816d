"""A good supply from linear programs alone, which price whole trips by the load. Without trucks it is the best."""

import numpy as np

from engine.evaluation.supply.flows import Flows
from engine.evaluation.supply.task import Plan
from engine.model.arrays import Floats

SLOPE_ROUNDS = 4
MOST_CLOSINGS = 60


def quick_plan(flows: Flows, prices: Floats) -> Plan:
    market = flows.market
    if not market.has_trucks:
        return flows.plan_at(prices, np.zeros(market.allowed.shape[:2]))
    units = np.minimum(flows.most * flows.unit, market.product_capacity[:, None]) * market.allowed
    fullest = np.minimum(units @ market.weight, market.capacity[:, None])
    at_fullest = _mean_price(flows, prices, fullest, np.zeros(fullest.shape))
    return _with_fewer_lanes(flows, prices, _slope_scaled(flows, prices, at_fullest), at_fullest)


def _mean_price(flows: Flows, prices: Floats, load: Floats, otherwise: Floats) -> Floats:
    return np.divide((flows.market.hauling(load) @ prices).min(axis=2), load, out=otherwise.copy(), where=load > 0)


def _slope_scaled(flows: Flows, prices: Floats, load_price: Floats) -> Plan:
    """Each round prices a lane at what its last load really cost."""
    market, plans = flows.market, [flows.plan_at(prices, load_price)]
    while len(plans) < SLOPE_ROUNDS and not (len(plans) > 1 and np.array_equal(plans[-1].flow, plans[-2].flow)):
        load_price = _mean_price(flows, prices, plans[-1].flow @ market.weight, load_price)
        plans.append(flows.plan_at(prices, load_price))
    return min(plans, key=lambda plan: market.totals(plan) @ prices)


def _with_fewer_lanes(flows: Flows, prices: Floats, plan: Plan, at_fullest: Floats) -> Plan:
    """Try to do without each lane in turn, the emptiest first, while the other lanes' trips count as paid."""
    market = flows.market
    value, paid = market.totals(plan) @ prices, (market.load_rate @ prices).min(axis=2)
    tried = np.zeros(paid.shape, np.bool_)
    for _ in range(MOST_CLOSINGS):
        load = plan.flow @ market.weight
        used = load > 0
        waste = np.where(used & ~tried, _mean_price(flows, prices, load, at_fullest) - at_fullest, 0.0)
        lane = np.unravel_index(waste.argmax(), waste.shape)
        if waste[lane] <= 1e-9 * at_fullest[lane]:
            break
        tried[lane] = True
        load_price = np.where(used, paid, at_fullest)
        load_price[lane] = 100 * (waste[lane] + at_fullest[lane])
        other = flows.plan_at(prices, load_price)
        if (other_value := market.totals(other) @ prices) < value - 1e-9 * abs(value):
            plan, value = other, other_value
            tried[:] = False
    return plan
