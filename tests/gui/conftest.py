"""Fixtures for tests of the window. They keep off the real home folder, and fail a test that leaks."""

import threading

import pytest
from engine.files.reader import load_book
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from engine.files.book import Book
from gui import file_dialogs, theme
from gui.dispatch import Dispatcher
from gui.state.document import check
from gui.state.workspace import Workspace

PATIENCE = 180_000  # milliseconds; the first search may have to compile


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPOTWISE_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def no_leaks(qapp):
    """Give each top-level widget to `qtbot.addWidget`."""
    theme.apply("light")
    threads, widgets = set(threading.enumerate()), set(QApplication.topLevelWidgets())
    yield
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not set(threading.enumerate()) - threads
    assert not [widget for widget in set(QApplication.topLevelWidgets()) - widgets if widget.isVisible()]


@pytest.fixture
def workspace(qtbot):
    workspace = Workspace(Dispatcher().post)
    yield workspace
    assert workspace.jobs.close(PATIENCE / 1000)


@pytest.fixture
def settle(qtbot, workspace):
    """Call it to wait until all background work has been done and reported."""
    return lambda: qtbot.waitUntil(lambda: workspace.jobs.idle, timeout=PATIENCE)


@pytest.fixture
def load(workspace, cases):
    """Call it with a Book or the name of a worked case to put that into the workspace. It returns the problem."""

    def load(source):
        workspace.reset(check(source if isinstance(source, Book) else load_book(cases / f"{source}.xlsx")))
        return workspace.document.problem

    return load


@pytest.fixture
def answer_path(monkeypatch):
    """Call it with what the planner picks in the file dialogs from now on; None cancels."""
    return lambda path: monkeypatch.setattr(file_dialogs, "_answer", lambda dialog: path)
