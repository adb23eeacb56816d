"""Views catch up with the state once per turn of the event loop, and only while they can be seen."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.state.signal import Signal


class Refresher(QObject):
    """Calls `refresh` after any of the signals, and after a change of theme."""

    def __init__(self, widget: QWidget, refresh: Callable[[], object], *signals: Signal[[]]) -> None:
        super().__init__(widget)
        self._refresh = refresh
        self._visible = widget.isVisible
        self._due = True
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self.flush)
        widget.installEventFilter(self)
        theme.changed.connect(self.request)
        for signal in signals:
            signal.connect(self.request)

    def request(self) -> None:
        self._due = True
        if self._visible():
            self._timer.start()

    def flush(self) -> None:
        if self._due:
            self._due = False
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self.flush()
        return False
