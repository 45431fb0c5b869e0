"""Median cut: halve boxes of colours until there are enough [Heckbert; Araujo, section 2.5.1]."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Sequence

from ..arith import divide_rounded, dot, over_common_denominator
from ..fast.search import NearestSearch
from .centroids import all_in_use, centroid
from .codebook import VectorDesign, as_codebook_size, exact_design, summarize
from .training import TrainingSet, Vector, as_training

__all__ = ["median_cut"]


def median_cut(vectors: TrainingSet | Iterable[Iterable[float]], size: int) -> VectorDesign:
    """Give each box about as many pixels as the next, and take the boxes' means.

    The box with the most weight is cut across its longest side, at the median. A box holds
    distinct vectors, so one colour is never shared between two. Integer vectors get integer
    codewords. Each vector then goes to its nearest codeword, which need not be its own box's.

    >>> median_cut([(0, 0), (2, 0), (9, 1), (11, 1)], 2).codewords
    [(1, 0), (10, 1)]
    """
    training, size = as_training(vectors), as_codebook_size(size)
    if len(training.vectors) <= size:
        return exact_design(training, "median-cut")
    mean_of = _rounded_mean if isinstance(training.vectors[0][0], int) else centroid
    means = [mean_of(training, box) for box in median_boxes(training, size)]
    codewords, indices = all_in_use(training, sorted(means), NearestSearch(training))
    return summarize(training, codewords, indices, "median-cut", 0, "direct")


def median_boxes(training: TrainingSet, count: int) -> list[list[int]]:
    """List the members of `count` boxes. There must be at least that many vectors."""
    boxes = [list(range(len(training.vectors)))]
    heaviest_first: list[tuple[float, int]] = [(0, 0)]
    while len(boxes) < count:
        box = heapq.heappop(heaviest_first)[1]
        boxes[box], upper = _halves(training, boxes[box])
        boxes.append(upper)
        for half in (box, len(boxes) - 1):
            if len(boxes[half]) > 1:
                heapq.heappush(heaviest_first, (-_weight(training, boxes[half]), half))
    return boxes


def _halves(training: TrainingSet, members: Sequence[int]) -> tuple[list[int], list[int]]:
    """Cut between two values on the longest side, where the weight is most evenly shared."""
    sides = [[column[member] for member in members] for column in training.columns]
    lengths = [max(side) - min(side) for side in sides]
    side = sides[lengths.index(max(lengths))]
    weight_at: dict[float, float] = {}
    for value, member in zip(side, members):
        weight_at[value] = weight_at.get(value, 0) + training.weights[member]
    excess = -_weight(training, members)  # of the lower half over the upper
    choices = []
    for value in sorted(weight_at)[:-1]:
        excess += 2 * weight_at[value]
        choices.append((abs(excess), value))
    median = min(choices)[1]
    lower = [member for value, member in zip(side, members) if value <= median]
    return lower, [member for value, member in zip(side, members) if value > median]


def _weight(training: TrainingSet, members: Sequence[int]) -> float:
    return math.fsum([training.weights[member] for member in members])


def _rounded_mean(training: TrainingSet, members: Sequence[int]) -> Vector:
    """Work in integers, so that the precision of floats cannot change a colour."""
    weights = over_common_denominator([training.weights[member] for member in members])[0]
    columns = [[int(column[member]) for member in members] for column in training.columns]
    return tuple([divide_rounded(dot(weights, column), sum(weights)) for column in columns])
