"""quantiz, lloyds, compand and rgb2gray."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import NamedTuple, overload

from ..analysis.color import Mix
from ..analysis.metrics import mse
from ..errors import InputError, warn
from ..image import Picture, Plane, to_rgb
from ..inputs import as_integer, as_number, as_numbers, check_choice
from ..limits import MAX_LEVELS
from ..scalar.companding import ALaw, MuLaw
from ..scalar.empty_cells import centroids_or_middles
from ..scalar.evaluation import distortion
from ..scalar.quantizer import Quantizer, midpoints
from ..scalar.samples import Samples

COMPANDERS = ("mu/compressor", "mu/expander", "a/compressor", "a/expander")
MATLAB_GREY = (298936021293775, 587043074451121, 114020904255103)  # in units of 1e-15
LLOYDS_STEP_LIMIT = 10_000


class Quantized(NamedTuple):
    qidx: list[int]
    q: list[float]
    d: float


class LloydsResult(NamedTuple):
    table: list[float]
    codes: list[float]
    dist: float
    reldist: float


@overload
def quantiz(x: Iterable[float], table: Iterable[float]) -> list[int]: ...
@overload
def quantiz(x: Iterable[float], table: Iterable[float], codes: Iterable[float]) -> Quantized: ...
def quantiz(
    x: Iterable[float], table: Iterable[float], codes: Iterable[float] | None = None
) -> list[int] | Quantized:
    """Give each sample's cell, from 0. With `codes`, also the quantized samples and their MSE.

    >>> quantiz([1, 2, 3], [2])
    [0, 0, 1]
    >>> index, quants, distortion = quantiz([1, 2, 3], [2], [1, 3])
    """
    samples, thresholds = as_numbers(x, "x"), as_numbers(table, "the table")
    levels = range(len(thresholds) + 1) if codes is None else codes
    quantizer = Quantizer(thresholds, levels, ties="down")
    indices = quantizer.encode(samples)
    if codes is None:
        return indices
    values = quantizer.decode(indices)
    return Quantized(indices, values, mse(samples, values))


def lloyds(
    sig: Iterable[float], init: int | Iterable[float], tol: float = 1e-7, type: str = "centroid"
) -> LloydsResult:
    """Optimize a quantizer, from `init` codes or from that many spread over the samples' range.

    With `type` "centroid", Octave's default, a threshold is the mean of the samples from one code
    up to the next. That is not Lloyd's rule, and gives more error. Any other `type` gives Lloyd's
    midpoints. The run ends when the distortion changes by no more than `tol`.

    >>> table, codes, dist, reldist = lloyds([1, 2, 3, 10, 12], 2, type="midpoint")
    >>> table, codes, dist
    ([6.5], [2.0, 11.0], 0.8)
    """
    samples = Samples(as_numbers(sig, "sig"))
    codes = _first_codes(samples, init)
    table = midpoints(codes)
    dist = reldist = distortion(samples, Quantizer(table, codes, ties="down"))
    tolerance = max(as_number(tol, "tol"), abs(sys.float_info.epsilon * samples.high))
    for _ in range(LLOYDS_STEP_LIMIT):
        if reldist <= tolerance:
            break
        edges = [samples.low, *table, samples.high]
        codes = centroids_or_middles(samples.cells(table, "down"), edges)
        table = midpoints(codes)
        if type == "centroid":
            between = [samples.moments(low, high) for low, high in zip(codes, codes[1:])]
            table = centroids_or_middles(between, codes)
        previous = dist
        dist = distortion(samples, Quantizer(sorted(table), codes, ties="down"))
        reldist = abs(previous - dist)
    else:
        warn(f"lloyds stopped after {LLOYDS_STEP_LIMIT:,} steps without settling.")
    return LloydsResult(table, codes, dist, reldist)


def compand(x: Iterable[float], mu: float, v: float, method: str) -> list[float]:
    """Apply "mu/compressor", "mu/expander", "A/compressor" or "A/expander". Both ranges are +-v.

    >>> [round(y, 4) for y in compand([-2, 0.5], 255, 2, "mu/compressor")]
    [-2.0, 1.5042]
    """
    check_choice(str(method).lower(), "the method", COMPANDERS)
    name, direction = method.lower().split("/")
    law = MuLaw(mu, peak=v) if name == "mu" else ALaw(mu, peak=v)
    if direction == "compressor":
        return [law.peak * law.compress(sample) for sample in as_numbers(x, "x")]
    return [law.expand(sample / law.peak) for sample in as_numbers(x, "x")]


def rgb2gray(picture: Picture) -> Plane:
    """Make a picture grey with MATLAB's weights, which are not quite 0.299, 0.587 and 0.114."""
    return Mix(MATLAB_GREY, 0, 10**15).apply(to_rgb(picture).planes)


def _first_codes(samples: Samples, init: int | Iterable[float]) -> list[float]:
    given = as_numbers([init], "the initial codes")
    if len(given) == 1:
        count = as_integer(given[0], "the number of codes", 2, MAX_LEVELS)
        # In just this order, for the last bit decides the cell of a sample on a threshold.
        return [samples.low + i / (count - 1) * (samples.high - samples.low) for i in range(count)]
    if not given or any(high <= low for low, high in zip(given, given[1:])):
        raise InputError("the initial codes must rise strictly.")
    return given
