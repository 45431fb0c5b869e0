"""Flips, rotations and point operations [Gilmutdinov, study 1, assignments 1 and 2]."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..arith import saturate
from ..errors import InputError
from ..image import (
    IndexedImage,
    Picture,
    Plane,
    as_picture,
    each_plane,
    packed,
    packed_rows,
    plane_of_rows,
)
from ..inputs import as_integer, as_number
from .color import luma

__all__ = ["brighten", "flip_horizontal", "flip_vertical", "rotate", "threshold"]

Rows = list[Sequence[int]]


def flip_horizontal(picture: Picture) -> Picture:
    """Swap left and right, as a mirror does."""
    return rearranged(picture, lambda plane: [row[::-1] for row in packed_rows(plane)])


def flip_vertical(picture: Picture) -> Picture:
    """Swap top and bottom."""
    return rearranged(picture, lambda plane: packed_rows(plane)[::-1])


def rotate(picture: Picture, degrees: int) -> Picture:
    """Turn counter-clockwise by a multiple of 90 degrees.

    >>> rotate(Plane.from_rows([[1, 2], [3, 4]]), 90).rows()
    [[2, 4], [1, 3]]
    """
    turns, rest = divmod(as_integer(degrees, "the angle"), 90)
    if rest:
        raise InputError(f"the angle must be a multiple of 90 degrees, not {degrees}.")

    if turns % 4 == 1:
        return flip_vertical(transposed(picture))
    if turns % 4 == 3:
        return flip_horizontal(transposed(picture))
    return (
        flip_horizontal(flip_vertical(picture)) if turns % 4 else rearranged(picture, packed_rows)
    )


def brighten(picture: Picture, amount: int) -> Picture:
    """Add `amount`, which may be negative, to every component, and saturate.

    >>> brighten(Plane(2, 1, [10, 250]), 20).values
    [30, 255]
    """
    picture = as_picture(picture)
    amount = as_integer(amount, "the brightness")
    table = [saturate(value + amount, picture.maxval) for value in range(picture.maxval + 1)]
    if isinstance(picture, IndexedImage):
        return IndexedImage(picture.indices, [[table[v] for v in c] for c in picture.palette])
    return each_plane(picture, lambda plane: plane.mapped(table))


def threshold(picture: Picture, level: float) -> Plane:
    """Make white the pixels whose luma is above `level`, and the others black.

    >>> threshold(Plane(3, 1, [99, 100, 101]), 100).values
    [0, 0, 255]
    """
    level = as_number(level, "the threshold")
    grey = luma(picture)
    return grey.mapped([grey.maxval if value > level else 0 for value in range(grey.maxval + 1)])


def transposed(picture: Picture) -> Picture:
    """Turn the columns into rows."""

    def columns(plane: Plane) -> Rows:
        values = packed(plane)
        return [values[x :: plane.width] for x in range(plane.width)]

    return rearranged(picture, columns)


def rearranged(picture: Picture, move: Callable[[Plane], Rows]) -> Picture:
    """Move pixels about, by a function that gives a plane's new rows. A palette is kept."""

    def moved(plane: Plane) -> Plane:
        return plane_of_rows(move(plane), plane.maxval)

    if isinstance(picture, IndexedImage):
        return IndexedImage(moved(picture.indices), picture.palette)
    return each_plane(picture, moved)
