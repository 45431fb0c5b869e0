"""Lloyd-Max: improve the levels and the thresholds in turn [Gilmutdinov, section 1.3.3].

For fixed thresholds the best level of a cell is its centroid [Papamarkos, eq. 3.68]. For fixed
levels the best thresholds are their midpoints [Papamarkos, eq. 3.66]. Neither move can raise the
error, so it settles, though perhaps in a local optimum.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..inputs import as_numbers, as_span, check_choice, check_sorted
from ..iteration import StopRule, run_until_stop
from .density import Density
from .evaluation import FEW_VALUES, Design, evaluate
from .quantizer import TIES, Quantizer, midpoints
from .samples import Data, Samples, as_source
from .source import Moments, Source, total_error
from .uniform import as_level_count, uniform

__all__ = ["LloydStep", "lloyd_max", "lloyd_max_steps"]

STARTS = ("uniform", "mass", "splitting")
EMPTY_RULES = ("split", "midpoint")
# An exact fraction's digits multiply with every step. Past this denominator, floats take over.
LARGEST_DENOMINATOR = 10**18


@dataclass(frozen=True)
class LloydStep:
    """New levels, the thresholds halfway between them, and the mean squared error of both."""

    quantizer: Quantizer
    error: float

    def as_dict(self) -> dict[str, Any]:
        """Give the levels, thresholds and distortion as plain data."""
        levels, thresholds = self.quantizer.levels, self.quantizer.thresholds
        return {"levels": levels, "thresholds": thresholds, "distortion": self.error}


def lloyd_max_steps(
    source: Source | Data,
    thresholds: Iterable[float],
    *,
    ties: str = "up",
    empty: str = "split",
    span: tuple[float, float] | None = None,
) -> Iterator[LloydStep]:
    """Yield step after step, without end, from these thresholds.

    An empty cell has no centroid. By the rule "split" its level goes to the cell with the largest
    error. By the rule "midpoint" it stays in the middle of its cell; `span` then gives the outer
    cells their ends.

    >>> from fractions import Fraction
    >>> from refquant import Ramp
    >>> step = next(lloyd_max_steps(Ramp(Fraction(-1), 1), [0]))
    >>> print(*step.quantizer.levels, *step.quantizer.thresholds)
    -1/3 5/9 1/9
    """
    source, thresholds = as_source(source), as_numbers(thresholds, "thresholds")
    check_sorted(thresholds, "thresholds")
    check_choice(ties, "ties", TIES)
    check_choice(empty, "the rule for empty cells", EMPTY_RULES)
    low, high = as_span(span) if span else source.span()
    cells = source.cells(thresholds, ties)
    while True:
        if all(cell.mass for cell in cells):
            levels = [cell.mean for cell in cells]
        elif empty == "split":
            levels = _split_worst_cells(source, thresholds, cells, ties, len(cells))
        else:
            edges = [min(low, thresholds[0])] + thresholds + [max(high, thresholds[-1])]
            levels = [c.mean if c.mass else middle for c, middle in zip(cells, midpoints(edges))]
        quantizer = Quantizer.from_levels(_kept_short(levels), ties=ties)
        thresholds = quantizer.thresholds
        cells = source.cells(thresholds, ties)
        yield LloydStep(quantizer, total_error(cells, quantizer.levels))


def lloyd_max(
    source: Source | Data,
    levels: int,
    *,
    start: str | Iterable[float] = "uniform",
    span: tuple[float, float] | None = None,
    ties: str = "up",
    empty: str = "split",
    stop: StopRule | None = None,
    on_step: Callable[[LloydStep], None] | None = None,
) -> Design:
    """Run `lloyd_max_steps` until the `stop` rule ends it. `on_step` sees every step.

    `start` is "uniform" (equal cells over `span`), "mass" (equally likely cells), "splitting" (cut
    the cell with the largest error until there are enough), a list of `levels` levels, or a list
    of `levels - 1` thresholds.

    >>> lloyd_max([1, 2, 3, 10, 12], 2).levels
    [2.0, 11.0]
    """
    source, levels = as_source(source), as_level_count(levels)
    check_choice(empty, "the rule for empty cells", EMPTY_RULES)
    thresholds = start_thresholds(source, levels, start, span)
    if isinstance(source, Samples) and len(source.values) <= levels:
        exact = Quantizer.from_levels(source.values, ties=ties)
        return evaluate(source, exact, method="lloyd-max", stopped=FEW_VALUES)
    steps = lloyd_max_steps(source, thresholds, ties=ties, empty=empty, span=span)
    last, count, reason = run_until_stop(steps, stop, on_step)
    return evaluate(source, last.quantizer, method="lloyd-max", iterations=count, stopped=reason)


def start_thresholds(
    source: Source, levels: int, start: str | Iterable[float], span: tuple[float, float] | None
) -> list[float]:
    if isinstance(start, str):
        check_choice(start, "the start", STARTS)
        if start == "uniform":
            low, high = as_span(span) if span else source.span()
            return uniform(low, high, levels).thresholds
        if start == "splitting":
            return midpoints(_split_worst_cells(source, [], [source.moments()], "up", levels))
        shares = [place / levels for place in range(1, levels)]
        if isinstance(source, Density):
            return source.quantiles(shares)
        return [source.quantile(share) for share in shares]
    given = as_numbers(start, "the start")
    check_sorted(given, "the start")
    if len(given) not in (levels, levels - 1):
        raise InputError(
            f"the start must be {levels} levels or {levels - 1} thresholds, "
            f"not {len(given)} numbers."
        )
    return midpoints(given) if len(given) == levels else given


def _split_worst_cells(
    source: Source, thresholds: list[float], cells: Sequence[Moments], ties: str, count: int
) -> list[float]:
    """Drop the empty cells, and cut the worst at its centroid until there are `count` levels."""
    edges = [-math.inf] + thresholds + [math.inf]

    def entry(low: float, high: float, cell: Moments) -> tuple[float, float, float, float]:
        return -cell.error(cell.mean), cell.mean, low, high

    worst_first = [entry(*place) for place in zip(edges, edges[1:], cells) if place[2].mass]
    heapq.heapify(worst_first)
    settled: list[float] = []  # cells of one value, which cannot be cut
    while worst_first and len(worst_first) + len(settled) < count:
        _, mean, low, high = heapq.heappop(worst_first)
        halves = _halves(source, low, mean, high, ties)
        for half in halves:
            heapq.heappush(worst_first, entry(*half))
        if not halves:
            settled.append(mean)
    return sorted(settled + [mean for _, mean, _, _ in worst_first])


def _halves(
    source: Source, low: float, mean: float, high: float, ties: str
) -> list[tuple[float, float, Moments]]:
    # Rounding can put the mean on the cell's first or last value. The next float then parts them.
    nudge = math.ldexp(1, math.frexp(mean)[1] - 53)
    for cut in (mean, mean + nudge if ties == "up" else mean - nudge):
        lower, upper = source.moments(low, cut, ties), source.moments(cut, high, ties)
        if lower.mass and upper.mass and low < cut < high:
            return [(low, cut, lower), (cut, high, upper)]
    return []


def _kept_short(levels: list[float]) -> list[float]:
    if max(getattr(level, "denominator", 1) for level in levels) > LARGEST_DENOMINATOR:
        return [float(level) for level in levels]
    return levels
