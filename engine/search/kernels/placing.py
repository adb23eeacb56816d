"""Finding the cheapest place for one visit."""

import math
from typing import Any

from engine.search.kernels.chance import below, uniform
from engine.search.kernels.layout import FORBIDDEN, NONE, OVERLOAD, OVERSTOCK, Search
from engine.search.kernels.place_prices import (
    added_excess,
    price_cargo,
    price_consequences,
    price_depot,
    price_links,
    price_opening,
    price_squeeze,
    price_timing,
)
from engine.search.kernels.roads import km_from, km_into
from engine.search.kernels.steps import inlined_step, outlined_step, step

# How many of a customer's neighbours lead to: the routes to try whole, the places to try, and those on full routes.
NEAR_ROUTES, NEAR, NEAR_FULL = 16, 13, 4
ALL_ENDS_UP_TO, MOST_ENDS = 15, 64  # routes that are tried next to their depot
LONG_ROUTE = 30  # stops; too many to try them all


@inlined_step
def _depot_price(search: Search, customer: int, depot: int) -> float:
    """Worked out once per visit. A customer that is still in other scenarios stays with its depot."""
    model = search.model
    if model.plain_depots:
        stock = search.plan.stock[depot, 0]
        over = added_excess((stock.load - stock.room) * model.per_load, model.load[customer] * model.per_load)
        return math.inf if depot == search.shunned_depot else search.aim.price[OVERSTOCK] * over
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


@inlined_step
def _price_loading(search: Search, visit: int, route: int, vehicle: int) -> float:
    model = search.model
    beyond = (search.plan.routes[route].load - model.vehicles[vehicle].capacity) * model.per_load
    price = search.aim.price[OVERLOAD] * added_excess(beyond, model.load[visit] * model.per_load)
    return price + price_cargo(search, visit, route, vehicle) if model.cargo_count else price


@outlined_step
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


@inlined_step
def _boarding(search: Search, visit: int, route: int) -> Any:
    """What it costs to take the visit on board, and in which vehicle. Worked out once per visit."""
    boarding = search.boardings[route]
    if boarding.tick != search.tick:
        vehicle = search.plan.routes[route].vehicle
        price = _price_loading(search, visit, route, vehicle)
        if search.model.vehicle_count > 1 and price > 0:
            vehicle, price = _larger_vehicle(search, visit, route, price)
        boarding.tick, boarding.vehicle, boarding.price = search.tick, vehicle, price
    return boarding


@inlined_step
def _blink(search: Search, places: int) -> int:
    """Which of some places to overlook, if any. It varies what a greedy choice does."""
    blinked = search.until_blink
    search.until_blink -= places
    if search.until_blink < 0:
        search.until_blink = int(2 * uniform(search) / search.aim.blink_rate)
    return blinked


@inlined_step
def _offer(search: Search, price: float, after: int, vehicle: int, new_route_from: int) -> None:
    if price < search.place_price:
        search.place_price, search.place_after, search.place_vehicle = price, after, vehicle
        search.place_depot = new_route_from


@inlined_step
def _list_route(search: Search, count: int, route: int, load: float) -> int:
    record, head = search.plan.routes[max(route, 0)], search.model.visit_count + max(route, 0)
    fresh = (route != NONE) & (record.load + load <= record.capacity) & (record.size > 0)
    fresh &= search.visit_tick[head] != search.tick
    search.visit_tick[head], search.sequence[count] = search.tick if fresh else search.visit_tick[head], route
    return count + fresh


