"""A vector quantizer is a list of codewords. Each vector goes to the nearest one."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from operator import mul, sub

from ..analysis.histogram import entropy_of_counts
from ..fast.search import NearestSearch
from ..fast.zorder import columns_of
from ..inputs import as_indices, as_integer, as_list, as_numbers, expect
from ..iteration import STEP_LIMIT
from ..limits import MAX_CODEWORDS
from .training import TrainingSet, Vector, as_training, as_vectors, from_counts

__all__ = ["Codebook", "VectorDesign", "evaluate_codebook", "grid_codebook"]

FEW_VECTORS = "no more distinct vectors than codewords"


@dataclass
class Codebook:
    """`codewords` of one dimension.

    >>> codebook = Codebook([(0, 0), (10, 10)])
    >>> codebook.encode([(1, 2), (9, 7), (5, 5)])
    [0, 1, 0]
    """

    codewords: list[Vector]

    def __init__(self, codewords: Iterable[Iterable[float]]) -> None:
        self.codewords = as_vectors(getattr(codewords, "codewords", codewords), "the codewords")
        as_codebook_size(len(self.codewords))

    @property
    def dimension(self) -> int:
        return len(self.codewords[0])

    @property
    def rate(self) -> float:
        """The bits per coordinate of a fixed-length code: log2(M) / n [Araujo, eq. 24]."""
        return math.log2(len(self.codewords)) / self.dimension

    def encode(self, vectors: Iterable[Iterable[float]]) -> list[int]:
        """Give the index of each vector's nearest codeword, the lowest on a tie."""
        rows = as_list(vectors, "the vectors")
        if not rows:
            return []
        listed = as_vectors(rows, "the vectors")
        training = from_counts([Counter(listed)])
        index_of = dict(zip(training.vectors, NearestSearch(training).indices(self.codewords)))
        return [index_of[vector] for vector in listed]

    def decode(self, indices: Iterable[int]) -> list[Vector]:
        """Give the codeword of each index."""
        return [self.codewords[index] for index in as_indices(indices, len(self.codewords))]

    def quantize(self, vectors: Iterable[Iterable[float]]) -> list[Vector]:
        """Replace each vector by its nearest codeword."""
        return self.decode(self.encode(vectors))


@dataclass(frozen=True)
class VectorDesign:
    """A codebook, how it came about, and how it does on its training set.

    `distortion` is the mean squared error per coordinate [Araujo, eq. 21]. `entropy_bits` is that
    of the indices. `distinct_indices` has the nearest codeword for each of the `TrainingSet`'s
    distinct vectors, in its order. For vectors in your own order, call `codebook.encode`.
    """

    method: str
    codebook: Codebook
    distortion: float
    entropy_bits: float
    distinct_indices: list[int]
    iterations: int
    stopped: str

    def __repr__(self) -> str:
        return (
            f"<VectorDesign: {self.method}, {len(self.codewords)} codewords, "
            f"distortion {self.distortion:.6g}, {self.iterations} iterations>"
        )

    @property
    def converged(self) -> bool:
        """False if the search was cut off by its step limit."""
        return self.stopped != STEP_LIMIT

    @property
    def codewords(self) -> list[Vector]:
        return self.codebook.codewords

    @property
    def entropy_rate(self) -> float:
        """The entropy per coordinate [Araujo, eq. 25]."""
        return self.entropy_bits / self.codebook.dimension


def as_codebook(given: object) -> Codebook:
    """Accept a codebook, or a design that holds one."""
    return expect(getattr(given, "codebook", given), Codebook, "the codebook")


def as_codebook_size(size: int) -> int:
    return as_integer(size, "the number of codewords or colours", 1, MAX_CODEWORDS)


def grid_codebook(levels: Iterable[float], dimension: int) -> Codebook:
    """Combine the same scalar levels on every axis.

    >>> grid_codebook([0, 9], 2).codewords
    [(0, 0), (0, 9), (9, 0), (9, 9)]
    """
    values, dimension = (
        as_numbers(levels, "levels"),
        as_integer(dimension, "the dimension", 1, 4096),
    )
    as_codebook_size(min(len(values) ** dimension, 10**18))
    return Codebook(product(*[values] * dimension))


def evaluate_codebook(
    vectors: TrainingSet | Iterable[Iterable[float]], codebook: Codebook, *, method: str = "given"
) -> VectorDesign:
    """Measure any codebook on some vectors."""
    training, codebook = as_training(vectors), as_codebook(codebook)
    indices = NearestSearch(training).indices(codebook.codewords)
    return summarize(training, codebook.codewords, indices, method, 0, "direct")


def summarize(
    training: TrainingSet,
    codewords: Sequence[Vector],
    indices: list[int],
    method: str,
    iterations: int,
    stopped: str,
    error: float | None = None,
) -> VectorDesign:
    masses: list[float] = [0] * len(codewords)
    for index, weight in zip(indices, training.weights):
        masses[index] += weight
    error = mean_error(training, codewords, indices) if error is None else error
    entropy = entropy_of_counts(masses)
    return VectorDesign(method, Codebook(codewords), error, entropy, indices, iterations, stopped)


def mean_error(training: TrainingSet, codewords: Sequence[Vector], indices: Sequence[int]) -> float:
    """Compute the mean squared error per coordinate, with each vector on the given codeword."""
    totals = []
    for column, levels in zip(training.columns, columns_of(codewords)):
        errors = list(map(sub, column, [levels[index] for index in indices]))
        totals.append(math.fsum(map(mul, training.weights, map(mul, errors, errors))))
    return math.fsum(totals) / (math.fsum(training.weights) * training.dimension)


def exact_design(training: TrainingSet, method: str) -> VectorDesign:
    """Use the vectors themselves, when there are few enough."""
    codewords = sorted(training.vectors)
    place = {vector: index for index, vector in enumerate(codewords)}
    indices = [place[vector] for vector in training.vectors]
    return summarize(training, codewords, indices, method, 0, FEW_VECTORS)
