"""Actions and buttons, made in one line."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QPushButton, QToolButton, QWidget

from gui import theme
from gui.style_sheet import with_role
from gui.text import tooltip


def action(
    parent: QWidget,
    text: str,
    call: Callable[[], object],
    icon: str = "",
    shortcut: str | QKeySequence.StandardKey = "",
    tip: str = "",
) -> QAction:
    result = QAction(text, parent)
    if icon:
        result.setIcon(theme.icon(icon))
    if isinstance(shortcut, str):
        result.setShortcuts(QKeySequence.listFromString(shortcut) if shortcut else [])
    else:
        result.setShortcuts(shortcut)
    keys = result.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    result.setToolTip(tooltip(f"{tip or result.iconText()} ({keys})" if keys else tip or result.iconText()))
    result.triggered.connect(lambda: call())
    return result


def tool_button(source: QAction, with_text: bool = True) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(source)
    if with_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def push_button(source: QAction, primary_icon: str = "") -> QPushButton:
    """A button that follows an action. With `primary_icon` it is the filled one of its row."""
    button = QPushButton(theme.icon(primary_icon, "on_accent") if primary_icon else source.icon(), source.iconText())
    button.setToolTip(source.toolTip())
    button.setEnabled(source.isEnabled())
    source.enabledChanged.connect(button.setEnabled)
    button.clicked.connect(source.trigger)
    return with_role(button, "primary" if primary_icon else "")


def commit_typing() -> None:
    """A shortcut leaves the focus in a cell's editor, whose text is not yet in the document."""
    focused = parent = QApplication.focusWidget()
    while parent and not isinstance(parent, QAbstractItemView):
        parent = parent.parentWidget()
    if focused and parent and parent is not focused:
        focused.clearFocus()
        parent.setFocus()
