"""LBG tuned for pixels: the same two conditions, met faster and from a better start.

1. Pool the colours into a few thousand small boxes, finer where the pixels are many.
2. Start from greedy splits of those.
3. Run LBG on the pools, overshooting each step.
4. Escape local optima: add codewords where they help most, and merge those that help least.
5. Run LBG on the true colours.
6. Round, and see that every codeword is in use.

The effort sets how much is spent on each step. `fast.tuning` carries them out.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import InputError
from ..fast.tallies import Points, tallied
from ..fast.tuning import EFFORTS, tune
from ..floats import need_double
from ..inputs import as_integers, check_choice
from ..iteration import Progress, part_of
from .centroids import refilled
from .codebook import VectorDesign, as_codebook_size, exact_design, summarize
from .training import TrainingSet, Vector, as_training

__all__ = ["tuned_lbg"]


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
    need_double(
        'tuned LBG, unlike "median-cut" and a given palette,'
    )  # or it would choose otherwise
    points = _integer_points(training)
    if len(training.vectors) <= size:
        return exact_design(training, "lbg")

    def refill(codewords: list[Vector], cells: list[list[int]]) -> list[Vector]:
        return refilled(training, codewords, cells)

    found = tune(points, training, size, EFFORTS[effort], refill, part_of(progress, 0, 1))
    return summarize(
        training, found.codewords, found.indices, "lbg", found.passes, "effort spent", found.error
    )


def _integer_points(training: TrainingSet) -> Points:
    columns = training.columns
    if not isinstance(columns[0][0], int):  # a training set has one type throughout
        columns = [as_integers(column, "pixel values") for column in columns]
    if min(map(min, columns)) < 0 or max(map(max, columns)) > 65535 or len(columns) > 4096:
        raise InputError("tuned_lbg takes up to 4,096 values from 0 to 65,535. For more, use lbg.")
    return tallied(columns, as_integers(training.weights, "weights"))
