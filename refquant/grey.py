"""Reduce a picture to a few grey levels: scalar quantization, with levels that are integers."""

from __future__ import annotations

from collections.abc import Iterable

from .analysis.color import luma
from .arith import round_half_up, saturate
from .fast.diffusion import dither_grey
from .image import Picture, Plane, as_pictures, carried, packed_rows, plane_of_rows
from .iteration import Progress
from .scalar.evaluation import Design, evaluate, warn_if_cut_off
from .scalar.methods import design, resolve_method
from .scalar.optimal import optimal
from .scalar.quantizer import Quantizer, as_quantizer
from .scalar.samples import Samples
from .scalar.uniform import as_level_count

__all__ = ["apply_quantizer", "design_grey", "quantize_grey"]


def quantize_grey(
    picture: Picture, levels: int, *, method: str = "auto", dither: bool = False
) -> Plane:
    """Reduce a picture, or the luma of a colour one, to so many grey `levels`.

    >>> quantize_grey(Plane(4, 1, [0, 10, 200, 211]), 2).values
    [5, 5, 206, 206]
    """
    grey = luma(picture)
    found = design_grey(grey, levels, method=method)
    warn_if_cut_off(found)
    return apply_quantizer(grey, found.quantizer, dither=dither)


def design_grey(
    pictures: Samples | Picture | Iterable[Picture],
    levels: int,
    *,
    method: str = "auto",
    span: tuple[float, float] | None = None,
    ties: str = "up",
    mu: float = 255,
    a: float = 87.6,
    progress: Progress | None = None,
) -> Design:
    """Design one quantizer with integer levels for some pictures, by any method of `design`.

    "optimal" finds the best integer levels directly. The other methods' levels are rounded, and
    Lloyd-Max's thresholds then move to the new midpoints.
    """
    levels = as_level_count(levels)
    samples = pictures if isinstance(pictures, Samples) else Samples.of_all(as_pictures(pictures))
    if resolve_method(samples, levels, method) == "optimal":
        return optimal(samples, levels, ties=ties, integer_levels=True, progress=progress)
    found = design(samples, levels, method=method, span=span, ties=ties, mu=mu, a=a)
    greys = pixel_levels(found.quantizer, samples.maxval or 255)
    if found.method == "lloyd-max":
        quantizer = Quantizer.from_levels(sorted(set(greys)), ties=ties)
    else:
        quantizer = Quantizer(found.thresholds, greys, ties=ties)
    steps, stopped = found.iterations, found.stopped
    return evaluate(samples, quantizer, method=found.method, iterations=steps, stopped=stopped)


def apply_quantizer(picture: Picture, quantizer: Quantizer, *, dither: bool = False) -> Plane:
    """Quantize a picture's luma. Dithering uses the levels alone, and always takes the nearest."""
    grey, quantizer = luma(picture), as_quantizer(quantizer)
    greys = pixel_levels(quantizer, grey.maxval)
    if dither:
        rows = dither_grey(packed_rows(grey), greys, grey.maxval)
        result = plane_of_rows(([greys[index] for index in row] for row in rows), grey.maxval)
    else:
        result = grey.mapped([greys[index] for index in quantizer.encode(range(grey.maxval + 1))])
    return carried(result, grey)


def pixel_levels(quantizer: Quantizer, maxval: int) -> list[int]:
    return [saturate(round_half_up(level), maxval) for level in quantizer.levels]
