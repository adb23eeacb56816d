"""Round numbers for axes and scale bars."""

import math
from collections.abc import Iterable

import numpy as np

from engine.model.arrays import Floats


def round_length(longest: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that fits."""
    power = 10.0 ** math.floor(math.log10(longest))
    return max(step * power for step in (1, 2, 5) if step * power <= longest * (1 + 1e-9))


def ticks(low: float, high: float, fewest: int) -> list[tuple[float, str]]:
    step = round_length((high - low) / fewest)
    values = [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return list(zip(values, tick_texts(values, step), strict=True))


def tick_texts(values: Iterable[float], step: float) -> list[str]:
    decimals = next((count for count in range(12) if abs(round(step, count) - step) < 1e-6 * step), 12)
    return [f"{round(value, decimals) + 0.0:,.{decimals}f}" for value in values]


def padded(values: Floats, share: float = 0.07) -> tuple[float, float]:
    """A range around the values that is never empty."""
    low, high = float(np.min(values)), float(np.max(values))
    room = share * (high - low if high - low > 1e-9 * abs(high) else abs(high) or 1.0)
    return low - room, high + room