@outlined_step
def _try_routes_with_room(search: Search, visit: int) -> None:
    """In a plain problem, every place on those that pass nearby. The inner loops have no branch to mispredict."""
    model, plan, roads, visits = search.model, search.plan, search.model.roads, search.plan.visits
    node, load, count = visits[visit].node, model.load[visit], 0
    if search.looks_everywhere:
        for index in range(plan.route_count[0]):
            route = search.sequence[count] = search.route_slots[0, index]
            count += (plan.routes[route].load + load <= plan.routes[route].capacity) & (plan.routes[route].size > 0)
    else:
        for index in range(max(search.touched_route_count - MOST_ENDS, 0), search.touched_route_count):
            count = _list_route(search, count, search.touched_routes[index], load)
        for rank in range(1, min(NEAR_ROUTES, model.neighbour_count)):
            count = _list_route(search, count, visits[model.neighbours[visit, rank]].route, load)
    for index in range(count):
        record, after = plan.routes[search.sequence[index]], model.visit_count + search.sequence[index]
        base = _depot_price(search, visit, record.depot)
        if base < search.place_price:
            best, least, blinked = after, math.inf, _blink(search, record.size + 1)
            for place in range(record.size + 1):
                before = visits[after]
                detour = km_into(roads, node, before.node) + km_from(roads, node, visits[before.next].node) - before.leg
                detour += math.inf if place == blinked else 0.0
                best, least = after if detour < least else best, detour if detour < least else least
                after = before.next
            _offer(search, base + search.aim.rates[record.vehicle].km * least, best, record.vehicle, NONE)


@inlined_step
def _list_place(search: Search, count: int, after: int, wanted: bool) -> int:
    search.places[count].after = after
    fresh = wanted & (search.visit_tick[after] != search.tick)
    search.visit_tick[after] = search.tick if fresh else search.visit_tick[after]
    return count + fresh


@inlined_step
def _list_places(search: Search, visit: int, customer: int, nearest: int, most_overload: float, ends: bool) -> int:
    """Beside the nearest customers and, if asked, next to the depot on some routes. Return their number."""
    model, plan, count = search.model, search.plan, 0
    fullest = most_overload - model.load[visit]
    for rank in range(1, min(nearest + 1, model.neighbour_count)):
        neighbour = visit - customer + model.neighbours[customer, rank]
        record = plan.routes[max(plan.visits[neighbour].route, 0)]
        wanted = (plan.visits[neighbour].route != NONE) & (record.load - record.capacity <= fullest)
        count = _list_place(search, count, neighbour, wanted)
        count = _list_place(search, count, plan.visits[neighbour].previous, wanted)
    if ends:
        scenario = (visit - customer) // model.customer_count if model.scenario_count > 1 else 0
        few = plan.route_count[scenario] <= ALL_ENDS_UP_TO
        routes = search.route_slots[scenario] if few else search.touched_routes
        last = plan.route_count[scenario] if few else search.touched_route_count
        for index in range(max(last - MOST_ENDS, 0), last):
            record, head = plan.routes[routes[index]], model.visit_count + routes[index]
            wanted = (record.size > 0) & (record.scenario == scenario) & (record.load - record.capacity <= fullest)
            count = _list_place(search, count, head, wanted)
            count = _list_place(search, count, plan.visits[head].previous, wanted)
    return count


@outlined_step
def _price_place(search: Search, visit: int, after: int, vehicle: int) -> float:
    """All but what the depot and the loading cost."""
    model, visits = search.model, search.plan.visits
    node, before = visits[visit].node, visits[after]
    km_in, km_out = km_into(model.roads, node, before.node), km_from(model.roads, node, visits[before.next].node)
    price = price_links(search, visit, after, vehicle, km_in, km_out)
    if model.walks_routes:
        price += price_consequences(search, visit, after, vehicle, km_in, km_out)
    if model.has_schedule or model.has_soft_windows:
        price += price_timing(search, visit, after, model.vehicles[vehicle], km_in, km_out)
    return price


@inlined_step
def _least_price(search: Search, visit: int, customer: int, after: int) -> float:
    """Quick, and hardly ever above the price of the place."""
    model, aim, visits = search.model, search.aim, search.plan.visits
    node, before = visits[visit].node, visits[after]
    route = search.plan.routes[before.route]
    km_in, km_out = km_into(model.roads, node, before.node), km_from(model.roads, node, visits[before.next].node)
    price = _depot_price(search, customer, route.depot) + price_links(
        search, visit, after, route.vehicle, km_in, km_out
    )
    if model.vehicle_count > 1 or model.cargo_count:
        price += _boarding(search, visit, before.route).price
    else:
        overload = min(max(route.load + model.load[visit] - route.capacity, 0.0), model.load[visit])
        price += aim.price[OVERLOAD] * model.per_load * overload
    if model.walks_routes:
        price += price_consequences(search, visit, after, route.vehicle, km_in, km_out)
    if model.has_schedule or model.has_soft_windows:
        price += price_squeeze(search, visit, after, model.vehicles[route.vehicle], km_in, km_out)
    return price


