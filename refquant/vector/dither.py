"""Floyd-Steinberg dithering: pass each pixel's error on to the pixels still to come [Floyd].

          pixel  7/16
    3/16  5/16   1/16

The mean colour of a region stays right, so bands turn into grain. The squared error rises.

Rows run left to right. Errors are kept in sixteenths, as integers. A pixel plus its rounded
share is saturated before it is quantized, and error that would leave the picture is lost.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Union

from ..arith import divide_rounded, saturate
from ..fast.distance import nearest
from ..inputs import check_choice

FLOYD_STEINBERG, BAYER = DITHER_METHODS = "floyd-steinberg", "bayer"
Dither = Union[bool, str, None]


def dither_method(dither: Dither) -> str | None:
    """Name the method that is asked for. True stands for Floyd-Steinberg."""
    if isinstance(dither, str) and dither:
        check_choice(dither, "the dithering", DITHER_METHODS)
        return dither
    return FLOYD_STEINBERG if dither else None


def floyd_steinberg(
    rows: Iterable[Sequence[Sequence[int]]], palette: Sequence[Sequence[int]], maxval: int = 255
) -> Iterator[list[int]]:
    """Give the palette indices of each row. A row comes as its channels, such as R, G and B.

    >>> list(floyd_steinberg([[[128] * 4]], [[0], [255]]))
    [[1, 0, 1, 0]]
    """
    passed_down: list[list[int]] = []
    for channels in rows:
        width = len(channels[0])
        # The share of pixel x stands at x + 1, with a spare place at each end.
        from_above = passed_down or [[0] * (width + 2) for _ in channels]
        passed_down = [[0] * (width + 2) for _ in channels]
        indices, errors = [], [0] * len(channels)
        for x in range(width):
            wanted = [
                saturate(channel[x] + divide_rounded(7 * left_error + shares[x + 1], 16), maxval)
                for channel, left_error, shares in zip(channels, errors, from_above)
            ]
            indices.append(nearest(wanted, palette))
            errors = [value - chosen for value, chosen in zip(wanted, palette[indices[-1]])]
            for shares, error in zip(passed_down, errors):
                shares[x] += 3 * error
                shares[x + 1] += 5 * error
                shares[x + 2] += error
        yield indices
