"""Z-order: sort vectors by a key that interleaves the bits of their coordinates.

The order depends on the vectors alone, so no design depends on the order of the pixels. It also
keeps neighbours together: vectors whose keys start with the same bits fill one box, and stand in
one run of the list.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import add
from typing import Any, Protocol

from ..arith import bits_for

KEY_AXES = 16  # further coordinates would only lengthen the keys


def columns_of(vectors: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [[vector[axis] for vector in vectors] for axis in range(len(vectors[0]))]


def in_z_order(vectors: list[Any]) -> tuple[list[Any], list[int]]:
    """Sort distinct vectors, and give their keys too."""
    try:
        columns = [bytes(column) for column in columns_of(vectors)]
        keys = _interleaved(columns) if len(columns) <= KEY_AXES else []
    except (TypeError, ValueError):  # not all are integers from 0 to 255
        keys = []
    if not keys:
        vectors = sorted(vectors)
        keys = _coarse_keys(columns_of(vectors)[:KEY_AXES])
    order = sorted(range(len(keys)), key=lambda place: keys[place])
    return [vectors[place] for place in order], [keys[place] for place in order]


class Cloud(Protocol):
    """What the engine needs of a training set: its vectors in Z-order, and the same by axis."""

    vectors: list[tuple[float, ...]]
    columns: list[list[Any]]
    weights: list[Any]
    keys: list[int]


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
