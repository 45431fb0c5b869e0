"""The six steps that `vector.tuned` describes."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any

from ..arith import round_half_up
from ..iteration import Progress, part_of
from .clustering import Clustering, Codeword, members_of
from .relocation import relocate
from .splitting import greedy_boxes
from .tallies import Points
from .zorder import KEY_AXES, Cloud, halve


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

Refill = Callable[[list[Any], list[list[int]]], list[Any]]  # (codewords, their cells' members)


@dataclass(frozen=True)
class Tuned:
    codewords: list[tuple[float, ...]]
    indices: list[int]
    error: float
    passes: int


def tune(
    points: Points, training: Cloud, size: int, effort: Effort, refill: Refill, progress: Progress
) -> Tuned:
    """Design `size` codewords for the `points` of a training set that has more than that."""
    pools, pool_keys = _pool(points, training, effort.pools + effort.per_codeword * size)
    coarse = Clustering(pools, pool_keys, 2 * size)
    codewords = coarse.relax(_greedy_start(pools, size), effort.pooled_passes)
    codewords = relocate(coarse, codewords, effort.relocations, part_of(progress, 0.1, 0.7))
    fine = Clustering(points, training.keys, size)
    codewords = fine.relax(codewords, effort.true_passes)
    progress(0.9)
    final = _settle(fine, codewords, effort.integer_passes, refill)
    error = _mean_error(fine, training, final)
    return Tuned(final, fine.indices, error, coarse.passes + fine.passes)


def _pool(points: Points, training: Cloud, count: int) -> tuple[Points, Sequence[int]]:
    """Halve the box with the most weight x side^2 until there are `count`. Each is one point."""
    keys = training.keys
    if len(keys) <= count:
        return points, keys
    layout, axes = points.layout, min(len(points.columns), KEY_AXES)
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
    tallies = [sum(points.tallies[low:high]) for low, high in zip(starts, starts[1:] + [len(keys)])]
    centres = [layout.centroid(tally) for tally in tallies]
    columns = [[int(c[axis] + 0.5) for c in centres] for axis in range(len(points.columns))]
    return Points(columns, tallies, layout), [keys[start] for start in starts]


def _greedy_start(pools: Points, size: int) -> list[Codeword]:
    boxes = greedy_boxes(pools, size)
    found = [pools.layout.centroid(sum([pools.tallies[pool] for pool in box])) for box in boxes]
    return found + found[:1] * (size - len(found))


def _settle(
    clustering: Clustering, codewords: list[Codeword], passes: int, refill: Refill
) -> list[Any]:
    """Round the codewords, run `passes` more steps in integers, and refill any empty cell."""
    final = [tuple(map(round_half_up, codeword)) for codeword in codewords]
    while True:
        final.sort()
        clustering.assign(final)
        if not all(clustering.totals[: len(final)]):
            final = refill(final, members_of(clustering.indices, len(final)))
            continue
        targets: list[Any] = clustering.centroids(codewords) if passes > 0 else final
        moved = [tuple(map(round_half_up, target)) for target in targets]
        if moved == final:
            return final
        final, passes = moved, passes - 1


def _mean_error(clustering: Clustering, training: Cloud, codewords: list[Any]) -> float:
    layout, weights = clustering.points.layout, training.weights
    error = sum(sum(map(mul, weights, map(mul, column, column))) for column in training.columns)
    for total, codeword in zip(clustering.totals, codewords):
        error += layout.error_change(total, [int(x) for x in codeword])
    return float(error / (sum(weights) * len(training.columns)))
