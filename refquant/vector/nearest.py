"""Which codeword is nearest? The definition, and a fast search that gives the same answers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError
from .lanes import UNDECIDED, LaneSearch, largest_coordinate
from .training import TrainingSet, Vector, columns_of

__all__ = ["nearest", "squared_distance"]


def squared_distance(first: Sequence[float], second: Sequence[float]) -> float:
    """Sum the squared differences, from the first coordinate to the last.

    >>> squared_distance((0, 0), (3, 4))
    25
    """
    total: float = 0
    for a, b in zip(first, second):
        total += (a - b) * (a - b)
    return total


def nearest(vector: Sequence[float], codewords: Sequence[Sequence[float]]) -> int:
    """Give the index of the nearest codeword, the lowest if several are equally near.

    >>> nearest((5, 0), [(9, 9), (4, 0), (6, 0)])
    1
    """
    distances = [squared_distance(vector, codeword) for codeword in codewords]
    return distances.index(min(distances))


@dataclass(frozen=True)
class Grid:
    """Integer coordinates from 0 to `top`, counted from `lows`. A `step` of 0 means exactly."""

    lows: list[float]
    step: float
    top: int
    codewords: int

    def place(self, columns: list[list[float]]) -> list[list[int]]:
        pairs, step = zip(columns, self.lows), self.step
        if step:
            return [[int((x - low) / step) for x in column] for column, low in pairs]
        return [[int(x - low) for x in column] for column, low in pairs]

    def tolerance(self) -> int:
        """Bound how far rounding can shift one distance against another: two diagonals."""
        return 2 * int(math.sqrt(len(self.lows))) + 4 if self.step else 0


class NearestSearch:
    """`nearest` for every vector of a training set, for one codebook after another.

    Small integers go straight into the lanes of `lanes`. Other numbers are first rounded to a fine
    grid, and the few vectors for which that rounding might matter are left to the definition.
    """

    def __init__(self, training: TrainingSet) -> None:
        self._training = training
        self._corners = [[min(column), max(column)] for column in training.columns]
        self._indices = [0] * len(training.vectors)
        self._last: tuple[Grid, LaneSearch] | None = None

    def indices(self, codewords: Sequence[Vector]) -> list[int]:
        if len(codewords[0]) != self._training.dimension:
            raise InputError(
                f"the vectors have {self._training.dimension} coordinates, "
                f"but the codewords have {len(codewords[0])}."
            )
        columns = columns_of(codewords)
        grid = _grid_over([a + b for a, b in zip(columns, self._corners)], len(codewords))
        if self._last is None or self._last[0] != grid:
            points, keys = grid.place(self._training.columns), self._training.keys
            lanes = LaneSearch(points, keys, grid.top, len(codewords), tolerance=grid.tolerance())
            self._last = grid, lanes
        for start, found in self._last[1].changes(list(zip(*grid.place(columns)))):
            self._indices[start : start + len(found)] = list(found)
        pairs = zip(self._training.vectors, self._indices)
        return [nearest(v, codewords) if index == UNDECIDED else index for v, index in pairs]


def _grid_over(columns: list[list[float]], codewords: int) -> Grid:
    lows = [min(column) for column in columns]
    width = max(max(column) - low for column, low in zip(columns, lows))
    top = largest_coordinate(len(columns), codewords)
    if width <= top and all(isinstance(x, int) for column in columns for x in column):
        return Grid(lows, 0, int(width), codewords)
    # The step is never so fine that the definition's own floats could not tell it.
    size = max(abs(low) for low in lows) + width
    return Grid(lows, max(width / top, size * 1e-15, 1e-140), top, codewords)
