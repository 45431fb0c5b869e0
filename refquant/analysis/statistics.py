"""Mean, variance and correlation, from exact integer sums and one division at the end."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, combinations
from operator import add, mul

from ..arith import over_common_denominator
from ..errors import InputError
from ..image import Plane, as_plane
from ..inputs import as_integer
from .histogram import values_of

__all__ = [
    "autocorrelation",
    "autocorrelations",
    "correlation",
    "mean",
    "pair_correlations",
    "variance",
]


def mean(data: Plane | Iterable[float]) -> float:
    """Average the values.

    >>> mean([1, 2, 6])
    3.0
    """
    values, denominator = _as_integers(data)
    return sum(values) / (len(values) * denominator)


def variance(data: Plane | Iterable[float], *, unbiased: bool = False) -> float:
    """Average the squared distances from the mean: over n, or if `unbiased` over n - 1.

    >>> variance([1, 3]), variance([1, 3], unbiased=True)
    (1.0, 2.0)
    """
    values, denominator = _as_integers(data)
    count = len(values)
    divisor = count - 1 if unbiased else count
    if not divisor:
        raise InputError("the variance over n - 1 needs at least two values.")
    spread = count * dot(values, values) - sum(values) ** 2
    return spread / (count * divisor * denominator**2)


def correlation(
    first: Plane | Iterable[float], second: Plane | Iterable[float], *, as_printed: bool = False
) -> float | None:
    """Divide the covariance by both standard deviations [Gilmutdinov, eq. 1.11].

    If either is constant the correlation is undefined, and the result is None. `as_printed` follows
    the book, which takes the deviations over n - 1 but the covariance over n.

    >>> correlation([1, 2, 3], [30, 20, 10]), correlation([1, 2, 3], [5, 5, 5])
    (-1.0, None)
    """
    a, b = [_as_integers(data)[0] for data in (first, second)]
    shapes = {(data.width, data.height) for data in (first, second) if isinstance(data, Plane)}
    if len(a) != len(b) or len(shapes) > 1:
        raise InputError("a correlation needs two planes or sequences of the same size.")
    return _from_sums(len(a), sum(a), sum(b), dot(a, a), dot(b, b), dot(a, b), as_printed)


def pair_correlations(
    planes: Mapping[str, Plane], *, as_printed: bool = False
) -> dict[str, float | None]:
    """Give the `correlation` of each two named planes, under a key such as "R,G"."""
    pairs = combinations(planes, 2)
    return {f"{a},{b}": correlation(planes[a], planes[b], as_printed=as_printed) for a, b in pairs}


def autocorrelation(plane: Plane, dx: int, dy: int, *, as_printed: bool = False) -> float | None:
    """Correlate each pixel (x, y) with the pixel (x + dx, y + dy), wherever both exist.

    The two overlapping windows each have their own mean and variance. The result is None when
    a window is constant or empty.

    >>> autocorrelation(Plane(4, 1, [0, 9, 0, 9]), 1, 0)
    -1.0
    """
    plane = as_plane(plane)
    dx, dy = as_integer(dx, "dx"), as_integer(dy, "dy")
    if abs(dx) >= plane.width or abs(dy) >= plane.height:
        return None
    here, there = _window(plane, dx, dy), _window(plane, -dx, -dy)
    return correlation(here, there, as_printed=as_printed)


def autocorrelations(
    plane: Plane, lags: Iterable[tuple[int, int]], *, as_printed: bool = False
) -> list[float | None]:
    """Give `autocorrelation` at many lags (dx, dy), much faster than one at a time."""
    plane = as_plane(plane)
    lags = [(as_integer(dx, "dx"), as_integer(dy, "dy")) for dx, dy in lags]
    rows = plane.rows()
    sums = _summed_area(rows)
    squares = _summed_area([list(map(mul, row, row)) for row in rows])
    products = _lagged_products(plane, lags)
    results: list[float | None] = []
    for dx, dy in lags:
        if (dx, dy) not in products:
            results.append(None)
            continue
        count = (plane.width - abs(dx)) * (plane.height - abs(dy))
        a, b = _window_sum(sums, dx, dy), _window_sum(sums, -dx, -dy)
        aa, bb = _window_sum(squares, dx, dy), _window_sum(squares, -dx, -dy)
        results.append(_from_sums(count, a, b, aa, bb, products[dx, dy], as_printed))
    return results


def dot(first: Iterable[int], second: Iterable[int]) -> int:
    total: int = sum(map(mul, first, second))
    return total


def _as_integers(data: Plane | Iterable[float]) -> tuple[list[int], int]:
    return (data.values, 1) if isinstance(data, Plane) else over_common_denominator(values_of(data))


def _from_sums(
    count: int, a: int, b: int, aa: int, bb: int, ab: int, as_printed: bool
) -> float | None:
    covariance = count * ab - a * b
    variances = (count * aa - a * a) * (count * bb - b * b)
    if not variances:
        return None
    size = math.sqrt(covariance * covariance / variances)  # never above 1, since both are exact
    signed = size if covariance >= 0 else -size
    return signed * (count - 1) / count if as_printed else signed


def _bounds(size: int, lag: int) -> tuple[int, int]:
    """Give the range of positions that still lie inside after moving by `lag`."""
    return max(0, -lag), size - max(0, lag)


def _window(plane: Plane, dx: int, dy: int) -> list[int]:
    (left, right), (top, bottom) = _bounds(plane.width, dx), _bounds(plane.height, dy)
    return [value for row in plane.rows()[top:bottom] for value in row[left:right]]


def _summed_area(rows: Sequence[list[int]]) -> list[list[int]]:
    """Tabulate, for each corner between pixels, the sum of all that lies above and to its left."""
    table = [[0] * (len(rows[0]) + 1)]
    for row in rows:
        table.append(list(map(add, table[-1], accumulate([0] + row))))
    return table


def _window_sum(table: list[list[int]], dx: int, dy: int) -> int:
    (left, right), (top, bottom) = _bounds(len(table[0]) - 1, dx), _bounds(len(table) - 1, dy)
    return table[bottom][right] - table[bottom][left] - table[top][right] + table[top][left]


def _lagged_products(plane: Plane, lags: list[tuple[int, int]]) -> dict[tuple[int, int], int]:
    """Sum pixel(x, y) * pixel(x + dx, y + dy) for each lag that leaves an overlap.

    Multiplying two long numbers sums the products of their digits at every offset. So a row is
    written as one integer, with a digit per pixel that is too wide ever to carry, and one
    multiplication for each pair of rows gives the sums for every dx at once.
    """
    width, height = plane.width, plane.height
    digit = len(hex(width * height * plane.maxval**2)) // 2  # in bytes
    spelled = {value: value.to_bytes(digit, "little") for value in set(plane.values)}

    def as_number(row: list[int]) -> int:
        return int.from_bytes(b"".join([spelled[value] for value in row]), "little")

    forwards = [as_number(row) for row in plane.rows()]
    backwards = [as_number(row[::-1]) for row in plane.rows()]
    by_dy: dict[int, bytes] = {}
    products = {}
    for dx, dy in lags:
        if abs(dx) < width and abs(dy) < height:
            if abs(dy) not in by_dy:
                total = dot(backwards, forwards[abs(dy) :])
                by_dy[abs(dy)] = total.to_bytes(2 * width * digit, "little")
            at = (width - 1 + (dx if dy >= 0 else -dx)) * digit  # (-dx, -dy) pairs the same pixels
            products[dx, dy] = int.from_bytes(by_dy[abs(dy)][at : at + digit], "little")
    return products
