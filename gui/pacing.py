"""Keeps the window quick and safe while workers run Python beside it."""

import gc
import sys

from PySide6.QtCore import QTimer

from gui.results.refresher import Refresher
from gui.state.jobs import Jobs

TICK = 250  # milliseconds
TICKS_BETWEEN_FULL_COLLECTIONS = 240


class Pacing:
    def __init__(self, jobs: Jobs) -> None:
        # Many calls into Qt give up the interpreter lock, and by default each waits 5 ms to get it back.
        sys.setswitchinterval(0.0002)
        Refresher.slice_seconds = 0.006
        # The collector runs on whichever thread sets it off, and Qt objects must not be destroyed on a worker.
        gc.disable()
        self._jobs, self._ticks = jobs, 0
        self._timer = QTimer(interval=TICK)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def settle(self) -> None:
        """Call it once the libraries are loaded: they stay for good, so no later collection need walk them."""
        gc.freeze()

    def _collect(self) -> None:
        self._ticks += 1
        if self._ticks >= TICKS_BETWEEN_FULL_COLLECTIONS and self._jobs.idle:
            self._ticks = 0
            gc.collect()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
