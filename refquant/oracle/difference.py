"""Find the first place at which two JSON values differ."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

Json = Any


@dataclass(frozen=True)
class Difference:
    where: str
    expected: Json
    actual: Json


@dataclass(frozen=True)
class AnyOf:
    """Stands in an expected value where each of several would do."""

    choices: list[Json]


def first_difference(
    expected: Json, actual: Json, tolerance: float = 0, where: str = "result"
) -> Difference | None:
    """Compare in order. Numbers may differ by `tolerance` x max(1, |expected|).

    An object may have more keys than expected.

    >>> first_difference({"a": [1, 2]}, {"a": [1.0, 3], "b": 0})
    Difference(where='result.a[1]', expected=2, actual=3)
    """
    if isinstance(expected, AnyOf):
        fits = is_number(actual) and actual in expected.choices
        return None if fits else Difference(where, expected.choices, actual)
    if isinstance(expected, dict) and isinstance(actual, dict):
        # Sizes come first, since a wrong size explains any later difference.
        keys = sorted(expected, key=lambda key: (key not in ("width", "height"), key))
        parts = [(expected[key], actual.get(key, "nothing"), f"{where}.{key}") for key in keys]
    elif isinstance(expected, list) and isinstance(actual, list):
        if len(expected) != len(actual):
            return Difference(f"the length of {where}", len(expected), len(actual))
        parts = [(e, a, f"{where}[{i}]") for i, (e, a) in enumerate(zip(expected, actual))]
    elif is_number(expected):
        close = is_number(actual) and abs(actual - expected) <= tolerance * max(1, abs(expected))
        return None if close else Difference(where, expected, actual)
    else:
        return None if expected == actual else Difference(where, expected, actual)
    for part, other, place in parts:
        found = first_difference(part, other, tolerance, place)
        if found:
            return found
    return None


def is_number(value: Json) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool) and abs(value) < 1e300


def is_integer_list(value: Json, low: int, high: int) -> bool:
    return isinstance(value, list) and all(
        is_number(item) and item == int(item) and low <= item <= high for item in value
    )
