"""Centroids of groups of training vectors, and what to do about a group with no member."""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from operator import mul

from ..arith import round_half_up
from ..fast.clustering import members_of
from ..fast.distance import squared_distance
from ..fast.search import NearestSearch
from .training import TrainingSet, Vector

Miss = tuple[float, int]  # a vector's squared distance from its codeword, and its place


def centroid(training: TrainingSet, members: Sequence[int]) -> Vector:
    """Average some of the vectors. No other point has less squared error to them."""
    if len(members) == 1:
        return tuple(map(float, training.vectors[members[0]]))
    weights = [training.weights[member] for member in members]
    mass = math.fsum(weights)
    columns = [[column[member] for member in members] for column in training.columns]
    return tuple([math.fsum(map(mul, weights, column)) / mass for column in columns])


def centroids_or_old(
    training: TrainingSet, codewords: Sequence[Vector], cells: Sequence[Sequence[int]]
) -> list[Vector]:
    """Give each cell's centroid. An empty cell has none, and keeps its codeword."""
    return [centroid(training, cell) if cell else old for cell, old in zip(cells, codewords)]


def misses_in(training: TrainingSet, members: Sequence[int], codeword: Vector) -> list[Miss]:
    return [(squared_distance(training.vectors[place], codeword), place) for place in members]


def total_error(training: TrainingSet, misses: Sequence[Miss]) -> float:
    return math.fsum([miss * training.weights[place] for miss, place in misses])


def rounded(vector: Sequence[float]) -> Vector:
    return tuple(map(round_half_up, vector))


def refilled(
    training: TrainingSet, codewords: Sequence[Vector], cells: Sequence[Sequence[int]]
) -> list[Vector]:
    """Move the codeword of each empty cell into the cell with the largest error, to split it.

    It lands on the vector there that lies farthest from its own codeword. The error falls, since
    that vector now has none and no other is worse off.
    """
    codewords = list(codewords)
    empty = [index for index, members in enumerate(cells) if not members]
    if not empty:
        return codewords
    misses_of = [misses_in(training, cell, codeword) for cell, codeword in zip(cells, codewords)]
    worst_first = sorted(
        [(-total_error(training, misses), i) for i, misses in enumerate(misses_of)]
    )
    for index in empty:
        error, worst = heapq.heappop(worst_first)
        if not error:
            break
        codewords[index] = target = training.vectors[max(misses_of[worst])[1]]
        misses_of[worst] = [
            (min(miss, squared_distance(training.vectors[place], target)), place)
            for miss, place in misses_of[worst]
        ]
        heapq.heappush(worst_first, (-total_error(training, misses_of[worst]), worst))
    return codewords


def all_in_use(
    training: TrainingSet, codewords: Sequence[Vector], search: NearestSearch
) -> tuple[list[Vector], list[int]]:
    """Refill empty cells until none is left. Give the codewords and each vector's index.

    A duplicate codeword is never the nearest, so they end up all different too.
    """
    while True:
        indices = search.indices(codewords)
        if len(set(indices)) == len(codewords):
            return list(codewords), indices
        moved = refilled(training, codewords, members_of(indices, len(codewords)))
        if moved == list(codewords):  # the differences that are left are too small to square
            return moved, indices
        codewords = moved
