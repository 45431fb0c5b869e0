"""A group of integer points, summed up in one integer.

A centroid needs the group's weight and its weighted sum on each axis. A tally holds those side
by side, in fields too wide to overflow, so that joining two groups is one addition:

    ... | sum of w y | sum of w x | sum of w
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from ..arith import bits_for

BATCH = 4096  # points packed at a time, so that the half-made integers take little memory


class Tallies:
    """The tally of each point, in `each`, and the means to read tallies.

    Coordinates must not be negative, and weights must be above zero.

    >>> tallies = Tallies([[0, 4], [10, 10]], [1, 3])
    >>> tallies.centroid(sum(tallies.each))
    [3.0, 10.0]
    """

    def __init__(self, columns: Sequence[Sequence[int]], weights: Sequence[int]) -> None:
        self.top = max(map(max, columns))
        bits = bits_for(sum(weights) * max(1, self.top) + 1)
        self._mask = (1 << bits) - 1
        self._shifts = [bits * (axis + 1) for axis in range(len(columns))]
        self.each: list[int] = []
        for start in range(0, len(weights), BATCH):
            packed = [0] * BATCH
            for column in list(columns)[::-1]:
                packed = [
                    (fields | x) << bits for fields, x in zip(packed, column[start : start + BATCH])
                ]
            self.each += [
                (fields | 1) * w for fields, w in zip(packed, weights[start : start + BATCH])
            ]

    def weight(self, tally: int) -> int:
        return tally & self._mask

    def sums(self, tally: int) -> list[int]:
        mask = self._mask
        return [tally >> shift & mask for shift in self._shifts]

    def centroid(self, tally: int) -> list[float]:
        mask = self._mask
        weight = tally & mask
        return [(tally >> shift & mask) / weight for shift in self._shifts]

    def separation(self, first: int, second: int) -> float:
        """Give the squared error that is saved by keeping two groups apart [Ward].

        It is w1 w2 / (w1 + w2) times the squared distance between their centroids.
        """
        mask = self._mask
        w1, w2 = first & mask, second & mask
        total = 0
        for shift in self._shifts:
            gap = (first >> shift & mask) * w2 - (second >> shift & mask) * w1
            total += gap * gap
        return total / (w1 * w2 * (w1 + w2))

    def error_change(self, tally: int, codeword: Sequence[int]) -> int:
        """Give the group's squared error about a codeword, less that about the origin."""
        norm: int = sum(map(mul, codeword, codeword))
        return self.weight(tally) * norm - 2 * int(sum(map(mul, codeword, self.sums(tally))))
