"""The answers of the second study. Each verdict depends on the figures that were measured."""

from __future__ import annotations

from typing import Any

from ...report import Text
from ..image_notes import ImageNotes
from ..study import counted, listed, quality, versus

Row = dict[str, Any]


def formula_verdict(curves: dict[str, list[float]]) -> Text:
    worst = max(abs(a - b) for a, b in zip(curves["uniform"], curves["uniform_theory"]))
    gaps = [a - b for a, b in zip(curves["gaussian"], curves["uniform_theory"])]
    return Text(
        f"For the uniform samples it holds to {worst:.2f} dB, because they fill every cell evenly. "
        f"For the Gaussian ones it does not: at 4 bits they are {versus(gaps[3])} it, and at 7 "
        f"bits {versus(gaps[6])} it. Their variance is a third of the uniform ones', which costs "
        "4.77 dB. Samples beyond the range cost more as the rate rises, since finer cells do not "
        "make their error smaller. So the slope carries over to other densities, but only with "
        "an offset, and only while the range holds nearly all the samples.",
        "Can 6.02 dB a bit be trusted (task 1e)?",
    )


def conclusions(notes: ImageNotes) -> list[Text]:
    luma, greys = notes.results["luma"], len(notes.results["luma_histogram"])
    return [
        Text(_at_equal_rate(luma, greys), "Does Lloyd-Max beat uniform cells (task 2l)?"),
        Text(_at_equal_entropy(luma), "And once the indices are entropy-coded?"),
        Text(_against_optimum(luma, greys), "Does Lloyd-Max find the optimum?"),
        Text(_rounding(notes.results), "When should LBG round (task 3d)?"),
        Text(_palettes(notes.results["palettes"]), "Do 16 trained colours beat 216 web colours?"),
        Text(_pairs(notes.results), "What do pairs of pixels gain?"),
    ]


def _gains(better: list[Row], other: list[Row]) -> dict[int, float]:
    """Give the gain in PSNR at each rate where both have an error."""
    pairs = [(a, b) for a, b in zip(better, other) if a["mse"] and b["mse"]]
    return {a["bits"]: a["psnr_db"] - b["psnr_db"] for a, b in pairs}


def _at_equal_rate(luma: dict[str, list[Row]], greys: int) -> str:
    gains = _gains(luma["lloyd-max"], luma["uniform"])
    sentences = []
    if gains:
        most, least = max(gains, key=gains.__getitem__), min(gains, key=gains.__getitem__)
        sentences.append(f"At R = {most} it is {versus(gains[most])} them.")
        if least != most:
            sentences.append(f"It does least well at R = {least}, {versus(gains[least])} them.")
        sentences.append(
            "It can move levels from the rare greys to the common ones, so it has little to gain "
            "where the histogram is flat over the whole range."
        )
    exact = [row["bits"] for row in luma["lloyd-max"] if not row["mse"]]
    if exact:
        sentences.append(
            f"Y has only {counted(greys, 'grey')}, so from R = {exact[0]} on Lloyd-Max gives each "
            "its own level and has no error. Uniform levels stay where they are, and fit a grey "
            "only by chance."
        )
    return " ".join(sentences or ["The uniform levels happen to fit every grey."])


def _at_equal_entropy(luma: dict[str, list[Row]]) -> str:
    curve = [(row["entropy_bits"], row["psnr_db"]) for row in luma["uniform"] if row["mse"]]
    gaps = {
        row["bits"]: row["psnr_db"]
        - (low + (high - low) * (row["entropy_bits"] - start) / (end - start))
        for row in luma["lloyd-max"][:5]
        for (start, low), (end, high) in zip(curve, curve[1:])
        if row["mse"] and start < row["entropy_bits"] <= end
    }
    if not gaps:
        return "The two curves of PSNR against entropy have no stretch in common to compare."
    figures = listed(f"{versus(gaps[bits])} it at R = {bits}" for bits in list(gaps)[-3:])
    verdict = (
        "So uniform cells can win. Lloyd-Max seeks the least error for a number of levels, and "
        "takes no account of how well the indices can be coded. Uniform cells that are rarely "
        "used cost an entropy code almost nothing."
        if min(list(gaps.values())[-3:]) < -0.005
        else "So here uniform cells do not win. They catch up only where the histogram is nearly "
        "flat within each cell."
    )
    return (
        f"Take the line through the uniform points. At equal entropy, Lloyd-Max lies {figures}. "
        f"{verdict} Lab compression has the design that counts both error and entropy."
    )


def _against_optimum(luma: dict[str, list[Row]], greys: int) -> str:
    gains = _gains(luma["optimal"], luma["lloyd-max"])
    if max(gains.values(), default=0) < 0.005:
        return "Here it does, at every rate. That is not certain: it can stop in a local optimum."
    bits = max(gains, key=gains.__getitem__)
    return (
        f"Not always. At R = {bits} it ends {versus(-gains[bits])} the optimum. Its steps only "
        "improve on where they start, so they can stop in a local optimum, and its levels are "
        "rounded afterwards."
    )


def _rounding(results: dict[str, Any]) -> str:
    early, late = results["lbg"]["each-step"], results["lbg"]["at-end"]
    if not late["steps"]:
        return (
            f"Here it makes no difference. The palette has room for the picture's "
            f"{counted(results['color_count'], 'colour')}, so there is nothing to design. A "
            "smaller --colors shows the steps."
        )
    figures = (
        f"Rounding at each step ends with D = {early['mse']:.2f} after "
        f"{counted(early['steps'], 'step')}, and rounding at the end with D = {late['mse']:.2f} "
        f"after {counted(late['steps'], 'step')}."
    )
    excess = 100 * (early["mse"] / late["mse"] - 1)
    if excess >= 0.05:
        return (
            f"{figures} So the first has {excess:.1f}% more error, and rounding at the end is "
            "better. A codeword that is rounded at each step cannot make a move of less than half "
            "a grey level."
        )
    return (
        f"{figures} So rounding at each step costs nothing in this run. It forbids moves of less "
        "than half a grey level, but where a run ends also depends on its path and its stop rule."
    )


def _palettes(found: dict[str, Row]) -> str:
    web, trained = found["web"], found["lbg-16"]
    figures = (
        f"The trained palette gives {quality(trained['psnr_db'])}, and the web palette "
        f"{quality(web['psnr_db'])}. The picture uses {web['used']} of the 216 web colours."
    )
    if trained["mse"] < web["mse"]:
        return f"Yes. {figures} A trained palette puts every entry where the picture has pixels."
    if not web["mse"]:
        return f"No. {figures} Every colour of the picture is a web colour."
    return f"No. {figures} Its colours are too widely spread for 16 entries to do better."


def _pairs(results: dict[str, Any]) -> str:
    pairs, alone = results["pixel_pairs"]["trained"], results["luma"]["optimal"][1]
    figures = (
        f"At 2 bits a pixel, 16 trained pairs give {quality(pairs['psnr_db'])}, and the best 4 "
        f"levels for single pixels give {quality(alone['psnr_db'])}."
    )
    if pairs["mse"] < 0.9 * alone["mse"]:
        return (
            f"{figures} Four levels imply all 16 combinations, but LBG can pick those that occur."
        )
    return f"{figures} Pairs gain much only where some combinations of neighbours are rare."
