"""The linear part of supply: quantities on lanes and planned shortages, within every capacity."""

import numpy as np

from engine.evaluation.milp import Entries, Model
from engine.evaluation.supply.task import Plan, Task, tidy
from engine.model.arrays import Floats, Ints

CRUMB = 1e-9  # a share of a flow's upper bound that is the solver's noise


def _power_of_two(value: float) -> float:
    return float(2.0 ** np.round(np.log2(value))) if value > 0 else 1.0


class Flows:
    """A column for each usable (plant, slot, product), and one for each (depot, product) that may be short.

    Columns count in each product's `unit` and loads in `load_unit`, so that the solver's tolerances suit any workbook.
    """

    def __init__(self, task: Task) -> None:
        self.task, self.market = task, task.market
        market, stores = task.market, task.market.stores
        self.unit = np.array([_power_of_two(need / 256) for need in task.need.max(axis=0)])
        self.load_unit = _power_of_two((task.need @ market.weight).max(initial=0.0) / 256)
        self.weight = market.weight * self.unit / self.load_unit
        self.most = np.concatenate([task.need[: len(stores.depots)], stores.at_backups(task.most_short)]) / self.unit
        self.plant, self.slot, self.product = np.nonzero(market.allowed & (self.most > 0))
        self.short_depot, self.short_product = np.nonzero(task.most_short)
        self.capacity, self.product_capacity = market.capacity / self.load_unit, market.product_capacity / self.unit

        self.model = Model(presolve="off")
        self.flow = self.model.add_columns(0.0, upper=self.most[self.slot, self.product])
        self.short = self.model.add_columns(0.0, upper=(task.most_short / self.unit)[task.most_short > 0])
        self._elastic: list[tuple[Ints, float, Floats]] = []  # rows that may give way, their sign, and at what price
        self._add_balances()
        self._add_plant_limits()
        if task.can_be_short:
            self._add_stock_limits()

    def _add_balances(self) -> None:
        stores, need, products = self.market.stores, self.task.need / self.unit, len(self.weight)
        backup_slot = stores.slot[stores.problem.first_backup + stores.backup[self.short_depot]]
        entries: list[Entries] = [
            (self.slot * products + self.product, self.flow, 1.0),
            (self.short_depot * products + self.short_product, self.short, 1.0),
            (backup_slot * products + self.short_product, self.short, -1.0),
        ]
        rows = self.model.add_rows(need, need, entries)
        cut_off = (need > 0) & ~self.market.allowed.any(axis=0)
        self._elastic.append((rows[cut_off], 1.0, np.full(cut_off.sum(), 1e3)))

    def _add_plant_limits(self) -> None:
        self._load_rows = self._at_most(self.capacity, (self.plant, self.flow, self.weight[self.product]))
        self._unit_rows = self._at_most(
            self.product_capacity, (self.plant * len(self.weight) + self.product, self.flow, 1)
        )

    def _add_stock_limits(self) -> None:
        """Depot limits are cut to what a shortage can do; beyond that the routes are to blame."""
        task, stores, depot, product = self.task, self.market.stores, self.short_depot, self.short_product
        least = (np.minimum(task.least_short, task.most_short) / self.unit)[depot, product]
        least_load = np.minimum(task.least_short_load, task.most_short @ self.market.weight) / self.load_unit
        self._at_most(-least, (np.arange(len(depot)), self.short, -1.0))
        self._at_most(-least_load, (depot, self.short, -self.weight[product]))
        backup = np.searchsorted(stores.backups, stores.backup[depot])
        reserved = stores.interval[depot] * self.weight[product]
        self._at_most(task.reserve_room / self.load_unit, (backup, self.short, reserved))

    def _at_most(self, limits: Floats, entries: Entries) -> Ints:
        rows = self.model.add_rows(-np.inf, limits, [entries])
        finite = np.isfinite(limits)
        # Of equal ways to give, the largest limit goes first.
        self._elastic.append((rows[finite], -1.0, 1 + 1 / (1 + np.abs(limits[finite]))))
        return rows

    def _give_way(self) -> Floats:
        """Widen the limits by the least that lets the goods through, and return a solution that does."""
        rows = np.concatenate([rows for rows, _, _ in self._elastic])
        signs = np.concatenate([np.full(len(rows), sign) for rows, sign, _ in self._elastic])
        penalty = np.concatenate([penalty for _, _, penalty in self._elastic])
        self.model.set_costs(np.concatenate([self.flow, self.short]), 0.0)
        slack = self.model.add_columns(penalty, entries=[(rows, np.arange(len(rows)), signs)])
        values = self.model.solve().values
        if values is None:
            raise ArithmeticError("HiGHS failed on the supply of this design: its figures differ too much in size.")
        widened = np.zeros(self.model.highs.getNumRow())
        widened[rows] = np.maximum(values[slack], 0.0)
        self.model.set_bounds(slack, widened[rows], widened[rows])
        self.model.set_costs(slack, 0.0)
        self.capacity = self.capacity + widened[self._load_rows]
        self.product_capacity = self.product_capacity + widened[self._unit_rows]
        return values

    def _set_prices(self, prices: Floats, load_price: Floats) -> None:
        market = self.market
        price = market.unit_cost[self.plant, self.slot, self.product] * prices[0]
        price += load_price[self.plant, self.slot] * market.weight[self.product]
        self.model.set_costs(self.flow, price * self.unit[self.product])
        self.model.set_costs(
            self.short, market.shortage_rate[self.short_depot] @ prices * self.unit[self.short_product]
        )

    def plan_at(self, prices: Floats, load_price: Floats) -> Plan:
        """The best plan if trucks cost `load_price` per load on each lane; where none is feasible, the closest."""
        self._set_prices(prices, load_price)
        values = self.model.solve().values
        if values is None:
            closest = self._give_way()
            self._set_prices(prices, load_price)
            cheaper = self.model.solve().values  # with no room to spare, rounding may make this one fail
            values = closest if cheaper is None else cheaper
        return self.market.with_trucks(*self.quantities(values), prices)

    def quantities(self, values: Floats) -> tuple[Floats, Floats]:
        """A solution's flows and shortages, without the solver's noise."""
        task, short = self.task, (self.short_depot, self.short_product)
        flow, shortage = np.zeros(self.market.allowed.shape), np.zeros_like(task.most_short)
        carried = values[self.flow]
        flow[self.plant, self.slot, self.product] = carried * (carried > CRUMB * self.most[self.slot, self.product])
        shortage[short] = values[self.short] * self.unit[self.short_product]
        shortage = np.minimum(shortage * (shortage > CRUMB * task.most_short), task.most_short)
        return tidy(np.abs(flow) * self.unit), tidy(np.abs(shortage))
