"""Views catch up with the state once per turn of the event loop, and only while they can be seen."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.state.signal import Signal

BREATH = 8  # milliseconds


class Refresher(QObject):
    """Calls `refresh` after any of the signals, and after a change of theme."""

    # Once views have refreshed for this long, the others wait, so that input and painting get their turn in between.
    slice_seconds = math.inf
    _slice_began = _last_ended = -math.inf

    def __init__(self, widget: QWidget, refresh: Callable[[], object], *signals: Signal[[]]) -> None:
        super().__init__(widget)
        self._refresh = refresh
        self._visible = widget.isVisible
        self._due = True
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._take_turn)
        widget.installEventFilter(self)
        theme.changed.connect(self.request)
        for signal in signals:
            signal.connect(self.request)

    def request(self) -> None:
        self._due = True
        if self._visible():
            self._timer.start(0)

    def _take_turn(self) -> None:
        now = time.perf_counter()
        if now - Refresher._last_ended > BREATH / 2000:
            Refresher._slice_began = now
        if Refresher._last_ended - Refresher._slice_began > self.slice_seconds:
            self._timer.start(BREATH)
            return
        self.flush()
        Refresher._last_ended = time.perf_counter()

    def flush(self) -> None:
        if self._due:
            self._due = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.flush()
        return False
