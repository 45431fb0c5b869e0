"""The same coders on independent Gaussian values, where Shannon's bound is known."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ...analysis.histogram import entropy_of_counts
from ...arith import decibels, round_half_up
from ...coding.huffman import HuffmanCode
from ...iteration import Progress, watched
from ...report import Code, Formula, Plot, Section, Series, Table, Text
from ...report.model import Folded
from ...scalar import theory
from ...scalar.entropy_constrained import entropy_constrained
from ...scalar.evaluation import Design
from ...scalar.families import Gaussian
from ...scalar.methods import design
from ...seeded import SeededRandom
from ..gaussian_pairs import design_for_pairs
from .coders import LABELS

Row = dict[str, Any]

BITS, PAIR_BITS = (1, 2, 3, 4), (1, 2, 3)
DPCM_STEPS, DPCM_SAMPLES = (3, 2, 1.2, 0.7, 0.4), 20_000
BOUND = "Shannon's bound"


def gaussian_rows(progress: Progress) -> dict[str, list[Row]]:
    uniform, lloyd = (
        [design(Gaussian(), 1 << bits, method=method) for bits in BITS]
        for method in ("uniform", "optimal")
    )
    return {
        "uniform": [_at_fixed_length(found) for found in uniform],
        "lloyd-max": [_at_fixed_length(found) for found in lloyd],
        "uniform-huffman": [_with_huffman(found) for found in uniform],
        "lloyd-max-huffman": [_with_huffman(found) for found in lloyd],
        "entropy-constrained": [
            _with_huffman(entropy_constrained(Gaussian(), entropy))
            for entropy in watched(BITS, len(BITS), progress)
        ],
        "dpcm": [_dpcm(step) for step in DPCM_STEPS],
        "block-vq": [_pairs(bits) for bits in PAIR_BITS],
    }


def gaussian_section(found: dict[str, list[Row]]) -> Section:
    def plot(title: str, key: str, label: str) -> Plot:
        series = [
            Series(LABELS[name], *zip(*[(r[key], r["snr_db"]) for r in rows]), kind="marked")
            for name, rows in found.items()
        ]
        ends = [0.5, 4.5]
        bound = [decibels(1, theory.gaussian_distortion_bound(bits)) for bits in ends]
        series.append(Series(BOUND, ends, bound, kind="dashed"))
        return Plot(title, label, "SNR (dB)", series, large=True)

    rows = [
        [LABELS[name], row["bits"], row["entropy_bits"], row["snr_db"], gap_to_bound(row, "bits")]
        for name, each in found.items()
        for row in each
    ]
    columns = ["coder", "bits", "entropy", "SNR (dB)", "below the bound (dB)"]

    return Section(
        "The same comparison for a Gaussian",
        [
            Text(
                "For independent Gaussian values, no coder can pass Shannon's bound. The scalar "
                "figures come from the density, and the uniform quantizer has its best step. Block "
                f"VQ takes pairs. DPCM is run on {DPCM_SAMPLES:,} seeded values, and predicts each "
                "from the one before. A table is sent once for an endless source, so it is free."
            ),
            Formula("D ≥ σ^{2} / 4^{R},   so SNR ≤ 6.02 R dB"),
            plot("SNR against coded bits", "bits", "bits per sample"),
            Text("A code for long runs of indices can come as near to their entropy as one likes."),
            plot("SNR against entropy", "entropy_bits", "H (bits per sample)"),
            Folded("The figures", [Table(columns, rows, style=".3f")]),
            Code("entropy_constrained(Gaussian(), 2).snr_db"),
        ],
    )


def gap_to_bound(row: Row, rate: str) -> float:
    return decibels(1, theory.gaussian_distortion_bound(row[rate])) - float(row["snr_db"])


def _row(bits: float, entropy_bits: float, error: float) -> Row:
    return {"bits": bits, "entropy_bits": entropy_bits, "snr_db": decibels(1, error)}


def _at_fixed_length(found: Design) -> Row:
    return _row(math.log2(len(found.levels)), found.entropy_bits, found.distortion)


def _with_huffman(found: Design) -> Row:
    cells = Gaussian().cells(found.thresholds, "up")
    counts = {index: math.ceil(cell.mass * 2**40) for index, cell in enumerate(cells)}
    return _row(_huffman_bits(counts), found.entropy_bits, found.distortion)


def _dpcm(step: float) -> Row:
    random, known, squares = SeededRandom(1), 0.0, 0.0
    counts: Counter[int] = Counter()
    for _ in range(DPCM_SAMPLES):
        value = random.gaussian()
        index = round_half_up((value - known) / step)
        known += index * step
        counts[index] += 1
        squares += (value - known) ** 2
    return _row(_huffman_bits(counts), entropy_of_counts(counts.values()), squares / DPCM_SAMPLES)


def _pairs(bits: int) -> Row:
    found = design_for_pairs(4**bits)
    return _row(float(bits), found.entropy_rate, found.distortion)


def _huffman_bits(counts: Mapping[int, int]) -> float:
    return HuffmanCode.for_counts(counts).mean_length(counts)
