"""A legend by itself, for several plots that share it."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.plots.legend import Key, arrange, draw_legend


class LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()

    def show_keys(self, keys: Sequence[Key]) -> None:
        self.keys = keys
        self.setFixedHeight(round(arrange(keys, self.width(), self.font())[1]))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_keys(self.keys)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw_legend(painter, self.keys, self.width(), theme.colours())
