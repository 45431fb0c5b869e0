"""Greedy splitting: always cut the box whose best cut removes the most error."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import mul

from ..arith import over_common_denominator
from .tallies import Points, tallied
from .zorder import Cloud

# Judging a cut takes longer the more axes there are, so long vectors get fewer cuts tried.
MOST_AXES = 3
CUTS_TIMES_AXES = 768
GRID_STEPS = 1023


@dataclass(frozen=True)
class Cut:
    """Points up to `value` on `axis` form the `lower` tally, and the others the `upper` one."""

    gain: float
    axis: int
    value: int
    lower: int
    upper: int


def best_cut(points: Points, members: Sequence[int]) -> Cut | None:
    """Try the cuts across the widest axes. None if the members all lie in one place."""
    tallies, separation = points.tallies, points.layout.separation
    whole = sum([tallies[member] for member in members])
    most_cuts = max(8, CUTS_TIMES_AXES // len(points.columns))
    best, best_gain = None, -1.0
    for axis in _widest_axes(points, members):
        column = points.columns[axis]
        slices: dict[int, int] = {}
        for member in members:
            value = column[member]
            slices[value] = slices.get(value, 0) + tallies[member]
        values = sorted(slices)[:-1]
        lowers = accumulate([slices[value] for value in values])
        for value, lower in list(zip(values, lowers))[:: 1 + len(values) // most_cuts]:
            gain = separation(lower, whole - lower)
            if gain > best_gain:
                best, best_gain = Cut(gain, axis, value, lower, whole - lower), gain
    return best


def _widest_axes(points: Points, members: Sequence[int]) -> Sequence[int]:
    if len(points.columns) <= MOST_AXES:
        return range(len(points.columns))
    widest_first = []
    for axis, column in enumerate(points.columns):
        values = [column[member] for member in members]
        widest_first.append((sum(values) ** 2 - len(values) * sum(map(mul, values, values)), axis))
    return [axis for _, axis in sorted(widest_first)[:MOST_AXES]]


def greedy_boxes(points: Points, count: int) -> list[list[int]]:
    """Divide the points into `count` boxes, or as many as there are places. List their members."""
    boxes = [list(range(len(points.tallies)))]
    cuts: dict[int, Cut] = {}
    best_first: list[tuple[float, int]] = []
    unexamined = [0]
    while len(boxes) < count:
        for box in unexamined:
            cut = best_cut(points, boxes[box])
            if cut:
                cuts[box] = cut
                heapq.heappush(best_first, (-cut.gain, box))
        if not best_first:
            break
        box = heapq.heappop(best_first)[1]
        column, value, members = points.columns[cuts[box].axis], cuts[box].value, boxes[box]
        boxes[box] = [member for member in members if column[member] <= value]
        boxes.append([member for member in members if column[member] > value])
        unexamined = [box, len(boxes) - 1]
    return boxes


def greedy_cells(training: Cloud, count: int) -> list[list[int]]:
    """Give `greedy_boxes` for any vectors, by cutting on an integer grid over them."""
    lows = [min(column) for column in training.columns]
    width = max(max(column) - low for column, low in zip(training.columns, lows))
    pairs = zip(training.columns, lows)
    grid = [[int(GRID_STEPS * ((x - low) / width)) for x in column] for column, low in pairs]
    weights = [max(1, weight) for weight in over_common_denominator(training.weights)[0]]
    return greedy_boxes(tallied(grid, weights), count)
