"""Floyd-Steinberg dithering: pass each pixel's error on to the pixels still to come [Floyd].

          pixel  7/16
    3/16  5/16   1/16

The mean colour of a region stays right, so bands turn into grain. The squared error rises.

Rows run left to right. Errors are kept in sixteenths, as integers. A pixel plus its rounded
share is saturated before it is quantized, and error that would leave the picture is lost.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..arith import bits_for
from ..image import Plane
from ..iteration import Progress
from .nearest import nearest


def floyd_steinberg(
    planes: Sequence[Plane], palette: Sequence[Sequence[int]], progress: Progress | None = None
) -> list[int]:
    """Give each pixel's index in a palette whose entries have one value for each plane.

    >>> floyd_steinberg([Plane(4, 1, [128] * 4)], [[0], [255]])
    [1, 0, 1, 0]
    """
    width, top, count = planes[0].width, planes[0].maxval, len(planes)
    finder = Shortlists(palette, top)
    indices = []
    from_above = [[0] * width for _ in planes]
    for start in range(0, len(planes[0].values), width):
        if progress:
            progress(start / len(planes[0].values))
        pixels = zip(*[plane.values[start : start + width] for plane in planes])
        row_errors, error = [], [0] * count
        for pixel, shares in zip(pixels, zip(*from_above)):
            wanted = [v + (7 * e + s + 8 >> 4) for v, e, s in zip(pixel, error, shares)]
            wanted = [0 if v < 0 else top if v > top else v for v in wanted]
            index = finder.nearest(tuple(wanted))
            error = [v - chosen for v, chosen in zip(wanted, palette[index])]
            indices.append(index)
            row_errors.append(error)
        from_above = [_shares_below([0] + list(errors) + [0]) for errors in zip(*row_errors)]
    return indices


def _shares_below(errors: list[int]) -> list[int]:
    return [
        left + 5 * above + 3 * right for left, above, right in zip(errors, errors[1:], errors[2:])
    ]


class Shortlists:
    """`nearest`, for colours that come one at a time.

    Colour space is cut into small cubes. Each keeps the few entries that can be nearest to some
    point in it: those whose least distance from it is within another's greatest.
    """

    def __init__(self, palette: Sequence[Sequence[int]], maxval: int) -> None:
        self._palette = palette
        self._shift = max(0, bits_for(maxval + 1) - (5 if len(palette[0]) > 1 else 10))
        self._cubes: dict[tuple[int, ...], list[int]] = {}
        self._large_cubes: dict[tuple[int, ...], list[int]] = {}

    def nearest(self, color: tuple[int, ...]) -> int:
        cube = tuple([value >> self._shift for value in color])
        if cube not in self._cubes:
            large = tuple([place >> 2 for place in cube])
            if large not in self._large_cubes:
                everything = range(len(self._palette))
                self._large_cubes[large] = self._shortlist(large, self._shift + 2, everything)
            self._cubes[cube] = self._shortlist(cube, self._shift, self._large_cubes[large])
        shortlist = self._cubes[cube]
        return shortlist[nearest(color, [self._palette[index] for index in shortlist])]

    def _shortlist(self, cube: tuple[int, ...], shift: int, indices: Sequence[int]) -> list[int]:
        sides = [(place << shift, (place + 1 << shift) - 1) for place in cube]
        least, greatest = [], []
        for index in indices:
            pairs = list(zip(self._palette[index], sides))
            least.append(sum([max(low - v, 0, v - high) ** 2 for v, (low, high) in pairs]))
            greatest.append(sum([max(v - low, high - v) ** 2 for v, (low, high) in pairs]))
        bound = min(greatest)
        return [index for index, distance in zip(indices, least) if distance <= bound]
