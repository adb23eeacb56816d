"""An error that nobody expected goes to a log file and a dialog, and the work carries on."""

import contextlib
import logging
import sys
import threading
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from engine.model.errors import InputError
from gui import dialogs
from gui.preferences import home
from gui.window.main_window import MainWindow


def log_path() -> Path:
    return home() / "depotwise.log"


def log(error: BaseException) -> bool:
    """The file is open only while it is written, so that several copies can share it."""
    with contextlib.suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        with contextlib.closing(RotatingFileHandler(log_path(), "a", 1_000_000, 1, "utf-8")) as handler:
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            trace = (type(error), error, error.__traceback__)
            handler.handle(logging.makeLogRecord({"msg": f"Python {sys.version}, {sys.platform}", "exc_info": trace}))
        return True
    return False


def report_errors_in(window: MainWindow) -> None:
    """An error that repeats, say at each repaint, is shown once."""
    seen: set[str] = set()

    def report(error: BaseException) -> None:
        if isinstance(error, InputError):
            dialogs.tell(window, "That cannot be done", str(error))
            return
        summary = f"{type(error).__name__}: {error}"[:400]
        logged = log(error)
        if summary in seen:
            window.workspace.status.emit(f"Something went wrong again. {summary}")
            return
        seen.add(summary)
        window.recovery.write()
        text = f"Your input and results are still here, and you can save them.\n\n{summary}"
        if logged:
            show = {"Open the log": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(log_path()))}
            dialogs.tell(window, "Something went wrong", f"{text}\n\nThe details are in {log_path()}", show)
        else:
            dialogs.tell(window, "Something went wrong", text)

    def hook(kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        window.workspace.jobs.post(lambda: report(error or kind()))

    sys.excepthook = hook
    threading.excepthook = lambda failure: hook(failure.exc_type, failure.exc_value, failure.exc_traceback)
