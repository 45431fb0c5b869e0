"""What the compression lab shows. Each verdict depends on the figures that were measured."""

from __future__ import annotations

import math
from typing import Any

from ...arith import decibels
from ...report import Text
from ...scalar.entropy_constrained import entropy_constrained
from ...scalar.samples import Samples
from ..image_notes import ImageNotes
from ..study import listed, quality, versus
from .coders import LABELS
from .gaussian import gap_to_bound

Row = dict[str, Any]

BUDGET = 2  # bits per pixel
EIGHT_LEVELS = 2  # the place of that design in a scalar coder's rows
REASONS = {
    "dpcm": "DPCM sends only what the neighbouring pixels do not predict.",
    "block-vq": "Block VQ spends its codewords on the blocks that occur.",
}
NO_NEIGHBOURS = "DPCM and block VQ look at a pixel's neighbours, but here that does not pay."


def on_picture(notes: ImageNotes) -> list[Text]:
    found = notes.results["coders"]
    return [
        Text(_ranking(found), f"Which coder is best at {BUDGET} bits a pixel?"),
        Text(_huffman(found), "What does a Huffman code save?"),
        Text(_for_entropy(notes), "What does designing for the entropy gain?"),
        Text(_codebook(notes), "What does a codebook cost?"),
    ]


def on_gaussian(found: dict[str, list[Row]]) -> Text:
    fixed, pairs = (gap_to_bound(found[name][2], "bits") for name in ("lloyd-max", "block-vq"))
    coded, dpcm = (
        gap_to_bound(row, "entropy_bits")
        for row in (found["entropy-constrained"][2], found["dpcm"][3])
    )
    return Text(
        f"For a Gaussian at a fixed 3 bits, Lloyd-Max stays {fixed:.2f} dB below it, and "
        f"LBG on pairs {pairs:.2f} dB. At an entropy of 3 bits, the best design stays "
        f"{coded:.2f} dB below, and at high rates no scalar quantizer comes nearer than 1.53 dB. "
        f"DPCM stays {dpcm:.2f} dB below: the values are independent, so subtracting the one "
        "before doubles the variance.",
        "How near can one come to Shannon's bound?",
    )


def _ranking(found: dict[str, list[Row]]) -> str:
    at_budget = {name: _read_off(rows, BUDGET) for name, rows in found.items()}
    reached = {name: psnr for name, psnr in at_budget.items() if psnr is not None}
    best, worst = max(reached.values()), min(reached.values())
    winners = [name for name, psnr in reached.items() if psnr == best or best - psnr < 0.005]
    sentences = [
        f"Read off the curves, the first place goes to "
        f"{listed(LABELS[name] for name in winners)}, with {quality(best)}."
    ]
    if len(winners) < len(reached):
        losers = [LABELS[name] for name, psnr in reached.items() if psnr == worst]
        sentences.append(f"The last goes to {listed(losers)}, with {quality(worst)}.")
    if len(reached) < len(found):
        sentences.append("Some coders cannot keep to so few bits at any setting that was tried.")
    if set(winners) <= set(REASONS):
        sentences += [REASONS[name] for name in winners]
    elif not math.isinf(best):
        sentences.append(NO_NEIGHBOURS)
    return " ".join(sentences)


def _read_off(rows: list[Row], bits: float) -> float | None:
    """Give the best PSNR within so many bits, at a point or on the line between two."""
    points = sorted((row["bits"], row["psnr_db"]) for row in rows)
    reached = [psnr for rate, psnr in points if rate <= bits]
    for (start, low), (end, high) in zip(points, points[1:]):
        if start < bits < end and not math.isinf(low + high):
            reached.append(low + (high - low) * (bits - start) / (end - start))
    return max(reached, default=None)


def _huffman(found: dict[str, list[Row]]) -> str:
    changes = listed(
        f"{found[name][EIGHT_LEVELS]['bits']:.2f} to "
        f"{found[f'{name}-huffman'][EIGHT_LEVELS]['bits']:.2f} for {LABELS[name]}"
        for name in ("uniform", "lloyd-max")
    )
    return (
        f"With up to 8 levels, the bits per pixel go from {changes}. The pictures stay the same. "
        "The code saves bits as far as some indices are more common than others, but its table "
        "must be sent, and no code is shorter than 1 bit."
    )


def _for_entropy(notes: ImageNotes) -> str:
    lloyd = notes.results["coders"]["lloyd-max"][EIGHT_LEVELS]
    if not lloyd["mse"]:
        return "Nothing at 8 levels, where Lloyd-Max already has no error."
    samples = Samples(notes.planes["Y"])
    error = entropy_constrained(samples, lloyd["entropy_bits"], integer_levels=True).distortion
    return (
        f"Lloyd-Max's 8 levels have an entropy of {lloyd['entropy_bits']:.2f} bits. For that "
        f"entropy, the entropy-constrained design is {versus(decibels(lloyd['mse'], error))} "
        "them. It may add levels that are rarely used, since they add little entropy. A Huffman "
        "code can lose such a gain again, because its lengths are whole bits."
    )


def _codebook(notes: ImageNotes) -> str:
    largest = notes.results["coders"]["block-vq"][-1]
    share = largest["table_bits"] / (largest["table_bits"] + largest["index_bits"])
    return (
        f"The largest one takes {largest['table_bits']:,} bits, which is "
        f"{100 * share:.1f}% of all that block VQ sends. A codebook of a given size costs the same "
        "for any picture, so it weighs most on a small one."
    )
