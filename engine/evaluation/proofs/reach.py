"""Lower bounds on the way from depots to customers and back.

Without the triangle inequality a way round by other customers may beat the direct link, so that is no bound.
"""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from engine.model.arrays import Floats, Ints
from engine.model.problem import Problem

MOST_FOR_PATHS = 1500  # customers; beyond that, only the first and last links of a way round are bounded
MOST_PATH_STEPS = 3e7
MOST_BOUNDED_LINKS = 2e5

Measure = Callable[[Ints, Ints], Floats]
Ways = tuple[Floats, Floats]  # there and back, each (customers, depots)


class Reach:
    """With `direct`, the plain links, infinite where closed: what a route with a single stop drives."""

    def __init__(self, problem: Problem, depots: Ints, direct: bool) -> None:
        self.problem, self.network, self.depots, self.direct = problem, problem.network, depots, direct
        self._paths = cache(self._all_ways)

    def km(self, customers: Ints) -> Ways:
        return self._ways(customers, None, 0.0)

    def minutes(self, customers: Ints, vehicle: int) -> Ways:
        vehicles = self.problem.vehicles
        return self._ways(customers, float(vehicles.speed[vehicle]), float(vehicles.service_factor[vehicle]))

    @cached_property
    def _stops(self) -> Ints:
        return np.flatnonzero(self.problem.has_demand.any(axis=0))

    def _is_metric(self, timed: bool) -> bool:
        network = self.network
        given = network.distances is not None or not np.isnan(network.links.distance).all()
        given_times = network.times is not None or not np.isnan(network.links.time).all()
        return network.rounding in ("none", "up") and not given and not (timed and given_times)

    def _measure(self, speed: float | None, closing: bool = True) -> Measure:
        """Kilometres without a speed, else minutes."""

        def measure(origin: Ints, destination: Ints) -> Floats:
            network = self.network
            value = network.distance(origin, destination) if speed is None else network.time(origin, destination, speed)
            barred = np.isnan(value) | (closing and network.closed(origin, destination))
            return np.where(barred, np.inf, value)

        return measure

    def _ways(self, customers: Ints, speed: float | None, service_factor: float) -> Ways:
        nodes = (self.problem.first_customer + customers)[:, None]
        metric = self._is_metric(speed is not None)
        if self.direct or (metric and not self.network.links.closed.any()):
            return self._measure(speed)(self.depots, nodes), self._measure(speed)(nodes, self.depots)
        if len(self._stops) <= MOST_FOR_PATHS:
            there, back = self._paths(speed, service_factor)
            return there[np.searchsorted(self._stops, customers)], back[np.searchsorted(self._stops, customers)]
        measure = self._measure(speed, closing=not metric)
        if metric:
            return measure(self.depots, nodes), measure(nodes, self.depots)
        return self._by_last_link(measure, nodes), self._by_last_link(lambda start, end: measure(end, start), nodes)

    def _all_ways(self, speed: float | None, service_factor: float) -> Ways:
        """Shortest paths, with the service at each stop on the way."""
        measure, nodes = self._measure(speed), self.problem.first_customer + self._stops
        links = measure(nodes[:, None], nodes)
        stay = self.problem.service_time[self._stops] * service_factor
        there, back = measure(self.depots[:, None], nodes), measure(nodes, self.depots[:, None])
        return _shortest(there, links + stay[:, None]).T, _shortest(back, links.T + stay[:, None]).T

    def _by_last_link(self, measure: Measure, nodes: Ints) -> Floats:
        """A way round ends with a link from another customer. Past a budget of links, nothing is bounded."""
        stops = self.problem.first_customer + self._stops
        last = np.zeros(nodes.shape)
        few = nodes[: int(MOST_BOUNDED_LINKS / len(stops))]
        last[: len(few), 0] = np.where(few == stops, np.inf, measure(stops, few)).min(axis=1)
        return np.minimum(measure(self.depots, nodes), last)


def _shortest(first: Floats, links: Floats) -> Floats:
    """Dijkstra from each row of first links at once; where that is too much work, from the nearest of them."""
    if len(first) > 1 and first.size * len(links) > MOST_PATH_STEPS:
        return np.broadcast_to(_shortest(first.min(axis=0, keepdims=True), links), first.shape)
    best, done, rows = first.copy(), np.zeros(first.shape), np.arange(len(first))
    for _ in links:
        nearest = (best + done).argmin(axis=1)
        done[rows, nearest] = np.inf
        np.minimum(best, best[rows, nearest, None] + links[nearest], out=best)
    return best
