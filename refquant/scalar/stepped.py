"""Quantizers that are given by their step: mid-tread, mid-rise, or with a dead zone."""

from __future__ import annotations

import math

from ..errors import InputError
from ..inputs import as_number, as_positive
from .quantizer import Quantizer, as_level_count
from .uniform import mid_rise, mid_tread

__all__ = ["dead_zone"]

SHAPES = ("mid-tread", "mid-rise", "dead-zone")


def dead_zone(
    step: float, levels: int, *, width: float | None = None, center: float = 0, ties: str = "up"
) -> Quantizer:
    """Give the middle cell its own `width`, by default two steps, so that noise becomes silence.

    >>> quantizer = dead_zone(1, 5)
    >>> quantizer.thresholds, quantizer.levels
    ([-2.0, -1.0, 1.0, 2.0], [-2.5, -1.5, 0, 1.5, 2.5])
    """
    step, center = as_positive(step, "the step"), as_number(center, "the centre")
    edge = as_positive(2 * step if width is None else width, "the dead zone") / 2
    if as_level_count(levels) % 2 == 0:
        raise InputError(f"a quantizer with a dead zone has an odd number of levels, not {levels}.")
    distances = [edge + step * count for count in range(int(levels) // 2)]
    thresholds = [center - d for d in distances[::-1]] + [center + d for d in distances]
    below = [center - d - step / 2 for d in distances[::-1]]
    return Quantizer(
        thresholds, below + [center] + [center + d + step / 2 for d in distances], ties=ties
    )


def by_step(
    step: float,
    shape: str,
    levels: int | None,
    span: tuple[float, float],
    width: float | None,
    ties: str,
) -> Quantizer:
    """Lay cells around zero: so many `levels`, or else just those that cover the `span`.

    A given number of levels for a source that is all on one side of zero lie around its middle.
    """
    (low, high), step = span, as_positive(step, "the step")
    middle = step * math.floor((low + high) / 2 / step + 0.5)
    is_one_sided = (low == -0.5 and high > 1) or low >= 0 or high <= 0
    moves = is_one_sided and (levels is not None or shape != "dead-zone")
    center = middle if moves else 0
    reach = math.ceil(max(center - low, high - center) / step) + 1
    count = 2 * reach + (shape != "mid-rise") if levels is None else levels
    if shape == "dead-zone":
        quantizer = dead_zone(step, count, width=width, center=center, ties=ties)
    else:
        make = mid_rise if shape == "mid-rise" else mid_tread
        quantizer = make(step, count, center=center, ties=ties)
    if levels is not None:
        return quantizer
    first, last = quantizer.encode([low, high])
    return Quantizer(
        quantizer.thresholds[first:last], quantizer.levels[first : last + 1], ties=ties
    )
