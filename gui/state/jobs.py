"""Slow work on other threads, with its outcome handed back on the window's thread."""

import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from gui.state.signal import Signal

Result = TypeVar("Result")
Post = Callable[[Callable[[], object]], None]


class Jobs:
    """`post` may be called on any thread, and has the window's thread call what it is given."""

    def __init__(self, post: Post) -> None:
        self._post = post
        self._labels: dict[threading.Thread, str] = {}
        self._stops: dict[threading.Thread, threading.Event] = {}
        self._closed = False
        self.changed: Signal[[]] = Signal()

    @property
    def idle(self) -> bool:
        return not self._labels

    @property
    def labels(self) -> list[str]:
        """What the status bar says is going on."""
        return [label for label in self._labels.values() if label]

    def post(self, call: Callable[[], object]) -> None:
        self._post(lambda: None if self._closed else call())

    def start(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object] = lambda result: None,
        failed: Callable[[Exception], object] | None = None,
        *,
        label: str = "",
        stop: threading.Event | None = None,
    ) -> None:
        """Without `failed`, an exception counts as an unexpected error. Closing the window sets `stop`."""

        def run() -> None:
            try:
                result = work()
            except Exception as error:
                failure = error
                self.post(lambda: finish(failed or reraise, failure))
            else:
                self.post(lambda: finish(done, result))

        def finish(receiver: Callable[[Any], object], outcome: object) -> None:
            thread.join()
            del self._labels[thread], self._stops[thread]
            try:
                receiver(outcome)
            finally:
                self.changed.emit()

        # A compile cannot be interrupted, and must not keep a closed window's process alive.
        thread = threading.Thread(target=run, name=label or "job", daemon=True)
        self._labels[thread], self._stops[thread] = label, stop or threading.Event()
        thread.start()
        self.changed.emit()

    def close(self, patience: float) -> bool:
        """Stop all work and drop its outcomes. True if it has ended within `patience` seconds."""
        self._closed = True
        for stop in self._stops.values():
            stop.set()
        deadline = time.monotonic() + patience
        for thread in self._stops:
            thread.join(max(0.0, deadline - time.monotonic()))
        return not any(thread.is_alive() for thread in self._stops)


class Latest(Generic[Result]):
    """Work that is asked for again and again: one piece runs at a time, and only the newest is reported."""

    def __init__(self, jobs: Jobs, done: Callable[[Result], object], label: str = "") -> None:
        self._jobs, self._done, self._label = jobs, done, label
        self._wanted: Callable[[], Result] | None = None
        self._running = False

    def request(self, work: Callable[[], Result]) -> None:
        self._wanted = work
        if not self._running:
            self._running = True
            self._jobs.start(
                work,
                lambda result: self._finish(work, lambda: self._done(result)),
                lambda error: self._finish(work, lambda: reraise(error)),
                label=self._label,
            )

    def cancel(self) -> None:
        self._wanted = None

    def _finish(self, work: Callable[[], Result], report: Callable[[], object]) -> None:
        self._running = False
        if self._wanted is work:
            self._wanted = None
            report()
        elif self._wanted:
            self.request(self._wanted)


def reraise(error: Exception) -> None:
    raise error
