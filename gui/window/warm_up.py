"""Gets the solver ready from launch, and says so if that takes a while."""

from collections.abc import Callable
from importlib import import_module

from PySide6.QtCore import QObject, QTimer

from engine.algorithms import ALGORITHMS
from gui.state.workspace import Workspace
from gui.window.notices import Notices

NOTICE = (
    "Depotwise is preparing its solver for this computer. That happens once and takes about a minute. "
    "You can open and edit a workbook meanwhile; a search starts as soon as the solver is ready."
)
QUIET_TIME = 4000  # milliseconds: loading a solver that was compiled before is over by then
NEEDED_SOON = ("engine.files.reader", "gui.state.sessions", "engine.api")


class WarmUp(QObject):
    def __init__(self, workspace: Workspace, notices: Notices) -> None:
        super().__init__(notices)
        self._workspace, self._notices = workspace, notices
        self._asked: set[str] = set()
        self._pending = 0
        self._timer = QTimer(self, singleShot=True, interval=QUIET_TIME)
        self._timer.timeout.connect(lambda: notices.post("solver", "info", NOTICE))

    def begin(self, ready: Callable[[], object]) -> None:
        """`ready` is called each time that an algorithm has been loaded."""
        self._ready = ready
        self._workspace.runs.settings_changed.connect(self._prepare)
        self._prepare()

    def _prepare(self) -> None:
        name = self._workspace.runs.settings.algorithm
        if name not in self._asked:
            self._asked.add(name)
            self._pending += 1
            self._timer.start()
            self._workspace.jobs.start(lambda: _load(name), self._finish, self._finish, label="Preparing the solver")

    def _finish(self, error: Exception | None) -> None:
        self._pending -= 1
        if not self._pending:
            self._timer.stop()
            self._notices.withdraw("solver")
        self._ready()
        if error:
            raise error


def _load(algorithm: str) -> None:
    for module in NEEDED_SOON:
        import_module(module)
    ALGORITHMS[algorithm].warm_up()
