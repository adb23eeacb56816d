"""What a visit would add to the score at a depot, in a vehicle, and between two stops.

These are quick estimates that guide insertion, per scenario and not weighted by its probability. Whether a step is
kept depends on the measured figures alone.
"""

import math
from typing import Any

from engine.search.kernels.bundle import step
from engine.search.kernels.figures import excess, outside
from engine.search.kernels.layout import (
    COST,
    FORBIDDEN,
    NONE,
    OFF_BALANCE,
    OFF_LENGTH,
    OVERLENGTH,
    OVERLOAD,
    OVERSTOCK,
    OVERTIME,
    PRICED,
    RISK_KM,
    TOO_RISKY,
    Search,
)
from engine.search.kernels.roads import km_from, km_into, link_cost, link_minutes, link_risk
from engine.search.kernels.schedule import merge, overtime, stop_segment


@step
def added_excess(over: float, amount: float) -> float:
    """How much more is in excess when `amount` comes on top of `over`."""
    return amount if over > 0 else excess(over + amount)


@step
def price_depot(search: Search, customer: int, depot: int) -> float:
    """Of serving a customer from a depot."""
    model, plan, aim = search.model, search.plan, search.aim
    record = model.customers[customer]
    if depot == search.shunned_depot or (record.pinned != NONE and record.pinned != depot):
        return math.inf
    over = 0.0
    for scenario in range(model.scenario_count):
        visit, stock = scenario * model.customer_count + customer, plan.stock[depot, scenario]
        over += added_excess((stock.load - stock.room) * model.per_load, max(model.load[visit], 0.0) * model.per_load)
        if model.tracks_products:
            for product in range(model.product_count):
                beyond = plan.stock_units[depot, scenario, product] - model.product_capacity[depot, product]
                unit = model.product_unit[product]
                over += added_excess(beyond / unit, model.demand[visit, product] / unit)
    price = aim.load_price[depot] * record.load
    if over > 0:
        price += aim.price[OVERSTOCK] * over / model.scenario_count
    if model.has_serving_cost:
        price += aim.price[COST] * model.serving_cost[customer, depot]
    return price


@step
def price_opening(search: Search, depot: int) -> float:
    """Of a depot's first customer."""
    model, plan, aim = search.model, search.plan, search.aim
    if plan.sites[depot].customers or model.depots[depot].forced:
        return 0.0
    price = aim.opening_price[depot] if aim.access[depot] == PRICED and depot != search.gifted_depot else 0.0
    if plan.open_count >= model.max_depots:
        return price + aim.price[FORBIDDEN]
    return price - aim.price[FORBIDDEN] if plan.open_count < model.min_depots else price


@step
def price_cargo(search: Search, visit: int, route: int, vehicle: int) -> float:
    """Of a visit's volume and single products on a route."""
    model = search.model
    over = 0.0
    for kind in range(model.cargo_count):
        beyond = search.plan.route_cargo[route, kind] - model.cargo_capacity[vehicle, kind]
        over += added_excess(beyond, model.cargo[visit, kind])
    return search.aim.price[OVERLOAD] * over


@step
def link_surcharge(search: Search, vehicle: int, origin: int, destination: int, km: float) -> float:
    """What a link costs beyond its length at the vehicle's rate."""
    model, aim, roads = search.model, search.aim, search.model.roads
    record = model.vehicles[vehicle]
    cost, minutes = km * record.cost_per_km, km * record.minutes_per_km
    price = aim.price[COST] * (link_cost(roads, origin, destination, cost) - cost)
    price += aim.rates[vehicle].minute * (link_minutes(roads, origin, destination, minutes) - minutes)
    if km >= roads.closed_km:
        price += aim.price[FORBIDDEN]
    if model.tracks_risk:
        risk = link_risk(roads, origin, destination) * record.risk_factor
        price += aim.price[RISK_KM] * risk * km + (aim.price[TOO_RISKY] if risk > aim.riskiest else 0.0)
    return price


