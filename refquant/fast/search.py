"""The nearest codeword for every vector of a training set, whatever its numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError
from ..floats import spacing
from ..inputs import LARGEST_VALUE
from .distance import nearest
from .lanes import UNDECIDED, LaneSearch, largest_coordinate
from .zorder import Cloud, columns_of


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

    def __init__(self, training: Cloud) -> None:
        self._training = training
        self._corners = [[min(column), max(column)] for column in training.columns]
        self._indices = [0] * len(training.vectors)
        self._last: tuple[Grid, LaneSearch] | None = None

    def indices(self, codewords: Sequence[Sequence[float]]) -> list[int]:
        if len(codewords[0]) != len(self._corners):
            raise InputError(
                f"the vectors have {len(self._corners)} coordinates, "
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
    return Grid(lows, max(width / top, 9 * spacing(size), 1 / LARGEST_VALUE), top, codewords)
