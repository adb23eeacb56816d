"""Finding the cheapest place for one visit."""

import math

from engine.search.kernels.bundle import step
from engine.search.kernels.chance import uniform
from engine.search.kernels.layout import FORBIDDEN, NONE, OVERLOAD, Search
from engine.search.kernels.place_prices import (
    added_excess,
    link_surcharge,
    price_cargo,
    price_consequences,
    price_depot,
    price_opening,
    shortfall_price,
)
from engine.search.kernels.roads import km_from, km_into

NEAR = 20


@step
def _depot_price(search: Search, customer: int, depot: int) -> float:
    """Worked out once per visit. A customer that is still in other scenarios stays with its depot."""
    if search.depot_tick[depot] != search.tick:
        search.depot_tick[depot] = search.tick
        own = search.plan.depot_of[customer]
        search.depot_price[depot] = (
            price_depot(search, customer, depot) if own == NONE else 0.0 if own == depot else math.inf
        )
    return search.depot_price[depot]


@step
def may_drive(search: Search, vehicle: int, depot: int) -> bool:
    home = search.model.vehicles[vehicle].depot
    return home == NONE or home == depot


@step
def is_spare(search: Search, vehicle: int, scenario: int) -> bool:
    return search.plan.fleet_used[scenario, vehicle] < search.model.vehicles[vehicle].count


@step
def _price_loading(search: Search, visit: int, route: int, vehicle: int) -> float:
    model = search.model
    beyond = (search.plan.routes[route].load - model.vehicles[vehicle].capacity) * model.per_load
    price = search.aim.price[OVERLOAD] * added_excess(beyond, model.load[visit] * model.per_load)
    return price + price_cargo(search, visit, route, vehicle) if model.cargo_count else price


@step
def _larger_vehicle(search: Search, visit: int, route: int, price: float) -> tuple[int, float]:
    """The spare type that takes the visit on board for less than `price`, else the route's own."""
    record, rates = search.plan.routes[route], search.aim.rates
    best, own = record.vehicle, rates[record.vehicle]
    for vehicle in range(search.model.vehicle_count):
        change = (
            max(rates[vehicle].fixed - own.fixed + (rates[vehicle].km - own.km) * record.km, 0.0) * search.upgrade_share
        )
        if (
            change < price
            and search.model.vehicles[vehicle].capacity >= record.load + search.model.load[visit]
            and is_spare(search, vehicle, record.scenario)
            and may_drive(search, vehicle, record.depot)
        ):
            change += price_cargo(search, visit, route, vehicle)
            if change < price:
                best, price = vehicle, change
    return best, price


@step
def _scan(search: Search, visit: int, after: int, places: int, vehicle: int, base: float) -> None:
    """Try some places in a row. Blinking, that is overlooking one now and then, varies what a greedy choice does."""
    model, aim, roads, visits = search.model, search.aim, search.model.roads, search.plan.visits
    node, rate, least = visits[visit].node, aim.rates[vehicle].km, search.place_price
    before = visits[after]
    for _ in range(places):
        onward = visits[before.next]
        km_in, km_out = km_into(roads, node, before.node), km_from(roads, node, onward.node)
        price = base + rate * (km_in + km_out - before.leg)
        if aim.prices_links:
            price += link_surcharge(search, vehicle, before.node, node, km_in)
            price += link_surcharge(search, vehicle, node, onward.node, km_out)
            if before.next != after:
                price -= link_surcharge(search, vehicle, before.node, onward.node, before.leg)
        if price < least:
            if model.walks_routes:
                price += price_consequences(search, visit, after, vehicle)
            if price < least and (least == math.inf or uniform(search) >= aim.blink_rate):
                least = price
                search.place_price, search.place_after, search.place_vehicle = price, after, vehicle
                search.place_depot = NONE
        after, before = before.next, onward


