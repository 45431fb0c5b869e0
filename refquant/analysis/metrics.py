"""How far a copy is from its original [Gilmutdinov, eqs. 1.1 to 1.6]."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import sub
from typing import Union

from ..arith import decibels, over_common_denominator
from ..errors import InputError
from ..image import (
    Image,
    IndexedImage,
    Picture,
    Plane,
    as_picture,
    plane_at,
    plane_count,
    planes_of,
    with_maxval,
)
from ..inputs import as_positive
from ..sound import Sound
from .histogram import values_of
from .statistics import dot

__all__ = ["Comparison", "compare", "mse", "psnr"]

Signal = Union[Picture, Sound, Iterable[float]]
BATCH = 65_536  # floats are turned into long integers this many at a time, to save memory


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


@dataclass(frozen=True)
class Sums:
    """Exact sums over samples that were multiplied by `scale` to make them integers."""

    count: int
    total: int  # of the original
    energy: int  # of the original's squares
    sad: int
    ssd: int
    scale: int


def compare(original: Signal, copy: Signal, *, peak: float | None = None) -> Comparison:
    """Measure the error between two pictures, two sounds or two sequences.

    Red, green and blue are pooled; for one component, compare its planes. A copy of another depth
    is first brought to the original's. The `peak` of PSNR is a picture's `maxval`, 1 for a sound
    and 255 for a sequence.

    >>> result = compare([10, 20, 30, 40], [12, 20, 30, 36])
    >>> result.sad, result.ssd, result.mae, result.mse
    (6, 20, 1.5, 5.0)
    """
    if _is_picture(original) and _is_picture(copy):
        picture = as_picture(original)
        usual_peak, pairs = picture.maxval, paired_planes(picture, as_picture(copy))
        sums = _added([_sums(a.values, b.values) for a, b in pairs])
    else:
        first, second, usual_peak = paired_samples(original, copy)
        starts = range(0, len(first), BATCH)
        sums = _added([_exact_sums(first[i : i + BATCH], second[i : i + BATCH]) for i in starts])
    peak = usual_peak if peak is None else as_positive(peak, "the peak")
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


def paired_samples(original: Signal, copy: Signal) -> tuple[Sequence[float], Sequence[float], int]:
    """List the samples of two sounds or sequences, with the peak that suits them."""
    if isinstance(original, Sound) or isinstance(copy, Sound):
        if not (isinstance(original, Sound) and isinstance(copy, Sound)):
            raise InputError("a sound can only be compared with another sound.")
        if (len(original.channels), original.rate) != (len(copy.channels), copy.rate):
            raise InputError(f"the sounds differ in channels or rate: {original!r} and {copy!r}.")
        original, copy, peak = original.samples(), copy.samples(), 1
    else:
        peak = getattr(original, "maxval", 255)
    first, second = values_of(_flat(original)), values_of(_flat(copy))
    if len(first) != len(second):
        raise InputError(f"the lengths differ: {len(first):,} and {len(second):,} samples.")
    return first, second, peak


def _sums(original: Sequence[int], copy: Sequence[int], scale: int = 1) -> Sums:
    sizes = Counter(map(abs, map(sub, original, copy))).items()
    sad, ssd = sum(size * n for size, n in sizes), sum(size * size * n for size, n in sizes)
    return Sums(len(original), sum(original), dot(original, original), sad, ssd, scale)


def _exact_sums(original: Sequence[float], copy: Sequence[float]) -> Sums:
    both, denominator = over_common_denominator(list(original) + list(copy))
    return _sums(both[: len(original)], both[len(original) :], denominator)


def _added(parts: list[Sums]) -> Sums:
    """Bring the parts to the largest of their scales, which are powers of two, and add them."""
    scale = max(part.scale for part in parts)
    scaled = [(part, scale // part.scale) for part in parts]
    return Sums(
        count=sum(part.count for part in parts),
        total=sum(part.total * factor for part, factor in scaled),
        energy=sum(part.energy * factor**2 for part, factor in scaled),
        sad=sum(part.sad * factor for part, factor in scaled),
        ssd=sum(part.ssd * factor**2 for part, factor in scaled),
        scale=scale,
    )


def _is_picture(signal: Signal) -> bool:
    """An array of bytes or 16-bit words with rows is a picture too."""
    is_pixels = str(getattr(signal, "dtype", "")) in ("uint8", "uint16")
    shape = getattr(signal, "shape", ())
    is_array = is_pixels and len(shape) >= 2 and tuple(shape)[2:] in ((), (3,))
    return is_array or isinstance(signal, (Plane, Image, IndexedImage))


def _flat(signal: Picture | Iterable[float]) -> Plane | Iterable[float]:
    if isinstance(signal, (Image, IndexedImage)):
        return [value for pixel in zip(*[p.values for p in planes_of(signal)]) for value in pixel]
    return signal
