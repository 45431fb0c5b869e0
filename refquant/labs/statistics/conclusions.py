"""The answers of the first study for one image. Each verdict depends on that image's figures."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from ...analysis.statistics import autocorrelation
from ...report import Text
from ..image_notes import RGB, YCBCR, ImageNotes
from ..study import best_of, counted, listed, quality, spelled
from .color_steps import share_left
from .entropy_steps import LABELS

FEW_PIXELS = 1024  # with fewer, a histogram of 256 values is mostly gaps


def conclusions(notes: ImageNotes) -> list[Text]:
    texts = [
        Text(_components(notes), "How alike are the components?"),
        Text(_neighbours(notes), "How alike are neighbouring pixels?"),
        Text(_round_trip(notes), "What does the way to YCbCr and back lose?"),
        Text(_decimation(notes), "What does decimating the chroma cost?"),
        Text(_entropies(notes), "How many bits do the components hold?"),
        Text(_prediction(notes), "Does prediction save bits?"),
        Text(_bit_planes(notes), "Which bit planes show the picture?"),
    ]
    if notes.pixel_count < FEW_PIXELS:
        caution = (
            f"With {counted(notes.pixel_count, 'pixel')}, no entropy can pass "
            f"{math.log2(notes.pixel_count):.2f} bits, and a correlation can be large by chance. "
            "The figures hold for these pixels, and say little about pictures in general."
        )
        texts.insert(0, Text(caution, "The picture is very small."))
    return texts


def _components(notes: ImageNotes) -> str:
    if notes.is_grey:
        return (
            "The picture is grey, so R, G and B are the same and Y is a copy of them. Cb and Cr "
            "are 128 everywhere, and a constant has no correlation."
        )
    before, after = _mean_correlation(notes, RGB), _mean_correlation(notes, YCBCR)
    if before is None or after is None:
        return "Too many of the components are constant for their correlations to be compared."
    figures = (
        f"The correlation has a mean size of {before:.2f} among R, G and B, and of {after:.2f} "
        "among Y, Cb and Cr."
    )
    if after < before - 0.1:
        return (
            f"{figures} So the transform removes part of what they have in common. It is made for "
            "pictures whose R, G and B all follow the brightness, which it moves into Y."
        )
    return (
        f"{figures} So the transform does little or nothing to make them less alike. It is a "
        "fixed formula, which helps only where R, G and B mainly follow the brightness."
    )


def _mean_correlation(notes: ImageNotes, names: Sequence[str]) -> float | None:
    found = [notes.results["correlation"][f"{a},{b}"] for a, b in combinations(names, 2)]
    sizes = [abs(r) for r in found if r is not None]
    return sum(sizes) / len(sizes) if sizes else None


def _neighbours(notes: ImageNotes) -> str:
    r = autocorrelation(notes.planes["Y"], 1, 0, as_printed=notes.as_printed)
    if r is None:
        return "Y has too few different values along its rows for that to be defined."
    verdict = "much" if abs(r) > 0.8 else "something" if abs(r) > 0.2 else "almost nothing"
    return (
        f"In Y, a pixel's correlation with the next in its row is {spelled(r, '.3f')}. So a "
        f"straight-line rule can tell {verdict} about a pixel from its neighbour."
    )


def _round_trip(notes: ImageNotes) -> str:
    found = notes.results["round_trip_psnr_db"]
    if all(map(math.isinf, found.values())):
        reason = ", because a grey is its own Y" if notes.is_grey else ""
        return f"Nothing. Every pixel comes back unchanged{reason}."
    misprint = " The misprint in formula 1.9 adds to the error of G." if notes.as_printed else ""
    return (
        f"A little: the lowest PSNR is {min(found.values()):.2f} dB, in {best_of(found, min)}. "
        "Y, Cb and Cr are rounded to whole numbers, so several colours can end up with the same "
        f"three values.{misprint}"
    )


def _decimation(notes: ImageNotes) -> str:
    by_factor = notes.results["decimation_psnr_db"]
    if all(math.isinf(by_factor["4"]["drop"][name]) for name in ("Cb", "Cr")):
        return "Nothing more, because Cb and Cr are constant within every square of 4 × 4 pixels."
    sentences = []
    for factor, found in by_factor.items():
        average, drop = (min(found[method][c] for c in RGB) for method in ("average", "drop"))
        sentences.append(
            f"By {factor}, {100 * share_left(notes.image, int(factor)):.0f}% of the samples are "
            f"left, and the worst of R, G and B has {quality(average)} with averaging and "
            f"{quality(drop)} with dropping."
        )
    return (
        f"{' '.join(sentences)} In Cb and Cr averaging can never be the worse, because the mean "
        "is the value with the least squared error for its square. The loss is small where the "
        "colour changes slowly, and large where it changes within a square."
    )


def _entropies(notes: ImageNotes) -> str:
    bits = {name: each["entropy_bits"] for name, each in notes.results["components"].items()}
    rgb, ycbcr = (sum(bits[name] for name in names) for names in (RGB, YCBCR))
    if notes.is_grey:
        return (
            f"Y has an entropy of {bits['Y']:.2f} bits a pixel, and Cb and Cr have none. Adding "
            "the entropies of R, G and B would count the same grey three times."
        )
    if ycbcr < rgb - 0.005:
        verdict = f"Coding Y, Cb and Cr instead lowers that bound by {rgb - ycbcr:.2f} bits."
    else:
        verdict = "For this picture, coding Y, Cb and Cr instead saves nothing."
    return (
        f"A code that takes R, G and B apart, one value at a time, cannot go below {rgb:.2f} bits "
        f"a pixel. For Y, Cb and Cr the bound is {ycbcr:.2f}. {verdict}"
    )


def _prediction(notes: ImageNotes) -> str:
    found, before = notes.results["dpcm"]["Y"], notes.results["components"]["Y"]["entropy_bits"]
    if not found["left"]["histogram"]:
        return "A single row or column leaves no differences, so there is nothing to compare."
    best = min(found, key=lambda predictor: found[predictor]["entropy_bits"])
    counts, after = found[best]["histogram"], found[best]["entropy_bits"]
    total = sum(counts.values())
    figures = (
        f"Y has {before:.2f} bits a pixel. Its differences have {after:.2f} at best, with "
        f"predictor {LABELS[best].replace('. ', ' (')})."
    )
    if total < 2**before:
        return (
            f"It cannot be told. {figures} But {counted(total, 'difference')} could not have more "
            f"than {math.log2(total):.2f} bits, however poor the prediction."
        )
    near = 100 * sum(counts.get(difference, 0) for difference in range(-4, 5)) / total
    if after < before - 0.005:
        return (
            f"Yes. {figures} Their histogram is more concentrated than the component's own, with "
            f"{near:.0f}% of them between −4 and 4, so short codes serve more of the pixels."
        )
    return (
        f"No. {figures} A difference holds the spread of both the pixel and its prediction, so "
        "it gains only where the prediction follows the pixel closely."
    )


def _bit_planes(notes: ImageNotes) -> str:
    rows = notes.planes["Y"].rows()
    changes = Counter(a ^ b for row in rows for a, b in zip(row, row[1:]))
    if not changes:
        return "The picture is one pixel wide, so its rows show no pattern."
    shares = [
        sum(count for bits, count in changes.items() if bits & 128 >> plane) / sum(changes.values())
        for plane in range(8)
    ]
    noisy = [plane for plane, share in enumerate(shares) if share > 0.4]
    if len(noisy) in (0, 8):
        verdict = f"The share is above 40% in {'every' if noisy else 'no'} plane"
    else:
        verdict = f"The share is above 40% in plane{'s' * (len(noisy) > 1)} {listed(noisy)}"
    return (
        f"From one pixel to the next, plane 0 changes in {100 * shares[0]:.0f}% of the places and "
        f"plane 7 in {100 * shares[7]:.0f}%. Pure noise would change in 50%. {verdict}. The less "
        "a plane changes, the larger are the shapes that it shows."
    )
