"""How soon the window is up, how fast it redraws, and how long it stalls during a search.

Each figure is taken in a process of its own, beside a bare pyqtgraph window that does the least that the task needs.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.tables import Table

SIZE = (1366, 730)
SECONDS = 8
STARTS, PICKS = 3, 12


def run():
    rows = []
    for label, task, target in (
        ("Window up, from launch", ["start"], 2000),
        ("Select a design, 1,000 customers", ["select", "1000"], 100),
        ("Select a design, 10,000 customers", ["select", "10000"], 500),
        ("Longest stall in a run, 1,000 customers", ["stall", "1000"], 100),
    ):
        ours, peer = (_measure(window, task) for window in ("depotwise", "bare"))
        rows.append(
            [label, f"{ours:,.0f} ms", f"{peer:,.0f} ms", f"≤ {target:,} ms", "yes" if ours <= target else "no"]
        )
    method = (
        f"A {SIZE[0]} × {SIZE[1]} window on Qt's {_platform() or 'native'} platform. Start: the median of {STARTS} "
        f"launches, to the first paint. Select: the median of {PICKS} arrow keys on a `sustainable` problem, from the "
        f"key to the repainted front, figures and map. Stall: the longest gap of a 5 ms timer over {SECONDS} s of "
        "search with the results on show, compiled beforehand. "
        "The peer is one pyqtgraph plot of the same routes or points."
    )
    return [Table("The window", method, ["What", "Depotwise", "Bare pyqtgraph", "Target", "Met"], rows)]


def _platform():
    headless = sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    return os.environ.get("QT_QPA_PLATFORM", "offscreen" if headless else "")


def _measure(window, task):
    figures = []
    for _ in range(STARTS if task == ["start"] else 1):
        with tempfile.TemporaryDirectory() as home:
            command = [sys.executable, "-m", "tests.benchmarks.window", window, *task, str(time.time())]
            environment = {**os.environ, "QT_QPA_PLATFORM": _platform(), "DEPOTWISE_HOME": home}
            done = subprocess.run(
                command, env=environment, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, check=True
            )
            figures.append(1000 * json.loads(done.stdout.splitlines()[-1]))
    return statistics.median(figures)


def _child(kind, task, *numbers):
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    application = QApplication([])
    if kind == "bare":
        from pyqtgraph import PlotWidget as Window
    else:
        from gui.window.main_window import MainWindow as Window
    window = Window()
    window.resize(*SIZE)
    window.show()
    QTest.qWaitForWindowExposed(window)
    application.processEvents()
    if task == "start":
        return time.time() - float(numbers[-1])

    from tests.benchmarks import window_tasks

    return getattr(window_tasks, f"{task}_{kind}")(window, int(numbers[0]))


if __name__ == "__main__":
    print(_child(*sys.argv[1:]) if sys.argv[1:] else run()[0].markdown(), flush=True)
    os._exit(0)  # the window would ask about unsaved results
