"""What every algorithm is asked, so that the window, the command line and the studies treat them alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from threading import Event

from engine.model.decisions import Decisions
from engine.model.front import Front

DEFAULT_SECONDS = 30.0


@dataclass(frozen=True)
class Request:
    """A run ends at whichever of `time` and `iterations` comes first; with neither, at the algorithm's own budget."""

    objectives: tuple[str, ...]
    time: float | None = None  # seconds of search, compilation apart
    iterations: int | None = None
    seed: int = 1
    threads: int = 1
    start: tuple[Decisions, ...] = ()  # may break rules or leave customers out
    region: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # search here: natural (low, high)
    parameters: Mapping[str, float | str] = field(default_factory=dict)
    on_update: Callable[[Front], object] = lambda front: None  # called on the thread that runs the algorithm
    stop: Event = field(default_factory=Event)
