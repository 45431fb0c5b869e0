"""Tasks 1f and 2 of the second study of [Gilmutdinov] for one image, with Burtin's rates."""

from __future__ import annotations

from typing import Any

from ..analysis.histogram import histogram
from ..arith import decibels
from ..charts import histogram_plot, histogram_series, staircase
from ..coding.huffman import HuffmanCode
from ..grey import apply_quantizer, design_grey
from ..report import Code, Figure, Formula, Gallery, Plot, Section, Series, Table, Text
from ..scalar import theory
from ..scalar.evaluation import index_counts
from ..scalar.methods import design
from ..scalar.quantizer import Quantizer
from ..scalar.samples import Samples
from .image_notes import ImageNotes
from .study import spelled

BITS = list(range(1, 8))
METHODS = {"uniform": "uniform", "lloyd-max": "Lloyd-Max", "optimal": "optimal"}
SHOWN_BITS = (1, 2, 3, 4)
RATE = "R (bits per sample)"


def _component_snr(notes: ImageNotes) -> Section:
    sources = {name: Samples(plane) for name, plane in notes.chosen(("Y", "Cb", "Cr")).items()}
    curves = notes.results["uniform_snr_db"] = {
        name: [design(source, 1 << bits, method="uniform").snr_db for bits in BITS]
        for name, source in sources.items()
    }
    series = [Series(name, BITS, curve, kind="marked") for name, curve in curves.items()]
    series.append(Series("6.02 R", BITS, map(theory.uniform_snr_db, BITS), kind="dashed"))
    gaps = [
        f"{name} {spelled(c[-1] - theory.uniform_snr_db(7), '+.2f')}" for name, c in curves.items()
    ]
    return Section(
        "Task 1f. Uniform quantization of Y, Cb and Cr",
        [
            Figure(notes.image, notes.name),
            Text("The cells cover all 256 values, however little of that range a component uses."),
            Formula("Δ = 256 / 2^{R},   SNR = 10 log_{10}(σ^{2} / D)"),
            Gallery(
                [
                    Plot("SNR of each component", RATE, "SNR (dB)", series),
                    Table(["R", *curves], list(zip(BITS, *curves.values())), "SNR (dB)", ".2f"),
                ],
                2,
            ),
            Text(f"At 7 bits the SNR differs from 6.02 R by so many dB: {', '.join(gaps)}."),
            Code('design(to_ycbcr(image).cb, 8, method="uniform").snr_db'),
        ],
    )


def _rate_curves(notes: ImageNotes) -> Section:
    luma = Samples(notes.planes["Y"])
    found = notes.results["luma"] = {
        method: [_figures(luma, bits, method) for bits in BITS] for method in METHODS
    }
    counts = notes.results["luma_histogram"] = histogram(notes.planes["Y"])

    def curves(key: str) -> list[Series]:
        return [
            Series(
                METHODS[m],
                [row[key] for row in rows],
                [row["psnr_db"] for row in rows],
                kind="marked",
            )
            for m, rows in found.items()
        ]

    def table(key: str, caption: str) -> Table:
        rows = [[bits, *(found[m][place][key] for m in METHODS)] for place, bits in enumerate(BITS)]
        return Table(["R", *METHODS.values()], rows, caption, ".3f")

    return Section(
        "Task 2. Uniform, Lloyd-Max and optimal",
        [
            Text(
                "Lloyd-Max starts from the uniform cells, and ends in the nearest local optimum. "
                "Dynamic programming finds the global one. Levels are integers, as in the files."
            ),
            Formula(
                "level y_{i} = mean of cell i,   threshold t_{i} = (y_{i} + y_{i+1}) / 2\n"
                "PSNR = 10 log_{10}(255^{2} / D),   H = −Σ p_{i} log_{2} p_{i}"
            ),
            histogram_plot("Histogram of Y", "Y (grey levels)", counts, (0, 255)),
            Gallery(
                [
                    Plot("PSNR against rate", RATE, "PSNR (dB)", curves("bits")),
                    Plot(
                        "PSNR against entropy",
                        "H (bits per sample)",
                        "PSNR (dB)",
                        curves("entropy_bits"),
                    ),
                    table("psnr_db", "PSNR (dB)"),
                    table("entropy_bits", "Entropy H (bits per sample)"),
                ],
                2,
            ),
            _gain_remark(found),
            Code('psnr(luma(image), quantize_grey(image, 8, method="lloyd-max"))'),
        ],
    )


