"""Floyd-Steinberg with its inner loop written out, for grey and for 8-bit colour.

`vector.dither` has the definition. Errors are in sixteenths, and `>> 4` divides by 16.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .packed import Values
from .shortlists import CUBE_PARTS, PLACE_PARTS, ColorCubes


def dither_grey(rows: Iterable[Values], levels: Sequence[int], maxval: int) -> Iterator[list[int]]:
    """Give each row's indices into `levels`."""
    nearest_of, errors = nearest_levels(levels, maxval), None
    for row in rows:
        values, indices, errors, error = _with_shares(row, errors), [], [], 0
        for value in values:
            value = (value + 7 * error) >> 4
            value = 0 if value < 0 else maxval if value > maxval else value
            indices.append(nearest_of[value])
            error = value - levels[nearest_of[value]]
            errors.append(error)
        yield indices


def dither_colors(
    rows: Iterable[Sequence[Values]], palette: Sequence[Sequence[int]]
) -> Iterator[list[int]]:
    """Give the indices into `palette` for each row, which comes as its red, green and blue."""
    cubes = ColorCubes(palette)
    tables = cubes.tables
    (cube_r, cube_g, cube_b), (place_r, place_g, place_b) = CUBE_PARTS, PLACE_PARTS
    clipped = list(range(256)) + [255] * 256 + [0] * 256  # a negative index counts from the end
    errors: list[Any] = [None, None, None]
    for channels in rows:
        pixels = zip(*map(_with_shares, channels, errors))
        indices: list[int] = []
        errors = errors_r, errors_g, errors_b = [[], [], []]
        error_r = error_g = error_b = 0
        for r, g, b in pixels:
            r = clipped[(r + 7 * error_r) >> 4]
            g = clipped[(g + 7 * error_g) >> 4]
            b = clipped[(b + 7 * error_b) >> 4]
            cube = cube_r[r] + cube_g[g] + cube_b[b]
            index = (tables.get(cube) or cubes.fill(cube))[place_r[r] + place_g[g] + place_b[b]]
            entry_r, entry_g, entry_b = palette[index]
            error_r, error_g, error_b = r - entry_r, g - entry_g, b - entry_b
            indices.append(index)
            errors_r.append(error_r)
            errors_g.append(error_g)
            errors_b.append(error_b)
        yield indices


def nearest_levels(levels: Sequence[int], maxval: int) -> list[int]:
    """Tabulate the index of the nearest level, the lowest on a tie, for 0 to `maxval`."""
    first_index = {level: index for index, level in list(enumerate(levels))[::-1]}
    rising = sorted(first_index)
    table: list[int] = []
    for low, high in zip(rising, rising[1:]):
        wins_tie = first_index[low] < first_index[high]
        table += [first_index[low]] * ((low + high + 1 + wins_tie) // 2 - len(table))
    return table + [first_index[rising[-1]]] * (maxval + 1 - len(table))


def _with_shares(row: Values, errors_above: list[int] | None) -> list[int]:
    """Turn a row into sixteenths, with its shares from above, and 8 more so that `>> 4` rounds."""
    above = errors_above or [0] * len(row)
    return [
        16 * value + left + 5 * middle + 3 * right + 8
        for value, left, middle, right in zip(row, [0] + above, above, above[1:] + [0])
    ]
