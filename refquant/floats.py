"""How fine this interpreter's floats are. Most small boards have single precision only."""

from __future__ import annotations

import math

from .errors import InputError


def _count_digits() -> int:
    digits = 1
    while 1 + math.ldexp(1, -digits) > 1:
        digits += 1
    return digits


DIGITS = _count_digits()  # binary ones: 53, or 24
IS_DOUBLE = DIGITS > 50


def spacing(x: float) -> float:
    """Give the distance between floats of about this size, to a factor of 2."""
    return math.ldexp(abs(x), -DIGITS)


def need_double(what: str) -> None:
    if not IS_DOUBLE:
        raise InputError(f"{what} needs double precision, and this Python has single precision.")
