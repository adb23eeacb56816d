"""The choice of shipments for given routes and policies, as arrays. Scenarios do not affect each other here."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.evaluation.freight import haul, store_of, trips_for
from engine.evaluation.ledger import green_cost
from engine.evaluation.stores import Stores
from engine.model.arrays import Floats, Ints, with_tolerance
from engine.model.decisions import Shipment

# The objectives that shipments touch, in the order of the last axis of every rate.
TOUCHED = ("cost", "emissions", "green_cost")

TIE_BREAKS = np.array([1e-7, 1e-7, 1e-8])  # the most that each adds to a depot's price unasked, as a share of it
TYPICAL_PRICE = 1e5  # of supplying one depot; so large that ties break well above the tolerances of HiGHS


class Plan(NamedTuple):
    flow: Floats  # (plants, slots, products)
    shortage: Floats  # (open depots, products)
    truck: Ints  # (plants, slots)


def tidy(values: Floats) -> Floats:
    """To twelve significant digits: sums in any order then agree, and a planner reads 27.6, not 27.599999999999998."""
    scale = 10.0 ** np.minimum(11 - np.floor(np.log10(np.where(values > 0, values, 1.0))), 300)
    return np.round(values * scale) / scale


class Market:
    """What supply costs in any scenario. A missing Plants or Trucks sheet is one free plant or truck without limits."""

    def __init__(self, stores: Stores) -> None:
        self.stores, self.problem = stores, stores.problem
        self.weight = self.problem.products.weight
        self.interval = np.concatenate([stores.interval, np.ones(len(stores.backups))])  # (slots,)
        self.demand = tidy(stores.demand)
        safety, stockouts = stores.buffers(self.problem.lead_time)
        self.safety, self.stockouts = tidy(safety), tidy(stockouts)
        self._plants()
        self._trucks()
        self._shortages()

    def _plants(self) -> None:
        problem, plants, products = self.problem, self.problem.plants, len(self.weight)
        if len(plants):
            store = store_of(problem, self.stores.nodes)
            self.capacity, self.product_capacity = plants.capacity, plants.product_capacity
            self.unit_cost = problem.lanes.unit_cost[:, store] + plants.unit_cost[:, None, None]
            self.allowed = ~problem.lanes.closed[:, store, None] & (plants.product_capacity > 0)[:, None, :]
        else:
            self.capacity, self.product_capacity = np.full(1, np.inf), np.full((1, products), np.inf)
            self.unit_cost = np.zeros((1, len(self.interval), products))
            self.allowed = np.ones(self.unit_cost.shape, np.bool_)

    def _trucks(self) -> None:
        """`trip_rate` and `load_rate` are (plants, slots, trucks, TOUCHED), per round."""
        problem, trucks = self.problem, self.problem.trucks
        self.has_trucks = bool(len(problem.plants) and len(trucks))
        if not self.has_trucks:
            self.trip_load = np.full((len(self.interval), 1), np.inf)
            self.trip_rate = self.load_rate = np.zeros((*self.unit_cost.shape[:2], 1, len(TOUCHED)))
            return
        self.trip_load = trucks.capacity / self.interval[:, None]  # (slots, trucks): what one trip covers of a round
        store = store_of(problem, self.stores.nodes)[:, None]
        rates = haul(problem, np.arange(len(problem.plants))[:, None, None], store, np.arange(len(trucks)))
        trip_rate = self._rate(rates.trip_cost, rates.trip_litres, rates.trip_litres * trucks.co2_per_litre)
        self.trip_rate = trip_rate / self.interval[:, None, None]
        self.load_rate = self._rate(rates.load_cost, rates.load_litres, rates.load_litres * trucks.co2_per_litre)

    def _shortages(self) -> None:
        """`shortage_rate` is (open depots, TOUCHED): what a unit adds by coming from the backup, its lane apart."""
        problem, stores, depots, backups = self.problem, self.stores, self.problem.depots, self.problem.backups
        self.max_shortage = depots.max_shortage[stores.depots] * stores.backed
        holding = stores.backed_by @ backups.holding_cost[stores.backups] - depots.holding_cost[stores.depots] / 2
        cost = depots.shortage_cost[stores.depots] + stores.transfer_cost
        cost += holding * stores.interval / problem.settings.rounds_per_period
        self.shortage_rate = self._rate(cost, np.zeros_like(cost), stores.transfer_emissions)

    def _rate(self, cost: Floats, litres: Floats, emissions: Floats) -> Floats:
        return np.stack([cost, emissions, green_cost(self.problem, litres, emissions)], axis=-1)

    def hauling(self, load: Floats) -> Floats:
        """(plants, slots, trucks, TOUCHED) for the given load per round on each lane."""
        trips = trips_for(load[..., None], self.trip_load)
        return trips[..., None] * self.trip_rate + load[..., None, None] * self.load_rate

    def with_trucks(self, flow: Floats, shortage: Floats, prices: Floats) -> Plan:
        return Plan(flow, shortage, (self.hauling(flow @ self.weight) @ prices).argmin(axis=2))

    def totals(self, plan: Plan) -> Floats:
        """The part of each touched objective that depends on the plan."""
        hauled = np.take_along_axis(self.hauling(plan.flow @ self.weight), plan.truck[:, :, None, None], axis=2)
        totals = hauled.sum(axis=(0, 1, 2)) + plan.shortage.sum(axis=1) @ self.shortage_rate
        totals[0] += (plan.flow * self.unit_cost).sum()
        return totals

    def prices(self, weights: Mapping[str, float]) -> Floats:
        """The weights of the touched objectives (of cost, if none has one), scaled, with a trace of each for ties."""
        typical, most = np.where(self.sizes > 0, self.sizes, 1.0)
        asked = np.array([max(weights.get(name, 0.0), 0.0) for name in TOUCHED]) * (self.sizes[0] > 0)
        if not asked.any():
            asked[0] = 1.0
        return TYPICAL_PRICE * (asked / (asked @ typical) + TIE_BREAKS / most)

    @cached_property
    def sizes(self) -> Floats:
        """(2, TOUCHED): what supplying one depot typically comes to, and at most.

        Typical is a low quantile, because a lane that must not be used may be given a huge cost.
        """
        depots, demand = len(self.stores.depots), self.demand.max(axis=0)
        need = np.concatenate([demand, np.zeros((len(self.stores.backups), len(self.weight)))])
        lanes = self.hauling(need @ self.weight)
        lanes[..., 0] += (self.unit_cost * need).sum(axis=2)[..., None]
        shortages = np.abs(self.shortage_rate) * (self.max_shortage * demand.sum(axis=1))[:, None]
        options = np.concatenate([lanes[:, :depots].reshape(-1, len(TOUCHED)), shortages])
        positive = (np.sort(column[column > 0]) for column in options.T)
        return np.array([column[[len(column) // 4, -1]] if len(column) else np.zeros(2) for column in positive]).T

    def shipments(self, scenario: int, plan: Plan) -> Iterator[Shipment]:
        problem, nodes = self.problem, self.stores.nodes.tolist()
        if len(problem.plants):
            used = plan.flow > 0
            for (plant, slot, product), quantity in zip(
                np.argwhere(used).tolist(), plan.flow[used].tolist(), strict=True
            ):
                truck = int(plan.truck[plant, slot]) if self.has_trucks else None
                yield Shipment(scenario, problem.first_plant + plant, nodes[slot], product, quantity, truck)
        for slot, product in np.argwhere(plan.shortage > 0).tolist():
            backup = problem.first_backup + int(self.stores.backup[slot])
            yield Shipment(scenario, backup, nodes[slot], product, float(plan.shortage[slot, product]))


class Task:
    """One scenario's needs, and the limits that shipments can help to keep."""

    def __init__(self, market: Market, scenario: int) -> None:
        self.market, stores, problem = market, market.stores, market.problem
        demand, interval = market.demand[scenario], stores.interval[:, None]
        self.need = np.concatenate([demand, np.zeros((len(stores.backups), demand.shape[1]))])  # (slots, products)
        self.most_short = market.max_shortage[:, None] * demand
        self.can_be_short = bool(self.most_short.any())
        if not self.can_be_short:
            return
        # What a depot cannot hold it must take from its backup, whose reserve has room for only so much. Per round:
        stock = interval * demand + market.safety[scenario]
        self.least_short = _excess(stock, problem.depots.product_capacity[stores.depots]) / interval
        self.least_short_load = _excess(stock @ market.weight, problem.depots.capacity[stores.depots]) / stores.interval
        reserved = stores.at_backups(interval * market.stockouts[scenario]) @ market.weight
        self.reserve_room = np.maximum(problem.backups.capacity[stores.backups] - reserved, 0.0)


def _excess(values: Floats, limits: Floats) -> Floats:
    return np.where(values > with_tolerance(limits), values - limits, 0.0)
