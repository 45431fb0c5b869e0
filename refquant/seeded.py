"""Random numbers that are the same on every interpreter.

The `random` module promises that for one of its functions only, and MicroPython's differs.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TypeVar

from .errors import InputError
from .inputs import as_integer, as_real

__all__ = ["SeededRandom"]

Item = TypeVar("Item")
_MASK = (1 << 64) - 1


class SeededRandom:
    """The SplitMix64 generator [Steele], small enough to port to any language.

    >>> hex(SeededRandom(0).bits())
    '0xe220a8397b1dcdaf'
    """

    def __init__(self, seed: int = 0) -> None:
        self._state = as_integer(seed, "the seed") & _MASK

    def bits(self) -> int:
        """Draw 64 bits."""
        self._state = mixed = (self._state + 0x9E3779B97F4A7C15) & _MASK
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 & _MASK
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB & _MASK
        return mixed ^ mixed >> 31

    def integer(self, low: int, high: int) -> int:
        """Draw an integer from `low` to `high`, both included."""
        if not (isinstance(low, int) and isinstance(high, int)):
            low, high = as_integer(low, "low"), as_integer(high, "high")
        return low + ((self.bits() * (high - low + 1)) >> 64)

    def choice(self, items: Sequence[Item]) -> Item:
        """Draw one of the items."""
        is_sequence = isinstance(items, (list, tuple, str, bytes, range)) or hasattr(
            items, "__len__"
        )
        if not is_sequence or isinstance(items, (dict, set)) or not len(items):
            raise InputError("there must be a sequence of at least one item to choose from.")
        return items[self.integer(0, len(items) - 1)]

    def uniform(self, low: float = 0.0, high: float = 1.0) -> float:
        """Draw from the uniform density on [low, high)."""
        low, high = as_real(low, "low"), as_real(high, "high")
        return low + (high - low) * math.ldexp(self.bits() >> 11, -53)

    def gaussian(self, mean: float = 0.0, deviation: float = 1.0) -> float:
        """Draw from the Gaussian density, by the Box-Muller transform."""
        mean, deviation = as_real(mean, "the mean"), as_real(deviation, "the deviation")
        radius = math.sqrt(-2 * math.log(1 - self.uniform()))
        return mean + deviation * radius * math.cos(2 * math.pi * self.uniform())