@step
def _try_route(search: Search, visit: int, customer: int, route: int, after: int, places: int) -> None:
    model, record = search.model, search.plan.routes[route]
    vehicle, base = record.vehicle, _price_loading(search, visit, route, record.vehicle)
    if base > 0 and model.vehicle_count > 1:
        vehicle, base = _larger_vehicle(search, visit, route, base)
    if model.walks_routes:
        base -= shortfall_price(search, record, vehicle, 0.0)
    if base < search.place_price and record.size:
        base += _depot_price(search, customer, record.depot)
        if base < search.place_price:
            _scan(search, visit, after, places, vehicle, base)


@step
def _try_routes(search: Search, visit: int, customer: int, scenario: int) -> None:
    """Routes with room come first, so that most full ones are ruled out by the price of overloading them."""
    model, plan = search.model, search.plan
    load, full = model.load[visit], 0
    for index in range(plan.route_count[scenario]):
        route = search.route_slots[scenario, index]
        record = plan.routes[route]
        if record.load + load <= record.capacity:
            _try_route(search, visit, customer, route, model.visit_count + route, record.size + 1)
        else:
            search.sequence[full] = route
            full += 1
    per_load = search.aim.price[OVERLOAD] * model.per_load if model.vehicle_count == 1 else 0.0
    for index in range(full):
        route = search.sequence[index]
        record = plan.routes[route]
        if per_load * min(record.load + load - record.capacity, load) < search.place_price:
            _try_route(search, visit, customer, route, model.visit_count + route, record.size + 1)


@step
def _try_nearby(search: Search, visit: int, customer: int, scenario: int) -> None:
    """In a large problem: beside the nearest customers, and at the depot ends of the routes just changed."""
    model, plan = search.model, search.plan
    for rank in range(1, min(NEAR, model.neighbour_count)):
        neighbour = plan.visits[scenario * model.customer_count + model.neighbours[customer, rank]]
        if neighbour.route != NONE:
            _try_route(search, visit, customer, neighbour.route, neighbour.previous, 2)
    for index in range(max(search.touched_route_count - NEAR, 0), search.touched_route_count):
        route = search.touched_routes[index]
        if plan.routes[route].scenario == scenario:
            _try_route(search, visit, customer, route, plan.visits[model.visit_count + route].previous, 2)


@step
def _try_new_routes(search: Search, visit: int, customer: int, scenario: int) -> None:
    model, plan, aim = search.model, search.plan, search.aim
    share = search.new_route_share
    route = search.route_slots[scenario, plan.route_count[scenario]]
    record, head = plan.routes[route], model.visit_count + route
    record.load, record.km = 0.0, 0.0
    for vehicle in range(model.vehicle_count):
        rate = aim.rates[vehicle]
        fixed = share * rate.fixed + (0.0 if is_spare(search, vehicle, scenario) else aim.price[FORBIDDEN])
        if search.new_route_vehicle != NONE and search.new_route_vehicle != vehicle:
            fixed += (1.0 - share) * rate.fixed
        if fixed >= search.place_price and plan.open_count >= model.min_depots:
            continue
        fixed += _price_loading(search, visit, route, vehicle)
        for index in range(aim.usable_count):
            depot = aim.usable[index]
            driving = rate.km * model.round_trip[customer, depot]
            opening = price_opening(search, depot)
            if fixed + opening + (0.0 if aim.prices_links else share * driving) >= search.place_price:
                continue
            if may_drive(search, vehicle, depot):
                base = fixed + opening + _depot_price(search, customer, depot) - (1.0 - share) * driving
                record.depot, least = depot, search.place_price
                ring = plan.visits[head]
                ring.node, ring.next, ring.previous, ring.leg = depot, head, head, 0.0
                _scan(search, visit, head, 1, vehicle, base)
                if search.place_price < least:
                    search.place_depot = depot


@step
def find_place(search: Search, customer: int, scenario: int, limit: float) -> bool:
    """Look for a place cheaper than the limit. `place_depot` is NONE unless it is on a new route."""
    visit = scenario * search.model.customer_count + customer
    search.tick += 1
    search.place_price = limit
    if search.model.active_count > search.aim.tune[2]:
        _try_nearby(search, visit, customer, scenario)
    else:
        _try_routes(search, visit, customer, scenario)
    _try_new_routes(search, visit, customer, scenario)
    return search.place_price < limit
