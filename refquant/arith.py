"""Rounding and saturation, each defined once."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import mul

from .errors import InputError
from .floats import DIGITS, IS_DOUBLE
from .inputs import as_real

__all__ = ["decibels", "divide_rounded", "rescale", "round_half_up", "saturate"]


def round_half_up(value: float) -> int:
    """Round to the nearest integer, and a half upwards: floor(value + 1/2).

    The built-in `round` sends halves to the even neighbour instead.

    >>> [round_half_up(x) for x in (0.5, 1.5, 2.5, -0.5, -1.5)]
    [1, 2, 3, 0, -1]
    """
    # Adding 0.5 first would itself round: 0.49999999999999994 + 0.5 is 1.0.
    try:
        floor = value if type(value) is int else math.floor(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"only a finite number can be rounded, not {value!r}.") from None
    return floor + 1 if value - floor >= 0.5 else floor


def divide_rounded(numerator: int, denominator: int) -> int:
    """Divide by a positive integer and round half up, with no float in between.

    >>> divide_rounded(5, 2), divide_rounded(-5, 2)
    (3, -2)
    """
    try:
        return (2 * numerator + denominator) // (2 * denominator)
    except (TypeError, ZeroDivisionError):
        raise InputError(f"{numerator!r} cannot be divided by {denominator!r}.") from None


def saturate(value: int, maxval: int = 255) -> int:
    """Clip to 0..maxval [Gilmutdinov, eq. 1.10].

    >>> saturate(-3), saturate(77), saturate(300)
    (0, 77, 255)
    """
    try:
        return 0 if value < 0 else maxval if value > maxval else value
    except TypeError:
        raise InputError(f"{value!r} and {maxval!r} must both be numbers.") from None


def rescale(value: int, old_max: int, new_max: int) -> int:
    """Change a value's depth, so that black stays black and white stays white.

    >>> rescale(16, 31, 255)
    132
    """
    try:
        return divide_rounded(value * new_max, old_max)
    except TypeError:
        raise InputError(f"{value!r} and {new_max!r} must both be numbers.") from None


def decibels(signal: float, noise: float) -> float:
    """Express a ratio of powers as 10 log10(signal / noise); infinite when there is no noise.

    >>> decibels(100, 1), decibels(100, 0)
    (20.0, inf)
    """
    if min(as_real(signal, "the signal's power"), as_real(noise, "the noise's power")) < 0:
        raise InputError("a power cannot be negative.")
    if noise == 0:
        return math.inf
    if signal == 0:
        return -math.inf
    return 10 * math.log10(signal / noise)


def bits_for(count: int) -> int:
    """Count the bits that tell `count` things apart.

    >>> [bits_for(count) for count in (1, 2, 3, 256, 257)]
    [0, 1, 2, 8, 9]
    """
    return len(bin(count - 1)) - 2 if count > 1 else 0


def over_common_denominator(
    values: Sequence[float], *, is_sorted: bool = False
) -> tuple[list[int], int]:
    """Write numbers as integers over one power of two, so that sums of them are exact.

    Every float is such a fraction already. Only digits more than 256 bits below the largest
    value are dropped, which keeps the integers short.

    >>> numerators, denominator = over_common_denominator([0.5, 3.25])
    >>> [numerator / denominator for numerator in numerators]
    [0.5, 3.25]
    """
    extremes = values
    if is_sorted:  # and all of one type, so the ends and the values beside zero tell everything
        places = [0, -1, bisect_left(values, 0) - 1, bisect_right(values, 0) % len(values)]
        extremes = [values[place] for place in places]
    if set(map(type, extremes)) <= {int}:
        return list(map(int, values)), 1
    sizes = [abs(value) for value in extremes if value] or [1]
    last_digit = math.frexp(min(sizes))[1] - DIGITS
    first_digit = math.frexp(max(sizes))[1]
    shift = max(0, min(-last_digit, (256 if IS_DOUBLE else 100) - first_digit))
    return list(map(int, map(math.ldexp, values, repeat(shift)))), 1 << shift


def dot(first: Iterable[int], second: Iterable[int]) -> int:
    total: int = sum(map(mul, first, second))
    return total
