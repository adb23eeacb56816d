"""What a design decides, by number. Which depot serves a customer follows from the routes."""

from dataclasses import dataclass
from typing import NamedTuple


class Route(NamedTuple):
    scenario: int
    depot: int
    vehicle: int
    stops: tuple[int, ...]  # customers, not nodes


class Policy(NamedTuple):
    """How a depot orders. A depot without one has an interval of 1 and no backup."""

    depot: int
    order_interval: int = 1
    backup: int | None = None


class Shipment(NamedTuple):
    """Units per round from a plant to a depot or backup, or from a backup to a depot (a planned shortage)."""

    scenario: int
    origin: int  # a node
    destination: int  # a node
    product: int
    quantity: float
    truck: int | None = None


@dataclass(frozen=True)
class Decisions:
    routes: tuple[Route, ...]
    policies: tuple[Policy, ...] = ()
    shipments: tuple[Shipment, ...] | None = None  # None: the evaluator chooses the cheapest
