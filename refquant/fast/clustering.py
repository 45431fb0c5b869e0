"""LBG on integer points, kept up to date cheaply: the heart of `tuning`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import mul

from .lanes import LaneSearch
from .tallies import Points

Codeword = list[float]
SCALE = 4  # the search sees codewords to a quarter of a unit
OVERSHOOT = 1.8


class Clustering:
    """Each point's nearest codeword, in `indices`, and the tally of each cell, in `totals`.

    Only points near a codeword that moved are searched again, and only those that changed their
    cell touch the totals.
    """

    def __init__(self, points: Points, keys: Sequence[int], capacity: int) -> None:
        self.points = points
        self._top = points.layout.top
        self._search = LaneSearch(points.columns, keys, self._top * SCALE, capacity, scale=SCALE)
        self.indices = [0] * len(keys)
        self.totals = [sum(points.tallies)] + [0] * (capacity - 1)
        self.passes = 0

    def assign(self, codewords: Sequence[Sequence[float]]) -> None:
        """Send every point to its nearest codeword."""
        top, totals, tallies = self._top, self.totals, self.points.tallies
        scaled = [[int(min(max(x, 0), top) * SCALE + 0.5) for x in c] for c in codewords]
        for start, found in self._search.changes(scaled):
            end = start + len(found)
            for old, new, tally in zip(self.indices[start:end], found, tallies[start:end]):
                if old != new:
                    totals[old] -= tally
                    totals[new] += tally
            self.indices[start:end] = list(found)
        self.passes += 1

    def centroids(self, codewords: Sequence[Codeword]) -> list[Codeword]:
        """Give the centroid of each cell. An empty cell keeps its codeword."""
        centroid = self.points.layout.centroid
        return [centroid(total) if total else old for total, old in zip(self.totals, codewords)]

    def relax(self, codewords: list[Codeword], passes: int) -> list[Codeword]:
        """Run LBG steps that overshoot, and give the last centroids.

        A codeword that moves pulls its cell's borders along, so the next centroid lies farther on
        in the same direction. Going nearly twice as far at once saves steps.
        """
        targets = codewords
        for _ in range(passes):
            self.assign(codewords)
            previous, targets = targets, self.centroids(codewords)
            if targets == previous:
                break
            codewords = [
                [x + OVERSHOOT * (goal - x) for x, goal in zip(codeword, target)]
                for codeword, target in zip(codewords, targets)
            ]
        return targets

    def merit(self) -> float:
        """Give a constant minus the squared error of the cells about their centroids."""
        layout = self.points.layout
        cells = [(layout.sums(total), layout.weight(total)) for total in self.totals if total]
        return math.fsum([sum(map(mul, sums, sums)) / weight for sums, weight in cells])


def members_of(indices: Sequence[int], count: int) -> list[list[int]]:
    """List, for each of `count` cells, the places of the vectors that it holds."""
    cells: list[list[int]] = [[] for _ in range(count)]
    for place, index in enumerate(indices):
        cells[index].append(place)
    return cells
