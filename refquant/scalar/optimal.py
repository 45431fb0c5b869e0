"""The quantizer with the least mean squared error."""

from __future__ import annotations

from ..arith import round_half_up
from ..errors import InputError
from ..iteration import Progress, part_of
from .density import Density
from .evaluation import FEW_VALUES, Design, evaluate
from .newton import SOLVED, solve_conditions
from .partition import best_cuts, run_cost
from .quantizer import Quantizer
from .samples import Data, Samples, as_source
from .source import Source
from .uniform import as_level_count

__all__ = ["MAX_TABLE_SIZE", "optimal"]

# The most distinct values x levels that `optimal` takes on: under a minute's work.
MAX_TABLE_SIZE = 5_000_000


def optimal(
    source: Source | Data,
    levels: int,
    *,
    ties: str = "up",
    integer_levels: bool = False,
    progress: Progress | None = None,
) -> Design:
    """Design the best quantizer for a source.

    For data this is the global optimum, up to `MAX_TABLE_SIZE`. With `integer_levels` it is the
    best among quantizers whose levels are integers, as a stored image needs.

    For a density, both Lloyd-Max conditions are solved to 1e-10 standard deviations. That is the
    global optimum if the logarithm of the density is concave [Trushkin], as for every built-in
    one but the sphere in two dimensions. Otherwise it may be a local one.

    >>> from refquant import Gaussian
    >>> [round(level, 4) for level in optimal(Gaussian(), 4).levels]
    [-1.5104, -0.4528, 0.4528, 1.5104]
    """
    source, levels = as_source(source), as_level_count(levels)
    steps, stopped, progress = 0, SOLVED, part_of(progress, 0, 1)
    if isinstance(source, Samples):
        if len(source.values) <= levels:
            found, stopped = source.values, FEW_VALUES
        else:
            found = _best_centroids(source, levels, integer_levels, progress)
        if integer_levels:
            found = sorted({round_half_up(level) for level in found})
    elif isinstance(source, Density) and not integer_levels:
        found, steps, stopped = solve_conditions(source, levels, progress)
    else:
        raise InputError("optimal needs data, or a Density without integer_levels.")
    quantizer = Quantizer.from_levels(found, ties=ties)
    return evaluate(source, quantizer, method="optimal", iterations=steps, stopped=stopped)


def table_size(samples: Samples, levels: int) -> int:
    return len(samples.values) * levels if 1 < levels < len(samples.values) else 0


def _best_centroids(
    samples: Samples, levels: int, integer_levels: bool, progress: Progress | None
) -> list[float]:
    count = len(samples.values)
    if table_size(samples, levels) > MAX_TABLE_SIZE:
        raise InputError(
            f"optimal takes at most {MAX_TABLE_SIZE:,} distinct values x levels, and this is "
            f"{count:,} x {levels:,}. Use the method lloyd-max."
        )
    edges = best_cuts(run_cost(samples, integer_levels), count, levels, progress)
    return [samples.run_moments(start, end).mean for start, end in zip(edges, edges[1:])]
