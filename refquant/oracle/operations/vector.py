"""Operations of vector quantization."""

from __future__ import annotations

from ...seeded import SeededRandom
from ...vector.codebook import Codebook
from ...vector.lbg import lbg_steps
from ..difference import Json
from ..operation import CLOSE, Arguments, Example, Operation, random_points, shorter

Rows = list[list[int]]
POINTS = {"vectors": "lists of integers from 0 to 255", "codewords": "lists of the same length"}


def nearest_codewords(vectors: Rows, codewords: Rows) -> Json:
    return Codebook(codewords).encode(vectors)


def lbg_step(vectors: Rows, codewords: Rows) -> Json:
    return list(map(list, next(lbg_steps(vectors, codewords)).codewords))


def _random_points(random: SeededRandom, size: int) -> Arguments:
    count = random.integer(1, 2 + size // 8)
    points = random_points(random, count + size + 2, random.choice([1, 2, 3, 3, 3, 4]))
    return {"vectors": points[count:], "codewords": points[:count]}


def _no_empty_cell(arguments: Arguments) -> bool:
    return len(set(nearest_codewords(**arguments))) == len(arguments["codewords"])


def _points(name: str, catches: str, vectors: Rows, codewords: Rows) -> Example:
    return Example(name, catches, {"vectors": vectors, "codewords": codewords})


ENTRIES = [
    Operation(
        name="nearest_codeword",
        rule="The index, from 0, of the codeword with the least sum of squared differences. Among "
        "equally near codewords, the lowest index.",
        arguments=POINTS,
        result="an index for each vector",
        reference=nearest_codewords,
        examples=[
            _points("plain", "indices from 1", [[1, 1], [8, 9]], [[0, 0], [9, 9]]),
            _points("tie", "ties to the wrong side", [[5, 0]], [[9, 9], [6, 0], [4, 0]]),
            _points("diagonal", "absolute for squared differences", [[0, 0]], [[5, 0], [3, 3]]),
            _points("below", "8-bit wrap-around", [[10], [0]], [[11], [0], [16]]),
            _points("far", "16-bit overflow", [[0, 0, 0]], [[255, 23, 0], [100, 0, 0]]),
            _points("lengths-differ", "reading past the end", [[1, 2]], [[1]]),
            _points("no-codewords", "an index into nothing", [[1]], []),
        ],
        random=_random_points,
        smaller=shorter("vectors", "codewords"),
    ),
    Operation(
        name="lbg_step",
        rule="Send each vector to its nearest codeword, the lowest index on a tie. Each codeword "
        "becomes the mean of its vectors, unrounded. No cell is empty.",
        arguments=POINTS,
        result="the new codewords",
        reference=lbg_step,
        examples=[
            _points("means", "truncating", [[0, 0], [1, 2], [9, 9]], [[0, 0], [9, 9]]),
            _points("tie", "ties to the wrong side", [[0], [5], [10]], [[0], [10]]),
            _points("repeated", "equal vectors counted once", [[0], [0], [0], [4]], [[1]]),
            _points("bright", "8-bit wrap-around", [[200], [250]], [[255]]),
        ],
        random=_random_points,
        smaller=shorter("vectors", "codewords"),
        tolerance=CLOSE,
        fair=_no_empty_cell,
    ),
]
