"""Where data lies among pixels."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from engine.model.arrays import Bools, Floats


@dataclass(frozen=True)
class Frame:
    """A picture's size in pixels, and the data values at its four edges."""

    width: float
    height: float
    left: float
    right: float
    bottom: float
    top: float

    @classmethod
    def around(cls, points: Floats, width: float, height: float, margin: float) -> "Frame":
        """The closest view of all points with one scale in both directions."""
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum(np.array([width, height]) - 2 * margin, 20.0)
        unit = float(((high - low) / room).max()) or 0.02
        x, y = (low + high) / 2
        return cls(
            width, height, x - unit * width / 2, x + unit * width / 2, y - unit * height / 2, y + unit * height / 2
        )

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def unit(self) -> float:
        """Data per pixel, from left to right."""
        return (self.right - self.left) / self.width

    def pixels(self, points: Floats) -> Floats:
        scale = np.array([1 / self.unit, self.height / (self.bottom - self.top)])
        return (points - np.array([self.left, self.top])) * scale

    def pixel(self, x: float, y: float) -> QPointF:
        return QPointF(*self.pixels(np.array([x, y])))

    def value(self, pixel: QPointF) -> tuple[float, float]:
        return self.left + pixel.x() * self.unit, self.top + pixel.y() * (self.bottom - self.top) / self.height

    def sees(self, pixels: Floats, margin: float = 12.0) -> Bools:
        return ((pixels >= -margin) & (pixels <= np.array([self.width, self.height]) + margin)).all(axis=-1)


def nearest(pixels: Floats, point: QPointF, reach: float) -> int | None:
    if not len(pixels):
        return None
    distances = np.nan_to_num(np.hypot(pixels[:, 0] - point.x(), pixels[:, 1] - point.y()), nan=np.inf)
    return int(distances.argmin()) if distances.min() <= reach else None


def nearest_segment(segments: Floats, point: QPointF, reach: float) -> int | None:
    """Segments are (n, 2, 2)."""
    start, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    share = ((np.array([point.x(), point.y()]) - start) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9)
    return nearest(start + np.clip(share, 0, 1)[:, None] * along, point, reach)
