"""A scalar quantizer cuts the number line into cells, and gives each cell one level.

thresholds            t0          t1          t2
           -----------+-----------+-----------+-----------
levels          y0          y1          y2          y3
indices         0           1           2           3
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..arith import bits_for
from ..errors import InputError
from ..inputs import as_indices, as_integer, as_numbers, check_choice, check_sorted, expect
from ..limits import MAX_LEVELS
from ..textbook import lloyd_max as textbook

__all__ = ["Quantizer", "midpoints"]

TIES = ("up", "down")


@dataclass
class Quantizer:
    """N `levels` and the N - 1 `thresholds` between their cells. The outer cells have no end.

    A sample on a threshold goes to the upper cell, or with `ties="down"` to the lower.

    >>> quantizer = Quantizer([-1, 1], [-2, 0, 2])
    >>> quantizer.encode([-5, 0.3, 1])
    [0, 1, 2]
    >>> quantizer.decode([0, 1, 2])
    [-2, 0, 2]
    """

    thresholds: list[float]
    levels: list[float]
    ties: str

    def __init__(
        self, thresholds: Iterable[float], levels: Iterable[float], *, ties: str = "up"
    ) -> None:
        self.thresholds = as_numbers(thresholds, "thresholds")
        self.levels = as_numbers(levels, "levels")
        self.ties = ties
        check_sorted(self.thresholds, "thresholds")
        check_choice(ties, "ties", TIES)
        if len(self.levels) != len(self.thresholds) + 1:
            raise InputError(
                f"{len(self.thresholds)} thresholds make {len(self.thresholds) + 1} cells, "
                f"but there are {len(self.levels)} levels."
            )

    @staticmethod
    def from_levels(levels: Iterable[float], *, ties: str = "up") -> Quantizer:
        """Make the quantizer that sends each sample to the nearest of these rising levels."""
        values = as_numbers(levels, "levels")
        check_sorted(values, "levels")
        thresholds = midpoints(values)
        for place, (low, high) in enumerate(zip(values, values[1:])):
            # No float lies between two neighbouring floats. Each must still get its own cell.
            if thresholds[place] in (low, high):
                thresholds[place] = high if ties == "up" else low
        return Quantizer(thresholds, values, ties=ties)

    @property
    def bits(self) -> int:
        """The length of a fixed-length code for the indices."""
        return bits_for(len(self.levels))

    def encode(self, samples: Iterable[float]) -> list[int]:
        """Give the index of each sample's cell, counted from 0."""
        cell_of = bisect_right if self.ties == "up" else bisect_left
        return [cell_of(self.thresholds, sample) for sample in as_numbers(samples, "samples")]

    def decode(self, indices: Iterable[int]) -> list[float]:
        """Give the level of each index."""
        return [self.levels[index] for index in as_indices(indices, len(self.levels))]

    def quantize(self, samples: Iterable[float]) -> list[float]:
        """Replace each sample by the level of its cell."""
        return [self.levels[index] for index in self.encode(samples)]

    def codes(self) -> list[str]:
        """Spell each index in `bits` binary digits.

        >>> Quantizer.from_levels([0, 1, 2]).codes()
        ['00', '01', '10']
        """
        return [bin(index + (1 << self.bits))[3:] for index in range(len(self.levels))]


def as_level_count(levels: int) -> int:
    return as_integer(levels, "the number of levels", 1, MAX_LEVELS)


def as_quantizer(given: object) -> Quantizer:
    """Accept a quantizer, or a design that holds one."""
    return expect(getattr(given, "quantizer", given), Quantizer, "the quantizer")


def midpoints(levels: Sequence[float]) -> list[float]:
    """Place each threshold halfway between two neighbouring levels.

    For fixed levels no other thresholds give less error, because every
    sample then goes to its nearest level [Papamarkos, eq. 3.66].

    >>> midpoints([0, 2, 6])
    [1.0, 4.0]
    """
    return textbook.midpoints(as_numbers(levels, "levels"))
