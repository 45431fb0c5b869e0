"""Task 3 of the second study of [Gilmutdinov]: a palette by LBG, and the effect of rounding."""

from __future__ import annotations

from typing import Any

from ...analysis.histogram import entropy
from ...analysis.metrics import compare
from ...image import IndexedImage
from ...iteration import StopRule
from ...report import Code, Formula, Gallery, Plot, Section, Series, Table, Text
from ...report.model import Block
from ...vector.lbg import lbg
from ...vector.palette import apply_palette, palette_from
from ...vector.training import TrainingSet
from ..image_notes import ImageNotes
from ..study import counted, quality

ROUNDINGS = {"each-step": "at each step", "at-end": "at the end"}


def lbg_palette(notes: ImageNotes, colors: int, seed: int, stop: StopRule) -> Section:
    training = TrainingSet.of_colors([notes.image])
    count = notes.results["color_count"] = len(training.vectors)
    found = notes.results["lbg"] = {}
    figures, series = [], []
    for rounding, label in ROUNDINGS.items():
        steps: list[float] = []
        design = lbg(
            training,
            colors,
            start="samples",
            seed=seed,
            rounding=rounding,
            stop=stop,
            on_step=lambda step, errors=steps: errors.append(step.error),  # type: ignore[misc]
        )
        picture = apply_palette(notes.image, palette_from(design.codewords))
        measures = measures_of(notes, picture)
        errors = steps + [measures["mse"]] * (rounding == "at-end" and bool(steps))
        found[rounding] = {**measures, "steps": design.iterations, "errors": errors}
        caption = f"rounded {label}: {quality(measures['psnr_db'])}"
        figures.append(notes.figure(picture, caption, f"task-3-lbg-{rounding}", bits=8))
        series.append(Series(f"rounded {label}", range(1, len(errors) + 1), errors, kind="marked"))
    rows = [
        [label, *(found[key][figure] for figure in ("steps", "mse", "psnr_db"))]
        for key, label in ROUNDINGS.items()
    ]
    table = Table(
        ["rounding", "steps", "D", "PSNR (dB)"], rows, "3d. The effect of rounding", ".3f"
    )
    blocks: list[Block] = [
        Formula(
            "cell i = the pixels nearest to c_{i},   c_{i} ← mean of cell i\n"
            "D = Σ ‖x − c(x)‖^{2} / (3 n)"
        ),
        Gallery(figures),
    ]
    if count <= colors:
        start = (
            f"The image has {counted(count, 'colour')}, which a palette of {colors} holds whole."
        )
        blocks.append(table)
    else:
        start = (
            f"LBG starts from {colors} of the image's {count:,} colours, drawn with the seed "
            f"{seed}. It stops {_in_words(stop)}."
        )
        plot = Plot("The error at each step", "step", "D (grey levels²)", series)
        remark = "For rounding at the end, the last point of the curve is that rounding."
        blocks += [Gallery([plot, table], 2), Text(remark)]
    code = (
        f"stop = {stop!r}\n"
        f'lbg(image.pixels(), {colors}, start="samples", seed={seed}, rounding="at-end", stop=stop)'
    )
    return Section(
        "Task 3. A palette by LBG",
        [Text(f"{start} The files are 8-bit BMPs."), *blocks, Code(code)],
    )


def _in_words(stop: StopRule) -> str:
    gain = f"{100 * stop.improvement:g}%" if stop.relative else f"{stop.improvement:g}"
    reasons = [f"when D is down to {stop.error:g}"] * bool(stop.error)
    reasons.append(f"when a step gains no more than {gain}")
    return f"{', '.join(reasons)}, or after {counted(stop.steps, 'step')}"


def measures_of(notes: ImageNotes, picture: IndexedImage) -> dict[str, Any]:
    errors = compare(notes.image, picture)
    return {
        "palette": picture.palette,
        "used": len(set(picture.indices.values)),
        "mse": errors.mse,
        "psnr_db": errors.psnr_db,
        "entropy_bits": entropy(picture.indices),
    }
