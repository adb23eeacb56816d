from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from gui.results import refresher
from gui.results.refresher import Refresher
from gui.state.signal import Signal


def test_slow_views_let_other_events_in_between(qtbot, monkeypatch):
    widget, changed, order, clock = QWidget(), Signal(), [], [1e9]
    qtbot.addWidget(widget)
    widget.show()
    monkeypatch.setattr(refresher, "time", type("Clock", (), {"perf_counter": lambda: clock[0]}))
    for name, value in (("slice_seconds", 0.01), ("_slice_began", 0.0), ("_last_ended", 0.0)):
        monkeypatch.setattr(Refresher, name, value)

    def pass_a_second(what):
        order.append(what)
        clock[0] += 1

    def slow_view():
        pass_a_second("view")
        QTimer.singleShot(0, lambda: pass_a_second("input"))

    for _ in range(2):
        Refresher(widget, slow_view, changed)
    changed.emit()
    qtbot.waitUntil(lambda: len(order) == 4)
    assert order == ["view", "input", "view", "input"]
