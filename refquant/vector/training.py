"""The vectors that a codebook is designed for: each distinct one once, with its weight.

They are kept in Z-order, which interleaves the bits of the coordinates. That order depends on the
vectors alone, so no design depends on the order of the pixels. It also keeps neighbours together:
vectors whose keys start with the same bits fill one box, and stand in one run of the list.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from operator import add
from typing import Any

from ..arith import bits_for
from ..errors import InputError
from ..image import Picture, as_pictures, to_rgb, with_maxval
from ..inputs import as_list, as_numbers, as_weights

__all__ = ["TrainingSet"]

Vector = tuple[float, ...]
KEY_AXES = 16  # further coordinates would only lengthen the keys


class TrainingSet:
    """Distinct `vectors` of one `dimension`, and their `weights`. `columns` has them by axis.

    >>> training = TrainingSet([(9, 9), (0, 1), (9, 9)])
    >>> training.vectors, training.weights
    ([(0, 1), (9, 9)], [1, 2])
    """

    def __init__(
        self, vectors: Iterable[Iterable[float]], *, weights: Iterable[float] | None = None
    ) -> None:
        listed = as_vectors(vectors, "the vectors")
        if weights is None:
            self._arrange(Counter(listed))
            return
        shares: dict[Vector, list[float]] = {}
        for vector, weight in zip(listed, as_weights(weights, len(listed))):
            if weight:
                shares.setdefault(vector, []).append(weight)
        self._arrange({v: w[0] if len(w) == 1 else math.fsum(w) for v, w in shares.items()})

    @staticmethod
    def of_colors(pictures: Picture | Iterable[Picture]) -> TrainingSet:
        """Count the 8-bit colours of several pictures, holding one picture at a time."""
        return count_pixels(to_rgb(with_maxval(p, 255)).pixels() for p in as_pictures(pictures))

    def _arrange(self, weight_of: dict[Vector, Any]) -> None:
        """Take the vectors out of `weight_of`, and put them in order."""
        vectors, weights = list(weight_of), list(weight_of.values())
        self.dimension = len(vectors[0])
        columns: Sequence[Sequence[Any]]
        try:
            columns = [bytes(column) for column in columns_of(vectors)]
            keys = _interleaved(columns) if self.dimension <= KEY_AXES else []
        except (TypeError, ValueError):  # not all are integers from 0 to 255
            keys = []
        if not keys:
            vectors.sort()
            weights, columns = [weight_of[vector] for vector in vectors], columns_of(vectors)
            keys = _coarse_keys(columns[:KEY_AXES])
        weight_of.clear()  # a large photograph needs the room
        order = sorted(range(len(keys)), key=lambda place: keys[place])
        self.keys = [keys[place] for place in order]
        self.vectors = [vectors[place] for place in order]
        self.weights = [weights[place] for place in order]
        self.columns = [[column[place] for place in order] for column in columns]


def count_pixels(batches: Iterable[Iterable[tuple[int, ...]]]) -> TrainingSet:
    """Count batches of integer tuples that need no checking, one batch at a time."""
    counts: Counter[Vector] = Counter()
    for batch in batches:
        counts.update(batch)
    if not counts:
        raise InputError("there is no picture to design for.")
    training: TrainingSet = object.__new__(TrainingSet)
    training._arrange(counts)
    return training


def as_vectors(data: Iterable[Iterable[float]], name: str) -> list[Vector]:
    """List tuples of finite numbers, all of one length. A bare number is a vector of length 1."""
    rows: list[Any] = as_list(data, name)
    if not set(map(type, rows)) <= {tuple, list}:
        rows = [as_numbers(row if _has_items(row) else [row], name) for row in rows]
    if len(set(map(len, rows))) != 1 or not rows[0]:
        raise InputError(f"{name} must be at least one vector, and all of one length.")
    dimension = len(rows[0])
    numbers = as_numbers(chain.from_iterable(rows), name)
    if len(numbers) != dimension * len(rows):
        raise InputError(
            f"{name} must be flat rows of numbers. Reshape an image to one row a pixel."
        )
    if set(map(type, numbers)) != {int}:
        numbers = [float(number) + 0.0 for number in numbers]  # + 0.0 turns -0.0 into 0.0
    return list(zip(*[numbers[axis::dimension] for axis in range(dimension)]))


def as_training(data: TrainingSet | Iterable[Iterable[float]]) -> TrainingSet:
    return data if isinstance(data, TrainingSet) else TrainingSet(data)


def columns_of(vectors: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [[vector[axis] for vector in vectors] for axis in range(len(vectors[0]))]


def halve(keys: Sequence[int], start: int, end: int) -> tuple[int, int]:
    """Cut a run of keys at the highest bit in which they differ. Give the cut and that bit."""
    bit = bits_for((keys[start] ^ keys[end - 1]) + 1) - 1
    return bisect_left(keys, keys[end - 1] >> bit << bit, start, end), bit


def compact_runs(keys: Sequence[int], longest: int) -> list[tuple[int, int]]:
    """Cut the keys into runs of at most `longest`, each of which fills a box."""
    runs, waiting = [], [(0, len(keys))]
    while waiting:
        start, end = waiting.pop()
        if end - start <= longest:
            runs.append((start, end))
        else:
            cut = halve(keys, start, end)[0]
            waiting += [(cut, end), (start, cut)]
    return runs


def _has_items(row: Any) -> bool:
    return not isinstance(row.tolist() if hasattr(row, "tolist") else row, (int, float))


def _interleaved(columns: Sequence[Sequence[int]]) -> list[int]:
    """Interleave the bits of 8-bit coordinates."""
    count = len(columns)
    spread = [sum((value >> bit & 1) << bit * count for bit in range(8)) for value in range(256)]
    keys = [0] * len(columns[0])
    for axis, column in enumerate(columns):
        table = [bits << (count - 1 - axis) for bits in spread]
        keys = list(map(add, keys, [table[value] for value in column]))
    return keys


def _coarse_keys(columns: Sequence[Sequence[float]]) -> list[int]:
    """Key any sorted vectors by their place on an 8-bit grid, and then by their rank."""
    lows = [min(column) for column in columns]
    width = max(max(column) - low for column, low in zip(columns, lows)) or 1
    grid = [[int(255 * ((x - low) / width)) for x in column] for column, low in zip(columns, lows)]
    rank_bits = bits_for(len(columns[0]))
    return [key << rank_bits | rank for rank, key in enumerate(_interleaved(grid))]
