"""dpcmenco, dpcmdeco and dpcmopt: DPCM of a signal with a linear predictor.

A predictor is [0, p1, ..., pm], and predicts p1 y(n-1) + ... + pm y(n-m) from the decoded signal y.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from operator import mul
from typing import NamedTuple, overload

from ..errors import InputError
from ..inputs import as_indices, as_integer, as_numbers
from ..scalar.quantizer import Quantizer
from .scalar import Quantized, as_vector, lloyds


class DpcmParameters(NamedTuple):
    predictor: list[float]
    partition: list[float]
    codebook: list[float]


def dpcmenco(
    sig: Iterable[float],
    codebook: Iterable[float],
    partition: Iterable[float],
    predictor: Iterable[float],
    *,
    zero_start: bool = False,
) -> Quantized:
    """Give the indices, the quantized prediction errors, and the mean squared error.

    While fewer than m samples are known, Octave weighs them by the last coefficients instead of the
    first. So does this, unless `zero_start` asks for the textbook's signal that was 0 before.

    >>> dpcmenco([1, 2, 2], [-1, 0, 1], [-0.5, 0.5], [0, 1]).qidx
    [2, 2, 1]
    """
    quantizer, weights = _quantizer(partition, codebook), _weights(predictor)
    samples = as_numbers(as_vector(sig, "sig"), "sig")
    if not samples:
        raise InputError("the signal is empty.")
    indices: list[int] = []
    decoded: list[float] = []
    for sample in samples:
        guess = _predict(decoded, weights, zero_start)
        indices.append(bisect_left(quantizer.thresholds, sample - guess))
        decoded.append(guess + quantizer.levels[indices[-1]])
    error = math.fsum((a - b) * (a - b) for a, b in zip(samples, decoded)) / len(samples)
    return Quantized(indices, quantizer.decode(indices), error)


def dpcmdeco(
    indx: Iterable[int],
    codebook: Iterable[float],
    predictor: Iterable[float],
    *,
    zero_start: bool = False,
) -> list[float]:
    """Rebuild the signal from the indices of `dpcmenco`."""
    levels, weights = as_vector(codebook, "the codebook"), _weights(predictor)
    decoded: list[float] = []
    for index in as_indices(as_vector(indx, "indx"), len(levels)):
        decoded.append(_predict(decoded, weights, zero_start) + levels[index])
    return decoded


@overload
def dpcmopt(training_set: Iterable[float], ord: int) -> list[float]: ...
@overload
def dpcmopt(
    training_set: Iterable[float], ord: int, cb: int | Iterable[float]
) -> DpcmParameters: ...
def dpcmopt(
    training_set: Iterable[float], ord: int, cb: int | Iterable[float] | None = None
) -> list[float] | DpcmParameters:
    """Fit a predictor of order `ord` to the signal's autocorrelation.

    As in Octave, the result is [p1, ..., pm], to which `dpcmenco` needs a leading 0. With `cb`, a
    size or an initial codebook, the predictor has that 0, and comes with the partition and the
    codebook that `lloyds` finds for its errors.
    """
    x = as_numbers(training_set, "the training set")
    order = as_integer(ord, "the order", 1)
    if len(x) < order + 3:
        raise InputError(f"order {order} needs at least {order + 3} samples, not {len(x)}.")
    lags = [math.fsum(map(mul, x, x[k:])) / (len(x) - k - 1) for k in range(order + 1)]
    weights = _levinson(lags)
    if cb is None:
        return weights
    errors = [x[n] - _predict(x[n - order : n], weights, True) for n in range(order, len(x))]
    fitted = lloyds(errors, cb)
    return DpcmParameters([0, *weights], fitted.table, fitted.codes)


def _quantizer(partition: Iterable[float], codebook: Iterable[float]) -> Quantizer:
    return Quantizer(
        as_vector(partition, "the partition"), as_vector(codebook, "the codebook"), ties="down"
    )


def _weights(predictor: Iterable[float]) -> list[float]:
    return as_numbers(as_vector(predictor, "the predictor"), "the predictor")[1:]


def _predict(decoded: Sequence[float], weights: list[float], zero_start: bool) -> float:
    count = min(len(decoded), len(weights))
    used = weights if zero_start else weights[len(weights) - count :]
    return math.fsum(map(mul, used, reversed(decoded[len(decoded) - count :])))


def _levinson(lags: list[float]) -> list[float]:
    """Solve the normal equations of linear prediction, one order at a time."""
    weights: list[float] = []
    error = lags[0]
    for order in range(1, len(lags)):
        if not error:
            raise InputError(f"the signal is zero, or predicted exactly below order {order}.")
        reflection = (lags[order] - math.fsum(map(mul, weights, lags[order - 1 :: -1]))) / error
        weights = [w - reflection * mirrored for w, mirrored in zip(weights, weights[::-1])]
        weights.append(reflection)
        error *= 1 - reflection * reflection
    return weights
