"""Task 3 of the second study of [Gilmutdinov], and Araujo's examples of vector quantization."""

from __future__ import annotations

from typing import Any

from ..analysis.histogram import entropy
from ..analysis.metrics import compare
from ..arith import decibels
from ..charts import voronoi_series
from ..image import IndexedImage
from ..iteration import StopRule
from ..report import Code, Formula, Gallery, Plot, Section, Series, Swatches, Table, Text
from ..vector.blocks import to_blocks
from ..vector.codebook import evaluate_codebook, grid_codebook
from ..vector.lbg import LbgStep, lbg
from ..vector.palette import apply_palette, palette_from, quantize_colors, web_palette
from ..vector.training import TrainingSet
from .image_notes import ImageNotes
from .study import best_of, spelled

COLORS, SEED = 256, 1
STOP = StopRule(improvement=0.01, relative=True, steps=40)
ROUNDINGS = {"each-step": "at each step", "at-end": "at the end"}
GRID_LEVELS = (32, 96, 160, 224)
SCATTER_POINTS = 3000


def _lbg_palette(notes: ImageNotes) -> Section:
    training = TrainingSet.of_colors([notes.image])
    count = len(training.vectors)
    size = COLORS if count > COLORS else max(1, count // 4)  # or nothing would be left to design
    found: dict[str, Any] = {}
    figures = []
    for rounding, label in ROUNDINGS.items():
        errors: list[float] = []

        def record(step: LbgStep, errors: list[float] = errors) -> None:
            errors.append(step.error)

        design = lbg(
            training,
            size,
            start="samples",
            seed=SEED,
            rounding=rounding,
            stop=STOP,
            on_step=record,
        )
        picture = apply_palette(notes.image, palette_from(design.codewords))
        found[rounding] = {
            **_measures(notes, picture),
            "steps": design.iterations,
            "errors": errors,
        }
        caption = f"rounded {label}: {spelled(found[rounding]['psnr_db'])} dB"
        figures.append(notes.figure(picture, caption, f"task-3-lbg-{rounding}", bits=8))
    notes.results["lbg"] = found
    series = [
        Series(
            f"rounded {label}",
            range(1, found[key]["steps"] + 1),
            found[key]["errors"],
            kind="marked",
        )
        for key, label in ROUNDINGS.items()
    ]
    rows = [
        [label, *(found[key][f] for f in ("steps", "mse", "psnr_db"))]
        for key, label in ROUNDINGS.items()
    ]
    early, late = found["each-step"], found["at-end"]
    return Section(
        "Task 3. A palette by LBG",
        [
            Text(
                f"LBG starts from {size} of the image's {count:,} colours, "
                "drawn at random, and stops when a step gains no more than 1%. The files are "
                "8-bit BMPs."
            ),
            Formula(
                "cell i = the pixels nearest to c_{i},   c_{i} ← mean of cell i\n"
                "D = Σ ‖x − c(x)‖^{2} / (3 n)"
            ),
            Gallery(figures),
            Gallery(
                [
                    Plot("The error at each step", "step", "D (grey levels²)", series),
                    Table(
                        ["rounding", "steps", "final D", "PSNR (dB)"],
                        rows,
                        "3d. The effect of rounding",
                        ".3f",
                    ),
                ],
                2,
            ),
            Text(
                f"Rounding at each step ends with D = {early['mse']:.2f} after {early['steps']} "
                f"steps, and rounding at the end with D = {late['mse']:.2f} after {late['steps']}."
            ),
            Code(
                "stop = StopRule(improvement=0.01, relative=True)\n"
                f'lbg(image.pixels(), {size}, start="samples", seed={SEED}, '
                'rounding="at-end", stop=stop)'
            ),
        ],
    )


def _palettes_compared(notes: ImageNotes) -> Section:
    pictures = {
        "web": apply_palette(notes.image, web_palette()),
        "median-cut": quantize_colors(notes.image, 216, method="median-cut"),
        "lbg": quantize_colors(notes.image, 216),
    }
    labels = {"web": "web palette", "median-cut": "median cut", "lbg": "tuned LBG"}
    found = notes.results["palettes"] = {key: _measures(notes, p) for key, p in pictures.items()}
    figures = [
        notes.figure(
            picture, f"{labels[key]}: {spelled(found[key]['psnr_db'])} dB", f"palette-{key}", 8
        )
        for key, picture in pictures.items()
    ]
    swatches = [
        Swatches(
            sorted(picture.palette, key=lambda c: (sum(c), c)), f"{labels[key]}, dark to light"
        )
        for key, picture in pictures.items()
    ]
    rows = [
        [labels[k], each["used"], each["psnr_db"], each["entropy_bits"]]
        for k, each in found.items()
    ]
    winner = best_of({labels[key]: each["psnr_db"] for key, each in found.items()})
    return Section(
        "Three palettes of 216 colours, after Araujo",
        [
            Text(
                "The web palette is fixed. Median cut gives each entry about as many pixels as the "
                "next. LBG seeks the least squared error. Each pixel takes its nearest entry."
            ),
            Formula("web palette = {0, 51, 102, 153, 204, 255}^{3}"),
            Gallery(figures),
            Gallery(swatches),
            Table(["palette", "entries used", "PSNR (dB)", "entropy (bits)"], rows, style=".3f"),
            Text(
                f"The highest PSNR is that of {winner}. The image uses {found['web']['used']} web "
                "colours."
            ),
            Code(
                "palette.quantize_colors(image, 216), palette.apply_palette(image, "
                "palette.web_palette())"
            ),
        ],
    )


def _pixel_pairs(notes: ImageNotes) -> Section:
    pairs = to_blocks(notes.planes["Y"], (2, 1))
    training, grid = TrainingSet(pairs), grid_codebook(GRID_LEVELS, 2)
    designs = {"grid": evaluate_codebook(training, grid), "trained": lbg(training, 16)}
    found = notes.results["pixel_pairs"] = {
        name: {
            "codewords": design.codewords,
            "mse": design.distortion,
            "psnr_db": decibels(255 * 255, design.distortion),
            "entropy_rate": design.entropy_rate,
            "used": len(set(design.distinct_indices)),
        }
        for name, design in designs.items()
    }
    some = sorted(set(pairs[:: 1 + len(pairs) // SCATTER_POINTS]))
    cloud = Series(
        "pixel pairs", [left for left, _ in some], [right for _, right in some], kind="cloud"
    )
    plots = [
        Plot(
            f"The {name} codebook: {spelled(found[name]['psnr_db'])} dB",
            "left pixel (grey levels)",
            "right pixel (grey levels)",
            [cloud, *voronoi_series(design.codewords, 0, 255)],
            square=True,
        )
        for name, design in designs.items()
    ]
    rows = [
        [name, each["mse"], each["psnr_db"], each["entropy_rate"]] for name, each in found.items()
    ]
    return Section(
        "Pairs of pixels, after Araujo",
        [
            Text(
                "Two neighbours in Y are one point in the plane. A grid of 4 × 4 codewords "
                "amounts to quantizing each pixel alone. LBG may put its 16 where the points are."
            ),
            Formula("R = log_{2}(16) / 2 = 2 bits per pixel"),
            Gallery(plots, 2),
            Table(["codebook", "D", "PSNR (dB)", "entropy (bits per pixel)"], rows, style=".3f"),
            Text(
                f"At the same rate, training takes the error from {spelled(found['grid']['mse'])} "
                f"to {spelled(found['trained']['mse'])}."
            ),
            Code(
                "pairs = blocks.to_blocks(luma(image), (2, 1))\n"
                f"codebook.evaluate_codebook(pairs, codebook.grid_codebook({GRID_LEVELS}, 2)), "
                "lbg(pairs, 16)"
            ),
        ],
    )


def _measures(notes: ImageNotes, picture: IndexedImage) -> dict[str, Any]:
    errors = compare(notes.image, picture)
    return {
        "palette": picture.palette,
        "used": len(set(picture.indices.values)),
        "mse": errors.mse,
        "psnr_db": errors.psnr_db,
        "entropy_bits": entropy(picture.indices),
    }


STEPS = [_lbg_palette, _palettes_compared, _pixel_pairs]
