"""First codebooks for LBG. It ends in the local optimum nearest to its start, so these matter."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from ..fast.clustering import members_of
from ..fast.splitting import greedy_cells
from ..seeded import SeededRandom
from .centroids import centroid, centroids_or_old, misses_in, total_error
from .training import TrainingSet, Vector

NUDGE = 0.01


def sampled_start(training: TrainingSet, size: int, seed: int) -> list[Vector]:
    """Draw distinct vectors, each as likely as its weight says."""
    random, ends = SeededRandom(seed), list(accumulate(training.weights))
    taken: set[int] = set()
    while len(taken) < size:
        place = bisect_right(ends, random.uniform(0, ends[-1])) % len(ends)
        while place in taken:
            place = (place + 1) % len(ends)
        taken.add(place)
    return [training.vectors[place] for place in sorted(taken)]


def greedy_start(training: TrainingSet, size: int) -> list[Vector]:
    """Cut the box whose best cut removes the most error, again and again. Take the centroids."""
    found = [centroid(training, members) for members in greedy_cells(training, size)]
    return found + found[:1] * (size - len(found))  # LBG moves duplicates to where they help


def split_codewords(
    training: TrainingSet, codewords: Sequence[Vector], indices: Sequence[int], size: int
) -> list[Vector]:
    """Split every cell's centroid in two, or only the worst cells' if that reaches `size`.

    The twins lie a little to either side, on the line to the cell's farthest vector.
    """
    cells = members_of(indices, len(codewords))
    centres = centroids_or_old(training, codewords, cells)
    worst_first = []
    for index, (centre, cell) in enumerate(zip(centres, cells)):
        misses = misses_in(training, cell, centre)
        error = total_error(training, misses)
        worst_first.append((-error, index, training.vectors[max(misses)[1]] if cell else centre))
    for _, index, farthest in sorted(worst_first)[: size - len(codewords)]:
        pairs = list(zip(centres[index], farthest))
        centres[index] = tuple([x - NUDGE * (far - x) for x, far in pairs])
        centres.append(tuple([x + NUDGE * (far - x) for x, far in pairs]))
    return centres
