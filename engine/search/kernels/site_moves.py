"""Changes above the routes: which depots open, how they order, and whom they order from."""

from engine.search.kernels.chance import below, uniform
from engine.search.kernels.edits import touch_depot
from engine.search.kernels.layout import NONE, PRICED, SHORTAGE_LEVELS, Search
from engine.search.kernels.ruin import empty_depot
from engine.search.kernels.steps import step

MOST_DISPLACED = 30  # customers; one greedy pass cannot place more well enough for the step to be kept


@step
def _busy_depot(search: Search) -> int:
    """The depot of a random customer, else any usable one."""
    aim = search.aim
    depot = search.plan.depot_of[aim.zone[below(search, aim.zone_size)]]
    return depot if depot != NONE and uniform(search) < 0.9 else aim.usable[below(search, aim.usable_count)]


@step
def change_depots(search: Search) -> None:
    """Close a depot, let the coming insertion open one for free, or both."""
    model, plan, aim = search.model, search.plan, search.aim
    whim = uniform(search)
    leaving, coming = _busy_depot(search), aim.usable[below(search, aim.usable_count)]
    if whim < 0.7 and plan.sites[coming].customers == 0:
        search.gifted_depot, search.seed_customer = coming, model.depots[coming].nearest
    if whim > 0.3 and aim.access[leaving] == PRICED and 0 < plan.sites[leaving].customers <= MOST_DISPLACED:
        search.shunned_depot = leaving
        empty_depot(search, leaving)


@step
def change_policy(search: Search) -> None:
    model, plan = search.model, search.plan
    depot = _busy_depot(search)
    if not model.depots[depot].keeps_stock:
        return
    site, whim = plan.sites[depot], uniform(search)
    touch_depot(search, depot)
    search.network_touched = True
    if whim < 0.45 or model.backup_count == 0:
        nearby = min(max(site.order_interval + 2 * below(search, 2) - 1, 1), model.max_order_interval)
        site.order_interval = nearby if uniform(search) < 0.7 else 1 + below(search, model.max_order_interval)
    if whim > 0.35 and model.backup_count:
        backup, former = below(search, model.backup_count + 1) - 1, site.backup
        if whim < 0.55 or former == NONE:
            site.shortage_level = min(max(below(search, 2 * SHORTAGE_LEVELS) - 6, 0), SHORTAGE_LEVELS)
        if whim >= 0.5 and (backup == NONE or not model.backups[backup].closed):
            site.backup = backup
            if whim > 0.85:  # a backup's fixed cost is won or saved only when all its depots move
                for other in range(model.depot_count):
                    if model.depots[other].keeps_stock and plan.sites[other].backup == former:
                        plan.sites[other].backup = backup
                        touch_depot(search, other)


@step
def _trade_suppliers(search: Search, store: int, first: int, second: int) -> None:
    suppliers = search.plan.suppliers[store]
    for turn in range(search.model.plant_count):
        if suppliers[turn] == first or suppliers[turn] == second:
            suppliers[turn] = first + second - suppliers[turn]


@step
def change_suppliers(search: Search) -> None:
    """Let two plants trade places in one store's order, or in two stores' orders."""
    model = search.model
    store = _busy_depot(search)
    if model.backup_count and uniform(search) < 0.1:
        store = model.depot_count + below(search, model.backup_count)
    suppliers, partner = search.plan.suppliers[store], _busy_depot(search)
    search.traded_store, search.traded_partner = store, partner if partner != store and uniform(search) < 0.5 else NONE
    search.traded_first = suppliers[int(uniform(search) ** 3 * model.plant_count)]
    search.traded_second = suppliers[int(uniform(search) ** 2 * model.plant_count)]
    trade_suppliers(search)
    search.network_touched = True


@step
def trade_suppliers(search: Search) -> None:
    """Carry out the trade that was chosen. Doing so again undoes it."""
    _trade_suppliers(search, search.traded_store, search.traded_first, search.traded_second)
    if search.traded_partner != NONE:
        _trade_suppliers(search, search.traded_partner, search.traded_first, search.traded_second)
