"""The figures of shipments: lanes from plants, and planned shortages from backups."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.evaluation.grouping import sums
from engine.evaluation.stores import Stores
from engine.model.arrays import Bools, Floats, Ints
from engine.model.decisions import Shipment
from engine.model.problem import Problem

TRIP_TOLERANCE = 1e-9
NO_TRUCK = -1


def trips_for(load: Floats, capacity: Floats) -> Floats:
    return np.ceil(load / capacity - TRIP_TOLERANCE) + 0.0


class Haul(NamedTuple):
    """What trucks cost and burn on lanes: for each trip, and for each unit of load carried."""

    trip_cost: Floats
    load_cost: Floats
    trip_litres: Floats
    load_litres: Floats


def lane_km(problem: Problem, plant: Ints, store: Ints) -> Floats:
    """0 where no source gives it, which is only where nothing depends on it."""
    return np.nan_to_num(problem.network.distance(problem.first_plant + plant, problem.store_nodes[store]))


def haul(problem: Problem, plant: Ints, store: Ints, truck: Ints) -> Haul:
    """The arguments broadcast against each other."""
    trucks, km = problem.trucks, lane_km(problem, plant, store)
    given = problem.lanes.trip_cost[plant, store]
    return Haul(
        trip_cost=np.where(np.isnan(given), trucks.fixed_cost[truck] + 2 * km * trucks.cost_per_km[truck], given),
        load_cost=km * trucks.cost_per_load_km[truck],
        trip_litres=km / 100 * 2 * trucks.fuel_empty[truck],
        load_litres=km / 100 * (trucks.fuel_full - trucks.fuel_empty)[truck] / trucks.capacity[truck],
    )


def store_of(problem: Problem, node: ArrayLike) -> Ints:
    """The column of `Problem.lanes` for the node of a depot or backup."""
    nodes = np.asarray(node, np.int64)
    return np.where(nodes < problem.first_customer, nodes, nodes - problem.first_backup + len(problem.depots))


class Freight:
    """Arrays are per shipment unless a comment says else. One neither `on_lane` nor a `transfer` counts nowhere."""

    def __init__(self, problem: Problem, stores: Stores, shipments: Sequence[Shipment]) -> None:
        self.problem = problem
        rows = [(*row[:4], NO_TRUCK if row.truck is None else row.truck) for row in shipments]
        self.scenario, self.origin, self.destination, self.product, self.truck = (
            np.array(rows, np.int64).reshape(-1, 5).T
        )
        self.quantity = np.array([row.quantity for row in shipments], np.float64)
        self.slot = stores.slot[self.destination]
        self.trips, self.cost, self.litres, self.emissions = np.zeros((4, len(rows)))  # on lanes

        real = np.isfinite(self.quantity) & (self.quantity > 0)
        from_plant = (self.origin >= problem.first_plant) & (self.origin < problem.first_backup)
        to_store = (self.destination < problem.first_customer) | (self.destination >= problem.first_backup)
        self.on_lane = real & from_plant & to_store
        backup_node = np.full(len(stores.nodes) + 1, -1)  # per slot
        backup_node[np.flatnonzero(stores.backed)] = problem.first_backup + stores.backup[stores.backed]
        self.transfer = real & (self.origin == backup_node[self.slot])

        # Each is (scenarios, sites, products), over the open depots, the slots and the plants.
        self.shortage = self._quantities(self.transfer, self.slot, len(stores.depots))
        self.received = self._quantities(self.on_lane & (self.slot < len(stores.nodes)), self.slot, len(stores.nodes))
        self.made = self._quantities(self.on_lane, self.origin - problem.first_plant, len(problem.plants))
        if self.on_lane.any():
            self._carry(stores)

    def _quantities(self, rows: Bools, site: Ints, sites: int) -> Floats:
        scenarios, products = len(self.problem.scenarios), len(self.problem.products)
        cell = (self.scenario * sites + site) * products + self.product
        return sums(cell[rows], self.quantity[rows], (scenarios, sites, products))

    def _carry(self, stores: Stores) -> None:
        problem, rows = self.problem, np.flatnonzero(self.on_lane)
        plant, store = self.origin[rows] - problem.first_plant, store_of(problem, self.destination[rows])
        unit_cost = problem.lanes.unit_cost[plant, store, self.product[rows]] + problem.plants.unit_cost[plant]
        self.cost[rows] = self.quantity[rows] * unit_cost

        trucked = self.truck[rows] != NO_TRUCK
        if not len(problem.trucks) or not trucked.any():
            return
        rows, plant, store = rows[trucked], plant[trucked], store[trucked]
        truck = self.truck[rows]
        interval = np.concatenate([stores.interval, np.ones(len(stores.backups) + 1)])[self.slot[rows]]
        load = self.quantity[rows] * problem.products.weight[self.product[rows]]
        _, convoy = np.unique(self.lane[rows] * len(problem.trucks) + truck, return_inverse=True)
        total = np.bincount(convoy, load)[convoy]
        self.trips[rows] = trips_for(interval * total, problem.trucks.capacity[truck])
        own_trips = self.trips[rows] / interval * load / np.where(total > 0, total, 1.0)
        rates = haul(problem, plant, store, truck)
        self.cost[rows] += own_trips * rates.trip_cost + load * rates.load_cost
        self.litres[rows] = own_trips * rates.trip_litres + load * rates.load_litres
        self.emissions[rows] = self.litres[rows] * problem.trucks.co2_per_litre[truck]

    @property
    def lane(self) -> Ints:
        """A number that shipments share when they have the same ends and scenario."""
        nodes = len(self.problem.sites)
        return (self.scenario * nodes + self.origin) * nodes + self.destination