def _staircases(notes: ImageNotes) -> Section:
    plots, figures = [], []
    for bits in BITS:
        rows = {method: notes.results["luma"][method][bits - 1] for method in METHODS}
        quantizers = {m: Quantizer(row["thresholds"], row["levels"]) for m, row in rows.items()}
        for method, quantizer in quantizers.items():
            picture = apply_quantizer(notes.planes["Y"], quantizer)
            caption = f"R = {bits}, {METHODS[method]}: {spelled(rows[method]['psnr_db'])} dB"
            figure = notes.figure(picture, caption, f"task-2-{method}-{bits}", bits=8)
            figures += [figure] if bits in SHOWN_BITS else []
        if bits in (2, 3):
            series = [histogram_series(notes.results["luma_histogram"], right=True)]
            series += [staircase(METHODS[m], q, 0, 255) for m, q in quantizers.items()]
            labels = "x (grey levels)", "Q(x) (grey levels)"
            plots.append(Plot(f"Q(x) at R = {bits}", *labels, series, right_label="count (pixels)"))
    levels = notes.results["luma"]["optimal"][1]["levels"]
    return Section(
        "Task 2. The staircases and the pictures",
        [
            Text("A designed staircase takes smaller steps where the histogram is high."),
            Formula("Q(x) = y_{i} for t_{i−1} ≤ x < t_{i}"),
            Gallery(plots, 2),
            Text(f"At R = 2 the optimal levels are {', '.join(map(str, levels))}."),
            Gallery(figures),
            Text("The pictures for R = 5 to 7 are among the files."),
            Code("quantize_grey(image, 4)"),
        ],
    )


def _huffman(notes: ImageNotes) -> Section:
    luma = Samples(notes.planes["Y"])
    plain = notes.results["luma_huffman_bits"] = _huffman_bits(
        luma, Quantizer.from_levels(range(256))
    )
    lengths = {"unquantized": plain} | {
        f"{METHODS[method]}, {1 << bits} levels": notes.results["luma"][method][bits - 1][
            "huffman_bits"
        ]
        for method in METHODS
        for bits in (2, 4)
    }
    rows = [[name, length, 100 * (1 - length / 8)] for name, length in lengths.items()]
    return Section(
        "Huffman rates, after Burtin",
        [
            Text(
                "A Huffman code for the indices gains most where they are far from equally likely."
            ),
            Formula("saving = 1 − (mean code length) / 8, not counting the code's table"),
            Table(["quantizer", "bits per pixel", "saving (%)"], rows, style=".2f"),
            Text(
                f"Without quantization the code saves {100 * (1 - plain / 8):.1f}%. The 16 uniform "
                f"levels take {lengths['uniform, 16 levels']:.2f} bits instead of 4, and the 16 "
                f"optimal ones {lengths['optimal, 16 levels']:.2f}."
            ),
            Code("HuffmanCode.for_symbols(quantize_grey(image, 4).values).codes()"),
        ],
    )


def _figures(luma: Samples, bits: int, method: str) -> dict[str, Any]:
    found = design_grey(luma, 1 << bits, method=method)
    return {
        "bits": bits,
        "mse": found.distortion,
        "psnr_db": decibels(255 * 255, found.distortion),
        "entropy_bits": found.entropy_bits,
        "huffman_bits": _huffman_bits(luma, found.quantizer),
        "iterations": found.iterations,
        "thresholds": found.thresholds,
        "levels": found.levels,
    }


def _huffman_bits(luma: Samples, quantizer: Quantizer) -> float:
    counts = index_counts(luma, quantizer)
    return HuffmanCode.for_counts(counts).mean_length(counts)


def _gain_remark(found: dict[str, list[dict[str, Any]]]) -> Text:
    lossy = [place for place, row in enumerate(found["optimal"]) if row["mse"]]
    sentences = []
    for method in ("uniform", "lloyd-max") if lossy else ():
        gain, place = max(
            (found["optimal"][p]["psnr_db"] - found[method][p]["psnr_db"], p) for p in lossy
        )
        sentences.append(
            f"Over the {METHODS[method]} quantizer the optimum gains up to {gain:.2f} dB, at R = "
            f"{BITS[place]}."
        )
    if len(lossy) < len(BITS):
        sentences.append(
            f"From R = {BITS[len(lossy)]} on, every grey has its own level and nothing is lost."
        )
    return Text(" ".join(sentences))


STEPS = [_component_snr, _rate_curves, _staircases, _huffman]
