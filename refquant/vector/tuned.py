"""LBG tuned for pixels: the same two conditions, met faster and from a better start.

1. Pool the colours into a few thousand small boxes, finer where the pixels are many.
2. Start from greedy splits of those.
3. Run LBG on the pools, overshooting each step.
4. Escape local optima: add codewords where they help most, and merge those that help least.
5. Run LBG on the true colours.
6. Round, and see that every codeword is in use.

The effort sets how much is spent on each step.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from ..errors import InputError
from ..inputs import as_integers, check_choice
from ..iteration import Progress, part_of
from .centroids import members_of, refilled, rounded
from .clustering import Clustering, Codeword
from .codebook import VectorDesign, as_codebook_size, exact_design, summarize
from .relocation import relocate
from .splitting import Points, greedy_boxes
from .tallies import Tallies
from .training import KEY_AXES, TrainingSet, Vector, as_training, halve

__all__ = ["tuned_lbg"]


@dataclass(frozen=True)
class Effort:
    pools: int  # plus `per_codeword` for each codeword
    per_codeword: int
    pooled_passes: int
    relocations: int = 0  # rounds at 256 codewords; smaller codebooks get more
    true_passes: int = 0
    integer_passes: int = 0


EFFORTS = {
    "fast": Effort(pools=512, per_codeword=4, pooled_passes=3),
    "normal": Effort(pools=2048, per_codeword=20, pooled_passes=8, relocations=2, true_passes=2),
    "best": Effort(
        pools=4096,
        per_codeword=40,
        pooled_passes=10,
        relocations=11,
        true_passes=8,
        integer_passes=3,
    ),
}


def tuned_lbg(
    vectors: TrainingSet | Iterable[Iterable[float]],
    size: int,
    *,
    effort: str = "normal",
    progress: Progress | None = None,
) -> VectorDesign:
    """Design integer codewords for vectors of pixel values, with "fast", "normal" or "best" effort.

    There are min(size, distinct vectors) codewords, in rising order, all different and all used.

    >>> tuned_lbg([(0, 0), (2, 0), (9, 9), (9, 7)], 2).codewords
    [(1, 0), (9, 8)]
    """
    training, size = as_training(vectors), as_codebook_size(size)
    check_choice(effort, "the effort", EFFORTS)
    points = _integer_points(training)
    if len(training.vectors) <= size:
        return exact_design(training, "lbg")
    plan = EFFORTS[effort]
    pools, pool_keys = _pool(points, training, plan.pools + plan.per_codeword * size)
    coarse = Clustering(pools, pool_keys, 2 * size)
    codewords = coarse.relax(_greedy_start(pools, size), plan.pooled_passes)
    codewords = relocate(coarse, codewords, plan.relocations, part_of(progress, 0.1, 0.7))
    fine = Clustering(points, training.keys, size)
    codewords = fine.relax(codewords, plan.true_passes)
    if progress:
        progress(0.9)
    final = _settle(fine, training, codewords, plan.integer_passes)
    error = _mean_error(fine, training, final)
    passes = coarse.passes + fine.passes
    return summarize(training, final, fine.indices, "lbg", passes, "effort spent", error)


def _integer_points(training: TrainingSet) -> Points:
    columns = training.columns
    if not isinstance(columns[0][0], int):  # a training set has one type throughout
        columns = [as_integers(column, "pixel values") for column in columns]
    if min(map(min, columns)) < 0 or max(map(max, columns)) > 65535 or len(columns) > 4096:
        raise InputError("tuned_lbg takes up to 4,096 values from 0 to 65,535. For more, use lbg.")
    tallies = Tallies(columns, as_integers(training.weights, "weights"))
    return Points(columns, tallies.each, tallies)


def _pool(points: Points, training: TrainingSet, count: int) -> tuple[Points, Sequence[int]]:
    """Halve the box with the most weight x side^2 until there are `count`. Each is one point."""
    keys = training.keys
    if len(keys) <= count:
        return points, keys
    tallies, axes = points.tallies, min(len(points.columns), KEY_AXES)
    roughest_first, starts = [(0, 0, len(keys), halve(keys, 0, len(keys))[0])], [0]
    while len(starts) < count:
        _, start, end, cut = heapq.heappop(roughest_first)
        starts.append(cut)
        for low, high in (start, cut), (cut, end):
            if high - low > 1:
                middle, bit = halve(keys, low, high)
                roughness = int(sum(training.weights[low:high])) << (2 * bit // axes)
                heapq.heappush(roughest_first, (-roughness, low, high, middle))
    starts.sort()
    each = [sum(points.each[low:high]) for low, high in zip(starts, starts[1:] + [len(keys)])]
    centres = [tallies.centroid(tally) for tally in each]
    columns = [[int(c[axis] + 0.5) for c in centres] for axis in range(len(points.columns))]
    return Points(columns, each, tallies), [keys[start] for start in starts]


def _greedy_start(pools: Points, size: int) -> list[Codeword]:
    boxes = greedy_boxes(pools, size)
    found = [pools.tallies.centroid(sum([pools.each[pool] for pool in box])) for box in boxes]
    return found + found[:1] * (size - len(found))


def _settle(
    clustering: Clustering, training: TrainingSet, codewords: list[Codeword], passes: int
) -> list[Vector]:
    """Round the codewords, run `passes` more steps in integers, and refill any empty cell."""
    final = [rounded(codeword) for codeword in codewords]
    while True:
        final.sort()
        clustering.assign(final)
        if not all(clustering.totals[: len(final)]):
            final = refilled(training, final, members_of(clustering.indices, len(final)))
            continue
        moved = [rounded(c) for c in clustering.centroids(codewords)] if passes > 0 else final
        if moved == final:
            return final
        final, passes = moved, passes - 1


def _mean_error(clustering: Clustering, training: TrainingSet, codewords: list[Vector]) -> float:
    tallies, weights = clustering.points.tallies, training.weights
    error = sum(sum(map(mul, weights, map(mul, column, column))) for column in training.columns)
    for total, codeword in zip(clustering.totals, codewords):
        error += tallies.error_change(total, [int(x) for x in codeword])
    return float(error / (sum(weights) * training.dimension))
