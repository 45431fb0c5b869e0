"""Axes with round ticks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

MOST_STEPS = 7


@dataclass(frozen=True)
class Axis:
    """The values from `low` to `high`, laid out from the pixel `start` to the pixel `end`."""

    low: float
    high: float
    ticks: list[float]
    start: float
    end: float
    logarithmic: bool = False

    def position(self, value: float) -> float:
        low, high = self.low, self.high
        if self.logarithmic:
            low, high, value = math.log(low), math.log(high), math.log(value)
        return self.start + (self.end - self.start) * (value - low) / (high - low)

    def label(self, tick: float) -> str:
        step = tick if self.logarithmic else self.ticks[1] - self.ticks[0]
        if tick == 0:
            return "0"
        if step * 1.001 >= 1e-4 and abs(tick) < 1e6:
            text = f"{tick:.{max(0, -math.floor(math.log10(step * 1.001)))}f}"
        else:
            text = f"{tick:.{max(0, math.floor(math.log10(abs(tick) / step * 1.001)) + 1)}e}"
            digits, exponent = text.split("e")
            text = f"{digits.rstrip('0').rstrip('.')}e{int(exponent)}"
        return text.replace("-", "−")


def make_axis(
    values: Sequence[float], start: float, end: float, *, logarithmic: bool = False
) -> Axis:
    """Fit an axis around some finite values. Whole numbers get whole ticks.

    >>> make_axis([0.3, 9.2], 0, 100).ticks
    [0, 2, 4, 6, 8, 10]
    """
    low, high = (min(values), max(values)) if values else (1, 1)
    if logarithmic:
        first = math.floor(math.log10(low) + 1e-9)
        last = max(first + 1, math.ceil(math.log10(high) - 1e-9))
        powers = range(first, last + 1, 1 + (last - first) // MOST_STEPS)
        return Axis(10.0**first, 10.0**last, [10.0**power for power in powers], start, end, True)
    if high - low <= 1e-12 * abs(high):
        spare = abs(high) / 10 if high % 1 or abs(high) > 1e6 else 1
        low, high = low - spare, high + spare
    unit = 10 ** math.floor(math.log10((high - low) / MOST_STEPS))
    step = next(unit * size for size in (1, 2, 5, 10) if (high - low) / (unit * size) <= MOST_STEPS)
    if all(value == int(value) for value in values):
        step = max(step, 1)
    # An axis ends on a tick, unless that would leave much of it empty.
    outer = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    margin = (high - low) / 40
    low = outer[0] if low - outer[0] < step * 0.6 else low - margin
    high = outer[1] if outer[1] - high < step * 0.6 else high + margin
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return Axis(low, high, [count * step for count in counts], start, end)
