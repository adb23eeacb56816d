"""The membership curve of each term of the scale."""

from collections.abc import Mapping

import pyqtgraph as pg
from PySide6.QtGui import QColor

from engine.model.arrays import Floats
from gui import theme
from gui.plots.legend import Key
from gui.plots.marks import faded
from gui.plots.plot import Plot


class ScalePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Risk scale", "Rating", "Membership")
        self.curves: Mapping[str, Floats] = {}
        self.setMouseEnabled(False, False)
        self.setYRange(0, 1.15, padding=0)

    def show_curves(self, values: Floats, curves: Mapping[str, Floats]) -> None:
        self._values, self.curves = values, curves
        self.restyle()

    def restyle(self) -> None:
        super().restyle()
        self.plotItem.clear()
        keys = []
        for index, (term, curve) in enumerate(self.curves.items()):
            colour = theme.series_colour(index)
            keys.append(Key(term, "line", colour))
            fill = QColor(faded(colour, 0.14))
            self.plotItem.plot(self._values, curve, pen=pg.mkPen(colour, width=2), fillLevel=0, brush=fill)
        self.set_legend(keys)
