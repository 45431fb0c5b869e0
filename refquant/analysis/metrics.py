"""How far a copy is from its original. `textbook.measures` has each measure on its own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Union

from ..arith import decibels
from ..errors import InputError
from ..fast.sums import Sums, added, exact_sums, integer_sums
from ..image import (
    Image,
    IndexedImage,
    Picture,
    Plane,
    as_picture,
    packed,
    plane_at,
    plane_count,
    planes_of,
    with_maxval,
)
from ..inputs import as_positive
from ..sound import Sound, float_channels, stored_channels
from .histogram import values_of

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


def compare(original: Signal, copy: Signal, *, peak: float | None = None) -> Comparison:
    """Measure the error between two pictures, two sounds or two sequences.

    Red, green and blue are pooled; for one component, compare its planes. A copy of another depth
    is first brought to the original's. The `peak` of PSNR is a picture's `maxval`, 1 for a sound
    and 255 for a sequence.

    >>> result = compare([10, 20, 30, 40], [12, 20, 30, 36])
    >>> result.sad, result.ssd, result.mae, result.mse
    (6, 20, 1.5, 5.0)
    """
    parts, usual_peak = sums_by_channel(original, copy)
    return comparison_from(
        added(parts), usual_peak if peak is None else as_positive(peak, "the peak")
    )


def comparison_from(sums: Sums, peak: float) -> Comparison:
    """Apply the book's formulas to the sums."""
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
    )


def mse(original: Signal, copy: Signal) -> float:
    """Give the mean squared error of `compare`."""
    return compare(original, copy).mse


def psnr(original: Signal, copy: Signal, *, peak: float | None = None) -> float:
    """Give the peak signal-to-noise ratio of `compare`, in dB. It is infinite for an exact copy.

    >>> psnr([0, 0], [1, 1], peak=10)
    20.0
    """
    return compare(original, copy, peak=peak).psnr_db


def paired_planes(original: Picture, copy: Picture) -> Iterator[tuple[Plane, Plane]]:
    """Pair the planes of two pictures, in turn. Grey counts as three planes beside colour."""
    if (original.width, original.height) != (copy.width, copy.height):
        raise InputError(
            f"the pictures differ in size: {original.width} x {original.height} "
            f"and {copy.width} x {copy.height}."
        )
    copy = with_maxval(copy, original.maxval)
    count = max(plane_count(original), plane_count(copy))
    return ((plane_at(original, place), plane_at(copy, place)) for place in range(count))


def sums_by_channel(original: Signal, copy: Signal) -> tuple[list[Sums], float]:
    """Give the sums for each plane or channel, and the peak that suits the signals."""
    if is_picture(original) and is_picture(copy):
        picture = as_picture(original)
        pairs = paired_planes(picture, as_picture(copy))
        return [integer_sums(packed(a), packed(b)) for a, b in pairs], picture.maxval
    if isinstance(original, Sound) or isinstance(copy, Sound):
        firsts, seconds, scale = paired_channels(original, copy)
        if scale == 1:
            return list(map(exact_sums, firsts, seconds)), 1
        return [integer_sums(a, b, scale) for a, b in zip(firsts, seconds)], 1
    first, second = paired_samples(original, copy)
    return [exact_sums(first, second)], getattr(original, "maxval", 255)


def paired_channels(original: Signal, copy: Signal) -> tuple[list[Any], list[Any], int]:
    """Give the channels of two sounds, as their samples times one scale."""
    if not (isinstance(original, Sound) and isinstance(copy, Sound)):
        raise InputError("a sound can only be compared with another sound.")
    (firsts, scale), (seconds, other_scale) = stored_channels(original), stored_channels(copy)
    if (len(firsts), original.rate) != (len(seconds), copy.rate):
        raise InputError(f"the sounds differ in channels or rate: {original!r} and {copy!r}.")
    _check_lengths(len(firsts) * len(firsts[0]), len(seconds) * len(seconds[0]))
    if scale == other_scale:
        return firsts, seconds, scale
    return float_channels(original), float_channels(copy), 1


def paired_samples(original: Any, copy: Any) -> tuple[Sequence[float], Sequence[float]]:
    """List the samples of two sequences."""
    first, second = values_of(_flat(original)), values_of(_flat(copy))
    _check_lengths(len(first), len(second))
    return first, second


def _check_lengths(first: int, second: int) -> None:
    if first != second:
        raise InputError(f"the lengths differ: {first:,} and {second:,} samples.")
    if not first:
        raise InputError("the data is empty.")


def is_picture(signal: Signal) -> bool:
    """An array of bytes or 16-bit words with rows is a picture too."""
    is_pixels = str(getattr(signal, "dtype", "")) in ("uint8", "uint16")
    shape = getattr(signal, "shape", ())
    is_array = is_pixels and len(shape) >= 2 and tuple(shape)[2:] in ((), (3,))
    return is_array or isinstance(signal, (Plane, Image, IndexedImage))


def _flat(signal: Picture | Iterable[float]) -> Plane | Iterable[float]:
    if isinstance(signal, (Image, IndexedImage)):
        return [value for pixel in zip(*map(packed, planes_of(signal))) for value in pixel]
    return signal
