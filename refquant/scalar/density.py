"""A probability density as a source, and the density of any Python function."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from ..errors import InputError
from ..inputs import as_function, as_number, as_numbers, as_real, as_span
from .quadrature import (
    Function,
    Nodes,
    equal_steps,
    moments_of_nodes,
    smooth_panels,
    weighted_nodes,
)
from .source import EMPTY, Moments, Source, as_ends, pooled

__all__ = ["Density", "FunctionDensity"]

FIRST_PANELS = 64
# Past this many standard deviations, the cube root of every built-in density is negligible.
FAR = 30


class Density(Source):
    """The base of all densities. A new one needs `low`, `high`, `pdf` and `moments`."""

    def pdf(self, x: float) -> float:
        """Give the probability density at x."""
        raise NotImplementedError

    def cdf(self, x: float) -> float:
        """Give the share of the mass below x: the distribution function."""
        return self.moments(-math.inf, x).mass

    def quantile(self, share: float) -> float:
        return self.quantiles([as_number(share, "the share")])[0]

    def quantiles(self, shares: Iterable[float]) -> list[float]:
        """Invert `cdf` at each of some rising shares, going on from one answer to the next."""
        start, end = self.finite_range()
        found: list[float] = []
        x, below = start, 0.0
        for share in as_numbers(shares, "shares"):
            if not 0 <= share <= 1 or share < below:
                raise InputError(f"shares must rise from 0 to 1, but one is {share}.")
            x, below = self._advance(x, end, share - below), share
            found.append(self.low if share == 0 else self.high if share == 1 else x)
        return found

    def finite_range(self) -> tuple[float, float]:
        """Give a finite range outside which nothing matters."""
        low, high = self._ends(FAR)
        return float(low), float(high)

    def cube_root(self) -> Density:
        """Give the density proportional to p^(1/3). Many optimal levels are spread like it."""
        low, high = self.finite_range()
        return FunctionDensity(
            lambda x: math.pow(self.pdf(x), 1 / 3), low, high, breaks=self.kinks()
        )

    def kinks(self) -> list[float]:
        """List places at which the density may jump, bend or gather."""
        return []

    def _advance(self, start: float, end: float, mass: float) -> float:
        """Find where `mass` more has been passed: Newton's method, kept inside a bracket."""
        low, high = start, end
        x, missing = start, mass
        for _ in range(200):
            slope = self.pdf(x)
            guess = x + missing / slope if 0 < slope < math.inf else math.inf
            if guess == x or abs(missing) <= 1e-15 * mass:
                break
            x = guess if low < guess < high else (low + high) / 2
            if x in (low, high):
                break
            missing = mass - self.moments(start, x).mass
            low, high = (x, high) if missing > 0 else (low, x)
        return x


class FunctionDensity(Density):
    """The density proportional to any function on a finite range, by adaptive quadrature.

    The range is first tried in 64 panels. Name in `breaks` the place of a peak so narrow that it
    could slip between their nodes.

    >>> parabola = FunctionDensity(lambda x: x * x, 0, 1)
    >>> round(parabola.pdf(1), 12), round(parabola.moments().mean, 12)
    (3.0, 0.75)
    """

    def __init__(
        self, function: Function, low: float, high: float, *, breaks: Iterable[float] = ()
    ) -> None:
        self.low, self.high = [float(end) for end in as_span((low, high))]
        self._function = as_function(function, "the density")
        inner = [float(x) for x in as_numbers(breaks, "breaks") if self.low < x < self.high]
        self._edges = self._find_edges(inner)
        self._panels = [self._integrate(a, b) for a, b in zip(self._edges, self._edges[1:])]
        self._whole = pooled(self._panels)
        if not self._whole.mass:
            raise InputError("the function is zero wherever it was tried. Name its peak in breaks.")

    def pdf(self, x: float) -> float:
        if not self.low <= as_real(x, "x") <= self.high:
            return 0.0
        try:
            return self._height(x) / self._whole.mass
        except (ArithmeticError, ValueError):
            if x in (self.low, self.high):  # such as 1 / sqrt(x) at 0
                return math.inf
            raise

    def moments(self, low: float = -math.inf, high: float = math.inf, ties: str = "up") -> Moments:
        low, high = as_ends(low, high)
        low, high = max(low, self.low), min(high, self.high)
        if low >= high:
            return EMPTY
        first, last = bisect_left(self._edges, low), bisect_right(self._edges, high) - 1
        if (low, high) == (self.low, self.high):
            found = self._whole
        elif first > last:
            found = self._integrate(low, high)
        else:
            ends = [
                self._integrate(low, self._edges[first]),
                self._integrate(self._edges[last], high),
            ]
            found = pooled(self._panels[first:last] + ends)
        return Moments(found.mass / self._whole.mass, found.mean, found.variance)

    def kinks(self) -> list[float]:
        return self._edges

    def _find_edges(self, breaks: list[float]) -> list[float]:
        first = sorted(set(equal_steps(self.low, self.high, FIRST_PANELS) + breaks))
        return smooth_panels(self._height, first)

    def _integrate(self, low: float, high: float) -> Moments:
        return moments_of_nodes(self._nodes(low, high)) if low < high else EMPTY

    def _nodes(self, low: float, high: float) -> Nodes:
        return weighted_nodes(
            lambda x: self._height(x) if self.low < x < self.high else 0, low, high
        )

    def _height(self, x: float) -> float:
        height = as_number(self._function(x), "the function's value")
        if height < 0:
            raise InputError(f"a density cannot be negative, but at {x} the function is {height}.")
        return height
