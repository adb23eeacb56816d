"""The figures of routes, with all their links in one network look-up."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from engine.evaluation.grouping import sums
from engine.evaluation.schedule import Schedule, Trip, best_schedule
from engine.model.arrays import Floats
from engine.model.decisions import Route
from engine.model.problem import Problem


class Tours:
    """The routes that have stops, laid end to end. Each tour has one link more than it has stops.

    Arrays are per tour, unless their names begin with `stop_` or `link_`.
    """

    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self.problem = problem
        self.routes = routes
        rows = [(index, *route[:3], len(route.stops)) for index, route in enumerate(routes) if route.stops]
        self.index, self.scenario, self.depot, self.vehicle, self.size = np.array(rows, np.int64).reshape(-1, 5).T
        self._lay_out()
        self._load()
        self._drive()
        self._keep_time()
        vehicles = problem.vehicles
        wages = vehicles.cost_per_hour[self.vehicle] * (self.driving + self.service) / 60
        self.cost = vehicles.fixed_cost[self.vehicle] + self.travel_cost + wages  # without the penalty

    def __len__(self) -> int:
        return len(self.index)

    def _lay_out(self) -> None:
        numbers = np.arange(len(self))
        self.stop_customer = np.fromiter(chain.from_iterable(route.stops for route in self.routes), np.int64)
        self.stop_tour = np.repeat(numbers, self.size)
        self.stop_scenario = self.scenario[self.stop_tour]
        self.stop_link = np.arange(len(self.stop_tour)) + self.stop_tour  # the link that leads to it
        self.first_stop = np.cumsum(self.size) - self.size
        self.first_link = self.first_stop + numbers
        self.link_tour = np.repeat(numbers, self.size + 1)
        self.link_origin = self.depot[self.link_tour]
        self.link_destination = self.link_origin.copy()
        nodes = self.stop_customer + self.problem.first_customer
        self.link_destination[self.stop_link] = self.link_origin[self.stop_link + 1] = nodes

    def _load(self) -> None:
        products = self.problem.products
        self.stop_quantity = self.problem.customers.demand[self.stop_scenario, self.stop_customer]
        self.stop_load = self.problem.load[self.stop_scenario, self.stop_customer]
        self.quantity = sums(self.stop_tour, self.stop_quantity, (len(self),))
        self.load = self.quantity @ products.weight
        self.volume = self.quantity @ products.volume
        dropped = np.zeros(len(self.link_tour))
        dropped[self.stop_link + 1] = self.stop_load
        dropped = np.cumsum(dropped)
        self.link_on_board = dropped[self.first_link + self.size][self.link_tour] - dropped

    def _drive(self) -> None:
        network, vehicles = self.problem.network, self.problem.vehicles
        ends, vehicle = (self.link_origin, self.link_destination), self.vehicle[self.link_tour]
        km = network.distance(*ends)
        self.link_closed = np.isnan(km) | network.closed(*ends)
        self.link_km = _known(km)
        self.link_minutes = _known(network.time(*ends, vehicles.speed[vehicle]))
        self.link_risk = network.risk(*ends) * vehicles.risk_factor[vehicle]
        self.km = self._over_links(self.link_km)
        self.driving = self._over_links(self.link_minutes)
        self.travel_cost = self._over_links(_known(network.cost(*ends, vehicles.cost_per_km[vehicle])))
        self.total_risk = self._over_links(self.link_risk * self.link_km)
        self.worst_risk = np.maximum.reduceat(self.link_risk, self.first_link)
        empty, full = vehicles.fuel_empty[self.vehicle], vehicles.fuel_full[self.vehicle]
        laden_km = self._over_links(self.link_km * self.link_on_board) / vehicles.capacity[self.vehicle]
        self.litres = (empty * self.km + (full - empty) * laden_km) / 100
        self.emissions = self.litres * vehicles.co2_per_litre[self.vehicle]

    def _keep_time(self) -> None:
        """Only tours with a window, or with too little time, are scheduled here."""
        problem, customer = self.problem, self.stop_customer
        self.stop_service = (
            problem.service_time[customer] * problem.vehicles.service_factor[self.vehicle][self.stop_tour]
        )
        self.service = sums(self.stop_tour, self.stop_service, (len(self),))
        hours = problem.depots.closes[self.depot] - problem.depots.opens[self.depot]
        timed = self.driving + self.service > np.minimum(hours, problem.vehicles.max_duration[self.vehicle])
        timed[self.stop_tour[np.isfinite(problem.earliest[customer]) | np.isfinite(problem.latest[customer])]] = True
        self.penalty = np.zeros(len(self))
        self.least_duration = self.driving + self.service
        self.missed: dict[int, list[tuple[int, float]]] = {}  # by tour, as in Schedule
        if timed.any():
            tours = np.flatnonzero(timed).tolist()
            for tour, schedule in zip(tours, self.schedules(tours), strict=True):
                self.penalty[tour] = sum(schedule.penalties)
                self.least_duration[tour] = schedule.least_duration
                if schedule.missed:
                    self.missed[tour] = schedule.missed

    def schedules(self, tours: Iterable[int], least_waiting: bool = False) -> Iterator[Schedule]:
        problem, customer = self.problem, self.stop_customer
        minutes = self.link_minutes.copy()
        minutes[self.stop_link + 1] += self.stop_service
        legs = minutes.tolist()
        sides = (problem.earliest, problem.latest, problem.customers.early_penalty, problem.customers.late_penalty)
        earliest, latest, early, late = (side[customer].tolist() for side in sides)
        opens, closes = problem.depots.opens[self.depot].tolist(), problem.depots.closes[self.depot].tolist()
        longest = problem.vehicles.max_duration[self.vehicle].tolist()
        first, size = self.first_stop.tolist(), self.size.tolist()
        for tour in tours:
            stops = slice(first[tour], first[tour] + size[tour])
            trip = Trip(
                legs[stops.start + tour : stops.stop + tour + 1],
                earliest[stops],
                latest[stops],
                early[stops],
                late[stops],
                opens[tour],
                closes[tour],
                longest[tour],
            )
            yield best_schedule(trip, least_waiting)

    def _over_links(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first_link)


def _known(values: Floats) -> Floats:
    """A link that no source gives counts as closed, and as nothing in the figures."""
    return np.where(np.isnan(values), 0.0, values)
