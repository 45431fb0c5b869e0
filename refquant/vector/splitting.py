"""Greedy splitting: always cut the box whose best cut removes the most error."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from .tallies import Tallies

__all__: list[str] = []


@dataclass(frozen=True)
class Points:
    """Integer points by axis, with a tally for each."""

    columns: Sequence[Sequence[int]]
    each: Sequence[int]
    tallies: Tallies


@dataclass(frozen=True)
class Cut:
    """Points up to `value` on `axis` form the `lower` tally, and the others the `upper` one."""

    gain: float
    axis: int
    value: int
    lower: int
    upper: int


def best_cut(points: Points, members: Sequence[int]) -> Cut | None:
    """Try every cut across every axis. None if the members all lie in one place."""
    each, separation = points.each, points.tallies.separation
    whole = sum([each[member] for member in members])
    best, best_gain = None, -1.0
    for axis, column in enumerate(points.columns):
        slices: dict[int, int] = {}
        for member in members:
            value = column[member]
            slices[value] = slices.get(value, 0) + each[member]
        lower = 0
        for value in sorted(slices)[:-1]:
            lower += slices[value]
            gain = separation(lower, whole - lower)
            if gain > best_gain:
                best, best_gain = Cut(gain, axis, value, lower, whole - lower), gain
    return best


def greedy_boxes(points: Points, count: int) -> list[list[int]]:
    """Divide the points into `count` boxes, or as many as there are places. List their members."""
    boxes = [list(range(len(points.each)))]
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
