"""From a workbook's coordinates to the plane that the map is drawn on, and back."""

import math
from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats
from engine.model.network import EARTH_RADIUS

LAST_LATITUDE = 85.0  # the poles lie at infinity


@dataclass(frozen=True)
class Mercator:
    """North is up and angles are true. The unit is a kilometre at `latitude`."""

    longitude: float
    latitude: float

    @classmethod
    def around(cls, places: Floats) -> "Mercator":
        """Centred on (longitude, latitude) rows, also where they straddle the date line."""
        east = np.radians(places[:, 0])
        middle = math.degrees(math.atan2(np.sin(east).mean(), np.cos(east).mean()))
        return cls(middle, float(np.clip(places[:, 1].mean(), -LAST_LATITUDE, LAST_LATITUDE)))

    @property
    def radius(self) -> float:
        return EARTH_RADIUS * math.cos(math.radians(self.latitude))

    def project(self, places: Floats, wrap: bool = True) -> Floats:
        east = places[:, 0] - self.longitude
        north = np.radians(np.clip(places[:, 1], -LAST_LATITUDE, LAST_LATITUDE))
        if wrap:
            east = (east + 180) % 360 - 180
        return self.radius * np.column_stack([np.radians(east), np.arcsinh(np.tan(north))])

    def place(self, x: float, y: float, wrap: bool = True) -> tuple[float, float]:
        longitude = self.longitude + math.degrees(x / self.radius)
        latitude = math.degrees(math.atan(math.sinh(max(-10.0, min(10.0, y / self.radius)))))
        return (longitude + 180) % 360 - 180 if wrap else longitude, latitude

    def km_per_unit(self, y: float) -> float:
        return math.cos(math.radians(self.place(0.0, y)[1])) / math.cos(math.radians(self.latitude))