@step
def shortfall_price(search: Search, route: Any, vehicle: int, added_km: float) -> float:
    """What the route and its depot pay for lying outside the aim's bands, once they are this much longer."""
    model, aim = search.model, search.aim
    price = 0.0
    if aim.bounds_length and (route.size or added_km > 0):
        band, km = aim.length_band[route.scenario, vehicle], route.km + added_km
        price += (
            aim.price[OFF_LENGTH] * model.per_km * outside(band, km) * (search.short_pull if km < band.low else 1.0)
        )
    if aim.balance_width < math.inf:
        band = aim.balance_band[route.scenario]
        cost = search.plan.stock[route.depot, route.scenario].link_cost + added_km * model.vehicles[vehicle].cost_per_km
        pull = search.short_pull if cost < band.low else 1.0
        price += aim.price[OFF_BALANCE] * model.per_link_cost * outside(band, cost) * pull
    return price


@step
def _price_timing(search: Search, visit: int, after: int, vehicle: Any, km_in: float, km_out: float) -> float:
    model, plan, roads = search.model, search.plan, search.model.roads
    before, node = plan.visits[after], plan.visits[visit].node
    customer = model.customers[node - model.depot_count]
    travel_in = link_minutes(roads, before.node, node, km_in * vehicle.minutes_per_km)
    travel_out = link_minutes(roads, node, plan.visits[before.next].node, km_out * vehicle.minutes_per_km)
    route, early, late = plan.routes[before.route], plan.stages[after], plan.stages[before.next]
    if route.size:
        so_far = (early.duration_before, early.warp_before, early.earliest_before, early.latest_before)
        onward = (late.duration_behind, late.warp_behind, late.earliest_behind, late.latest_behind)
        missed, ready, due = route.overtime, early.free_from, late.free_until
    else:
        depot = model.depots[route.depot]
        so_far = onward = (0.0, 0.0, depot.opens, depot.closes)
        missed, ready, due = 0.0, depot.opens, depot.closes
    price = 0.0
    if model.has_schedule:
        whole = merge(merge(so_far, travel_in, stop_segment(customer, vehicle)), travel_out, onward)
        added = excess(overtime(whole, vehicle) * model.per_minute) - excess(missed * model.per_minute)
        price += search.aim.price[OVERTIME] * added
    if model.has_soft_windows:
        if after < model.visit_count:
            ready += model.customers[before.node - model.depot_count].service * vehicle.service_factor
        first = max(ready + travel_in, customer.earliest)
        last = min(due - travel_out - customer.service * vehicle.service_factor, customer.latest)
        price += search.squeeze_price * max(first - last, 0.0)
    return price


@step
def price_consequences(search: Search, visit: int, after: int, vehicle: int) -> float:
    """All that a place costs beyond its links: fuel for the load, length, bands and windows."""
    model, plan, aim = search.model, search.plan, search.aim
    before, node = plan.visits[after], plan.visits[visit].node
    route, record = plan.routes[before.route], model.vehicles[vehicle]
    km_in, km_out = km_into(model.roads, node, before.node), km_from(model.roads, node, plan.visits[before.next].node)
    detour = km_in + km_out - before.leg
    stage = plan.stages[after]
    load_km = model.load[visit] * km_in
    if route.size:
        load_km += model.load[visit] * stage.km_before + stage.load_behind * detour
    price = aim.rates[vehicle].load_km * load_km
    price += aim.rates[vehicle].minute * model.customers[node - model.depot_count].service * record.service_factor
    beyond = (route.km - record.max_length) * model.per_km
    price += aim.price[OVERLENGTH] * added_excess(beyond, detour * model.per_km)
    price += shortfall_price(search, route, vehicle, detour)
    if model.has_schedule or model.has_soft_windows:
        price += _price_timing(search, visit, after, record, km_in, km_out)
    return price
