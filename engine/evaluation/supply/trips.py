"""Whole trips and one truck type per lane, added to the flows: the exact program."""

import math
from threading import Event
from typing import NamedTuple

import numpy as np

from engine.evaluation.freight import trips_for
from engine.evaluation.grouping import largest, sums
from engine.evaluation.milp import Entries
from engine.evaluation.supply.flows import Flows
from engine.evaluation.supply.task import TOUCHED, Plan
from engine.model.arrays import Floats, Ints

GAP = 1e-9
SAFE_SIDE = 1 - 1e-6


class Effort(NamedTuple):
    """How long HiGHS may branch."""

    seconds: float
    nodes: int | None = None
    stop: Event | None = None

    @property
    def spent(self) -> bool:
        return self.seconds <= 0 or (self.stop is not None and self.stop.is_set())


class Trips:
    """Takes over the model of `flows` after its first plan. `load`, `trips` and `chosen` are (lanes, trucks)."""

    def __init__(self, flows: Flows) -> None:
        self.flows, self.market, self.model = flows, flows.market, flows.model
        slots = len(flows.most)
        laden = np.flatnonzero(flows.weight[flows.product] > 0) if self.market.has_trucks else np.zeros(0, np.int64)
        lanes, lane_of = np.unique(flows.plant[laden] * slots + flows.slot[laden], return_inverse=True)
        self.plant, self.slot = np.divmod(lanes, slots)
        plant, slot, product = flows.plant[laden], flows.slot[laden], flows.product[laden]
        most = np.minimum(flows.most[slot, product], flows.product_capacity[plant, product])
        most = np.minimum(most, flows.capacity[plant] / flows.weight[product])
        most_load = np.minimum(sums(lane_of, most * flows.weight[product], lanes.shape), flows.capacity[self.plant])

        model, trip_load = self.model, self.market.trip_load[self.slot] / flows.load_unit
        self.most_trips = trips_for(most_load[:, None], trip_load)
        self.load = model.add_columns(np.zeros(trip_load.shape))
        self.trips = model.add_columns(0.0, upper=self.most_trips, integer=True)
        lane, option = np.arange(len(lanes))[:, None], np.arange(trip_load.size).reshape(trip_load.shape)
        none, each = np.zeros(len(lanes)), np.zeros(trip_load.shape)
        model.add_rows(none, none, [(lane_of, flows.flow[laden], flows.weight[product]), (lane, self.load, -1.0)])
        per_trip = np.minimum(trip_load, most_load[:, None])
        model.add_rows(-np.inf, each, [(option, self.load, 1.0), (option, self.trips, -per_trip)])
        self.chosen = self.trips[:0]
        if trip_load.shape[1] > 1:
            self.chosen = model.add_columns(each, upper=1.0, integer=True)
            model.add_rows(-np.inf, each, [(option, self.trips, 1.0), (option, self.chosen, -self.most_trips)])
            model.add_rows(-np.inf, none + 1, [(lane, self.chosen, 1.0)])
        if len(flows.weight) > 1:  # implied, but it tightens the relaxation: any product on a lane takes a trip
            row = np.arange(len(laden))
            entries: list[Entries] = [
                (row, flows.flow[laden], 1.0),
                (row[:, None], self.trips[lane_of], -most[:, None]),
            ]
            model.add_rows(-np.inf, np.zeros(len(laden)), entries)
        self._add_least_trips(laden, most)
        self._caps: dict[int, int] = {}
        model.set_options(presolve="on", mip_feasibility_tolerance=1e-7)

    def _add_least_trips(self, laden: Ints, most: Floats) -> None:
        """1.2 times the most that a trip can bring takes two trips. Branching is slow to find that out by itself."""
        flows, task = self.flows, self.flows.task
        need, trip_load = task.need.copy(), self.market.trip_load.max(axis=1)
        need[: len(task.most_short)] -= task.most_short
        cell = flows.slot[laden] * len(flows.weight) + flows.product[laden]
        per_plant = largest(cell, most, need.size).reshape(need.shape) * flows.unit
        plants = trips_for(need * SAFE_SIDE, np.where(per_plant > 0, per_plant, np.inf)).max(axis=1)
        brought = (need * (per_plant > 0)) @ self.market.weight
        least = np.maximum(plants, trips_for(brought * SAFE_SIDE, trip_load))
        self.model.add_rows(least, np.inf, [(self.slot[:, None], self.trips, 1.0)])

    def cap(self, objective: int, most: float, price: float) -> None:
        """Keep one of TOUCHED at or under `most`. `price` brings it to a size that suits the solver."""
        if objective not in self._caps:
            entries: list[Entries] = [(0, columns, rate[..., objective] * price) for columns, rate in self._rates()]
            self._caps[objective] = int(self.model.add_rows(-np.inf, np.inf, entries))
        self.model.set_row_bounds(self._caps[objective], -math.inf, most * price)

    def _rates(self) -> list[tuple[np.ndarray, Floats]]:
        flows, market, lanes = self.flows, self.market, (self.plant, self.slot)
        goods = market.unit_cost[flows.plant, flows.slot, flows.product, None] * np.eye(len(TOUCHED))[0]
        return [
            (flows.flow, goods * flows.unit[flows.product, None]),
            (flows.short, market.shortage_rate[flows.short_depot] * flows.unit[flows.short_product, None]),
            (self.load, market.load_rate[lanes] * flows.load_unit),
            (self.trips, market.trip_rate[lanes]),
        ]

    def best_plan(self, prices: Floats, effort: Effort, start: Plan | None = None) -> tuple[Plan | None, bool]:
        """The best plan found, and whether the search was complete."""
        for columns, rate in self._rates():
            self.model.set_costs(columns, rate @ prices)
        values = None if start is None else self._values(start)
        result = self.model.solve(effort.seconds, effort.stop, values, GAP, effort.nodes)
        if result.values is None:
            return None, result.infeasible
        # Branching takes 1.0000001 for a whole trip, so the quantities are solved again for the rounded trips.
        trips = np.round(result.values[self.trips])
        self.model.set_bounds(self.trips, trips, trips)
        exact = self.model.solve(relax=True).values
        self.model.set_bounds(self.trips, 0.0, self.most_trips)
        truck = np.zeros(self.market.allowed.shape[:2], np.int64)
        truck[self.plant, self.slot] = trips.argmax(axis=1)
        return Plan(*self.flows.quantities(result.values if exact is None else exact), truck), result.optimal

    def _values(self, plan: Plan) -> Floats:
        flows, market, lanes = self.flows, self.market, (self.plant, self.slot)
        values = np.array(self.model.highs.getLp().col_lower_)  # widened limits are fixed columns
        values[flows.flow] = (plan.flow / flows.unit)[flows.plant, flows.slot, flows.product]
        values[flows.short] = (plan.shortage / flows.unit)[flows.short_depot, flows.short_product]
        chosen = plan.truck[lanes][:, None] == np.arange(self.trips.shape[1])
        load = (plan.flow @ market.weight)[lanes][:, None] * chosen
        values[self.load], values[self.trips] = load / flows.load_unit, trips_for(load, market.trip_load[self.slot])
        if self.chosen.size:
            values[self.chosen] = chosen
        return values
