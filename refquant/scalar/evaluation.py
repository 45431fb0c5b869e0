"""How well a quantizer suits a source, and the record that every design returns."""

from __future__ import annotations

from dataclasses import dataclass

from ..analysis.histogram import entropy_of_counts
from ..arith import decibels
from ..errors import warn
from ..iteration import STEP_LIMIT
from .quantizer import Quantizer, as_quantizer
from .samples import Data, Samples, as_source
from .source import Source, total_error

__all__ = ["Design", "distortion", "evaluate"]

DIRECT = "direct"
SOLVED = "solved"
FEW_VALUES = "no more distinct values than levels"


@dataclass(frozen=True)
class Design:
    """A quantizer, how it came about, and how it does on its source.

    `distortion` is the mean squared error, and `snr_db` the source's variance over it
    [Gilmutdinov, eq. 2.4]. `probabilities` are those of the cells, and `entropy_bits` is their
    entropy. `stopped` says why the search ended after so many `iterations`. If that was the
    step limit, `residual` is the largest distance from a level to its cell's centroid.
    """

    method: str
    quantizer: Quantizer
    distortion: float
    snr_db: float
    entropy_bits: float
    probabilities: list[float]
    iterations: int
    stopped: str
    residual: float | None = None

    @property
    def converged(self) -> bool:
        """False if the search was cut off by its step limit."""
        return self.stopped != STEP_LIMIT

    @property
    def thresholds(self) -> list[float]:
        return self.quantizer.thresholds

    @property
    def levels(self) -> list[float]:
        return self.quantizer.levels


def distortion(source: Source | Data, quantizer: Quantizer) -> float:
    """Compute the mean squared error of a quantizer on a source.

    >>> distortion([0, 1, 2, 3], Quantizer([1.5], [0.5, 2.5]))
    0.25
    """
    quantizer = as_quantizer(quantizer)
    cells = as_source(source).cells(quantizer.thresholds, quantizer.ties)
    return total_error(cells, quantizer.levels)


def evaluate(
    source: Source | Data,
    quantizer: Quantizer,
    *,
    method: str = "given",
    iterations: int = 0,
    stopped: str = DIRECT,
) -> Design:
    """Measure any quantizer on a source."""
    source, quantizer = as_source(source), as_quantizer(quantizer)
    cells = source.cells(quantizer.thresholds, quantizer.ties)
    error = total_error(cells, quantizer.levels)
    snr_db = decibels(source.moments().variance, error)
    masses = [cell.mass for cell in cells]
    entropy = entropy_of_counts(masses)
    residual = None
    if stopped == STEP_LIMIT:
        residual = max(abs(c.mean - y) for c, y in zip(cells, quantizer.levels) if c.mass)
    return Design(method, quantizer, error, snr_db, entropy, masses, iterations, stopped, residual)


def overload_error(source: Source, quantizer: Quantizer) -> float:
    """Give the part of the distortion from beyond the quantizer's range. The rest is granular.

    The range ends as far outside each outer level as its threshold lies inside.
    """
    if not quantizer.thresholds:
        return 0.0
    first, last = quantizer.levels[0], quantizer.levels[-1]
    low = first - abs(quantizer.thresholds[0] - first)
    high = last + abs(last - quantizer.thresholds[-1])
    tails = [source.moments(high=low, ties="up"), source.moments(low=high, ties="down")]
    return total_error(tails, [first, last])


def index_counts(samples: Samples, quantizer: Quantizer) -> dict[int, int]:
    """Count the samples in each cell. Their weights must be whole numbers."""
    counts = dict.fromkeys(range(len(quantizer.levels)), 0)
    for index, weight in zip(quantizer.encode(samples.values), samples.weights):
        counts[index] += int(weight)
    return counts


def warn_if_cut_off(found: Design) -> None:
    if not found.converged:
        warn(
            f"{found.method} reached its limit of {found.iterations:,} steps without converging. "
            f"Its residual is {float(found.residual or 0):.3g}, from a level to its centroid."
        )
