"""A big button with an icon, a title and a few lines."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy

from gui.style_sheet import with_role
from gui.widgets.labels import ElidedLabel, IconLabel, plain_label


class Tile(QPushButton):
    def __init__(self, icon: str, title: str, text: str, call: Callable[[], object], wrap: bool = True) -> None:
        super().__init__()
        with_role(self, "tile")
        self.setAccessibleName(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.clicked.connect(lambda: call())
        body = plain_label(text, "muted", wrap=True) if wrap else ElidedLabel(text, "muted")
        body.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        grid = self._grid = QGridLayout(self)
        grid.setContentsMargins(12, 9, 12, 9)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(2)
        grid.addWidget(IconLabel(icon, 26, "accent"), 0, 0, 2, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(ElidedLabel(title, "heading"), 0, 1)
        grid.addWidget(body, 1, 1)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(1, 1)

    def sizeHint(self) -> QSize:
        return self._grid.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._grid.minimumSize()
