"""Which codeword is nearest? `textbook.lbg` has the definitions."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import InputError
from ..inputs import as_list, as_numbers
from ..textbook import lbg as textbook

__all__ = ["nearest", "squared_distance"]


def squared_distance(first: Sequence[float], second: Sequence[float]) -> float:
    """Sum the squared differences, from the first coordinate to the last.

    >>> squared_distance((0, 0), (3, 4))
    25
    """
    a, b = as_numbers(first, "a vector"), as_numbers(second, "a vector")
    if len(a) != len(b):
        raise InputError(f"one vector has {len(a)} coordinates, and the other {len(b)}.")
    return textbook.squared_distance(a, b)


def nearest(vector: Sequence[float], codewords: Sequence[Sequence[float]]) -> int:
    """Give the index of the nearest codeword, the lowest if several are equally near.

    >>> nearest((5, 0), [(9, 9), (4, 0), (6, 0)])
    1
    """
    point = as_numbers(vector, "the vector")
    rows = [as_numbers(codeword, "a codeword") for codeword in as_list(codewords, "the codewords")]
    if set(map(len, rows)) != {len(point)}:
        raise InputError(f"there must be codewords, each with the vector's {len(point)} numbers.")
    return textbook.nearest(point, rows)
