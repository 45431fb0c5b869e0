"""Companding: compress the signal, quantize it uniformly, and expand it again.

Where the compressor is steep the cells are narrow. Every compressor here maps the signal's range
onto [-1, 1].
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..errors import InputError
from ..inputs import as_number, as_numbers, as_positive, expect
from ..textbook import companding as textbook
from .density import Density
from .quantizer import Quantizer
from .uniform import uniform

__all__ = ["ALaw", "Compander", "DistributionLaw", "MuLaw", "companded", "cube_root_law"]


class Compander:
    """A rising curve with its inverse and its slope."""

    def compress(self, x: float) -> float:
        raise NotImplementedError

    def expand(self, y: float) -> float:
        raise NotImplementedError

    def slope(self, x: float) -> float:
        raise NotImplementedError

    def expand_rising(self, values: Sequence[float]) -> list[float]:
        """Expand many values that are in rising order."""
        return [self.expand(y) for y in as_numbers(values)]


class MuLaw(Compander):
    """y = ln(1 + mu |x| / peak) / ln(1 + mu), with the sign of x [Araujo, eq. 15].

    >>> law = MuLaw(255)
    >>> round(law.compress(15 / 255), 12), round(law.expand(0.5) * 255, 12)
    (0.5, 15.0)
    """

    def __init__(self, mu: float = 255, *, peak: float = 1) -> None:
        self.mu = as_positive(mu, "mu")
        self.peak = as_positive(peak, "the peak")

    def compress(self, x: float) -> float:
        return textbook.mu_compress(as_number(x, "x") / self.peak, self.mu)

    def expand(self, y: float) -> float:
        return self.peak * textbook.mu_expand(_expandable(y, math.log1p(self.mu)), self.mu)

    def slope(self, x: float) -> float:
        return self.mu / ((self.peak + self.mu * abs(as_number(x, "x"))) * math.log1p(self.mu))


class ALaw(Compander):
    """Linear up to |x| = peak / A, and logarithmic beyond [Araujo, eq. 18].

    With u = A |x| / peak, y is u / (1 + ln A) for u < 1, and (1 + ln u) / (1 + ln A) from there.
    """

    def __init__(self, a: float = 87.6, *, peak: float = 1) -> None:
        self.a = as_number(a, "A")
        self.peak = as_positive(peak, "the peak")
        if self.a < 1:
            raise InputError(f"A must be at least 1, not {a}.")
        self._gain = 1 + math.log(self.a)

    def compress(self, x: float) -> float:
        return textbook.a_compress(as_number(x, "x") / self.peak, self.a)

    def expand(self, y: float) -> float:
        return self.peak * textbook.a_expand(_expandable(y, self._gain), self.a)

    def slope(self, x: float) -> float:
        return 1 / (self._gain * max(abs(as_number(x, "x")), self.peak / self.a))


class DistributionLaw(Compander):
    """Compress by a density's distribution function [Pratt, eq. 6.1-16].

    That makes the cells equally likely. It does not make the error least; `cube_root_law` does.
    """

    def __init__(self, density: Density) -> None:
        self.density = expect(density, Density, "the density")

    def compress(self, x: float) -> float:
        return 2 * self.density.cdf(as_number(x, "x")) - 1

    def expand(self, y: float) -> float:
        return self.expand_rising([as_number(y, "y")])[0]

    def expand_rising(self, values: Sequence[float]) -> list[float]:
        return self.density.quantiles([(y + 1) / 2 for y in as_numbers(values)])

    def slope(self, x: float) -> float:
        return 2 * self.density.pdf(x)


def cube_root_law(density: Density) -> Compander:
    """Make the compressor whose slope is proportional to p^(1/3) [Panter].

    As the levels grow many, its quantizer approaches the optimum.
    """
    return DistributionLaw(expect(density, Density, "the density").cube_root())


def companded(compander: Compander, levels: int, *, ties: str = "up") -> Quantizer:
    """Fold compressor, uniform quantizer and expander into one quantizer.

    >>> [round(level, 4) for level in companded(MuLaw(255), 4).levels]
    [-0.2471, -0.0118, 0.0118, 0.2471]
    """
    even = uniform(-1, 1, levels)
    expanded = expect(compander, Compander, "the compander").expand_rising(
        sorted(even.thresholds + even.levels)
    )
    return Quantizer(expanded[1::2], expanded[::2], ties=ties)


def _expandable(y: float, gain: float) -> float:
    """Accept a value whose expansion, about exp(gain |y|), still fits a float."""
    y = as_number(y, "y")
    if abs(y) * gain > 301:
        raise InputError("the value to expand lies far outside -1 to 1.")
    return y
