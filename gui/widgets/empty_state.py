"""What a view shows while it has nothing to show: why, and what to do next."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.style_sheet import with_role
from gui.widgets.labels import IconLabel, plain_label


class EmptyState(QWidget):
    def __init__(self, icon: str, title: str = "", text: str = "") -> None:
        super().__init__()
        self.title = plain_label(title, "title", wrap=True)
        self.text = plain_label(text, "muted", wrap=True)
        self._buttons = QHBoxLayout()
        self._buttons.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        middle = QWidget(maximumWidth=520)
        column = QVBoxLayout(middle)
        column.setSpacing(10)
        column.addStretch(2)
        column.addWidget(IconLabel(icon, 48, "faint"), alignment=Qt.AlignmentFlag.AlignHCenter)
        for label in (self.title, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            column.addWidget(label)
        column.addLayout(self._buttons)
        column.addStretch(3)
        QHBoxLayout(self).addWidget(middle)

    def say(self, title: str, text: str = "") -> None:
        self.title.setText(title)
        self.text.setText(text)

    def add_button(self, text: str, action: Callable[[], object]) -> QPushButton:
        """The first is the primary one."""
        button = with_role(QPushButton(text), "" if self._buttons.count() else "primary")
        button.clicked.connect(lambda: action())
        self._buttons.addWidget(button)
        return button
