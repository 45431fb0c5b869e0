"""How far a copy is from its original. `textbook.measures` has each measure on its own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Union

from ..arith import decibels
from ..errors import warn
from ..fast.sums import Sums, added, exact_sums, integer_sums
from ..image import Picture
from ..inputs import as_positive
from ..sound import Sound
from .pairing import Paired, paired

__all__ = ["Comparison", "compare", "mse", "psnr"]

Signal = Union[Picture, Sound, Iterable[float]]


@dataclass(frozen=True)
class Comparison:
    """The error measures over n samples, where e is the original minus the copy."""

    sad: float  # sum |e|
    ssd: float  # sum e^2
    mae: float  # SAD / n
    mse: float  # SSD / n
    nmse: float | None  # MSE / the original's variance; None if that is 0
    snr_db: float  # 10 log10(sum of the original's squares / SSD)
    psnr_db: float  # 10 log10(peak^2 / MSE)
    peak: float | None = None


def compare(original: Signal, copy: Signal, *, peak: float | None = None) -> Comparison:
    """Measure the error between two pictures, two sounds or two sequences.

    Red, green and blue are pooled; for one component, compare its planes. A copy of another depth
    is first brought to the original's. The `peak` of PSNR is a picture's `maxval`, or the top of an
    array's type. It is 1 for a sound and for floats within -1 to 1, and otherwise 255.

    >>> result = compare([10, 20, 30, 40], [12, 20, 30, 36])
    >>> result.sad, result.ssd, result.mae, result.mse, result.peak
    (6, 20, 1.5, 5.0, 255)
    """
    both = paired(original, copy)
    return comparison_from(added(sums_by_channel(both)), chosen_peak(both, peak))


def mse(original: Signal, copy: Signal) -> float:
    """Give the mean squared error of `compare`."""
    return compare(original, copy, peak=1).mse


def psnr(original: Signal, copy: Signal, *, peak: float | None = None) -> float:
    """Give the peak signal-to-noise ratio of `compare`, in dB. It is infinite for an exact copy.

    >>> psnr([0, 0], [1, 1], peak=10)
    20.0
    """
    return compare(original, copy, peak=peak).psnr_db


def comparison_from(sums: Sums, peak: float) -> Comparison:
    """Apply the book's formulas to the sums [Gilmutdinov, eqs. 1.1 to 1.6]."""
    n, sad, ssd, scale = sums.count, sums.sad, sums.ssd, sums.scale
    spread = n * sums.energy - sums.total**2  # n^2 times the original's variance
    mean_square = ssd / (n * scale**2)
    return Comparison(
        sad=sad if scale == 1 else sad / scale,
        ssd=ssd if scale == 1 else ssd / scale**2,
        mae=sad / (n * scale),
        mse=mean_square,
        nmse=n * ssd / spread if spread else None,
        snr_db=decibels(sums.energy, ssd),
        psnr_db=decibels(peak * peak, mean_square),
        peak=peak,
    )


def sums_by_channel(both: Paired) -> list[Sums]:
    if both.are_integers:
        return [integer_sums(a, b, both.scale) for a, b in zip(both.originals, both.copies)]
    return list(map(exact_sums, both.originals, both.copies))


def chosen_peak(both: Paired, peak: float | None) -> float:
    if peak is None and both.doubt:
        warn(f"the peak is taken as {both.peak}, though {both.doubt}. Give peak= (--peak).")
    return both.peak if peak is None else as_positive(peak, "the peak")