@outlined_step
def _try_nearby(search: Search, visit: int, customer: int, nearest: int, ends: bool) -> None:
    """Bound the price of each place, then work it out for the most promising until none can win."""
    model, places = search.model, search.places
    affordable = search.place_price / (search.aim.price[OVERLOAD] * model.per_load)
    limited = model.vehicle_count == 1 and affordable < model.load[visit]
    count = _list_places(search, visit, customer, nearest, max(affordable, 0.0) if limited else math.inf, ends)
    for index in range(count):
        places[index].least = _least_price(search, visit, customer, places[index].after)
    for _ in range(count):
        best, least = 0, math.inf
        for index in range(count):
            best, least = index if places[index].least < least else best, min(least, places[index].least)
        if least >= search.place_price:
            return
        places[best].least, after = math.inf, places[best].after
        if uniform(search) < search.aim.blink_rate:
            continue
        route = search.plan.visits[after].route
        boarding = _boarding(search, visit, route)
        price = boarding.price + _depot_price(search, customer, search.plan.routes[route].depot)
        _offer(search, price + _price_place(search, visit, after, boarding.vehicle), after, boarding.vehicle, NONE)


@outlined_step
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
            least = fixed + (0.0 if model.roads.has_cost or model.roads.has_minutes else share * driving)
            if least >= search.place_price and plan.open_count >= model.min_depots:
                continue
            opening = price_opening(search, depot)
            if least + opening >= search.place_price or not may_drive(search, vehicle, depot):
                continue
            opening += _depot_price(search, customer, depot)
            if least + opening < search.place_price:
                base = fixed + opening - (1.0 - share) * driving
                record.depot = depot
                ring = plan.visits[head]
                ring.node, ring.next, ring.previous, ring.leg = depot, head, head, 0.0
                if search.place_price == math.inf or uniform(search) >= aim.blink_rate:
                    _offer(search, base + _price_place(search, visit, head, vehicle), head, vehicle, depot)


@outlined_step
def _take_any_place(search: Search, customer: int, scenario: int) -> bool:
    """At random: the best balanced designs of a small problem are ones that no greedy choice leads to."""
    model, plan = search.model, search.plan
    index = below(search, plan.route_count[scenario] + 1)
    route = search.route_slots[scenario, index]
    after, depot, vehicle = model.visit_count + route, plan.routes[route].depot, plan.routes[route].vehicle
    for _ in range(below(search, plan.routes[route].size + 1)):
        after = plan.visits[after].next
    is_new = plan.routes[route].size == 0
    if is_new:
        depot, vehicle = search.aim.usable[below(search, search.aim.usable_count)], below(search, model.vehicle_count)
    search.place_after, search.place_vehicle, search.place_depot = after, vehicle, depot if is_new else NONE
    fits = (
        plan.routes[route].load + model.load[scenario * model.customer_count + customer]
        <= model.vehicles[vehicle].capacity
    )
    return (fits or is_new) and may_drive(search, vehicle, depot) and _depot_price(search, customer, depot) < math.inf


@step
def find_place(search: Search, customer: int, scenario: int, limit: float) -> bool:
    """Look for a place cheaper than the limit. `place_depot` is NONE unless it is on a new route."""
    visit = scenario * search.model.customer_count + customer
    search.tick += 1
    if (
        search.aim.whim_rate > 0
        and uniform(search) < search.aim.whim_rate
        and _take_any_place(search, customer, scenario)
    ):
        return True
    search.place_price = limit
    model, routes = search.model, search.plan.route_count[scenario]
    if model.plain_routes and model.active_count <= LONG_ROUTE * (routes + 2):
        _try_routes_with_room(search, visit)
        _try_new_routes(search, visit, customer, scenario)
        if search.overloads:
            search.tick += 1
            _try_nearby(search, visit, customer, NEAR_FULL, False)
    else:
        _try_nearby(search, visit, customer, NEAR, True)
        _try_new_routes(search, visit, customer, scenario)
    if search.place_price >= search.aim.price[FORBIDDEN] and limit == math.inf:
        search.tick += 1
        _try_nearby(search, visit, customer, model.neighbour_count, True)
    return search.place_price < limit
