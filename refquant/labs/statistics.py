"""The first study of [Gilmutdinov]: the statistics of an image, steps 2 to 16."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from ..analysis.chroma import chroma_loss
from ..analysis.color import YCbCr, from_ycbcr, only_component
from ..analysis.metrics import psnr
from ..builtin import scene
from ..coding.dpcm import BOOK_PREDICTORS, encode_dpcm, residuals
from ..formats.bmp import describe_bmp, encode_bmp
from ..iteration import Progress, part_of
from ..report import Code, Figure, Formula, Gallery, Report, Section, Table, Text
from . import assignments
from .charts import field_table
from .image_notes import (
    ImageNotes,
    autocorrelation_gallery,
    autocorrelation_sections,
    correlation_remark,
    correlation_table,
    distribution,
    histogram_gallery,
    neighbour_remark,
    pair_correlations,
)
from .study import Lab, Subject, best_of, file_prefixes, finish, run_steps, spelled

__all__: list[str] = []

RGB, YCBCR = ("R", "G", "B"), ("Y", "Cb", "Cr")
IMPORTS = """from refquant import entropy, from_ycbcr, luma, psnr, read_image, scene, to_rgb, to_ycbcr
from refquant.analysis import bit_planes, chroma, color, histogram, statistics, subframes, transforms
from refquant.coding import dpcm
from refquant.formats import bmp

image = scene()  # or: to_rgb(read_image("photo.bmp"))"""


def statistics_lab(
    subjects: Sequence[Subject] = (), *, as_printed: bool = False, progress: Progress | None = None
) -> Lab:
    """Carry out the study on each image. `as_printed` follows the book's misprints."""
    subjects = subjects or [Subject("the built-in scene", scene())]
    steps = [_header, _components, _rgb_correlation, _ycbcr_correlation, _round_trip]
    steps += [_decimation_by_2, _decimation_by_4, _entropies, _dpcm, *assignments.STEPS]
    sections, all_notes = [], []
    for place, (subject, prefix) in enumerate(zip(subjects, file_prefixes(subjects))):
        notes = ImageNotes(subject, prefix, as_printed)
        share = part_of(progress, place / len(subjects), (place + 1) / len(subjects))
        sections.append(Section(f"Image: {subject.name}", [], run_steps(notes, steps, share)))
        all_notes.append(notes)
    formulas = (
        "Formulas 1.9 and 1.11 are used as the book prints them, with their misprints."
        if as_printed
        else "Two misprints are corrected: 0.344 stands for 0.334 in formula 1.9, and formula 1.11 "
        "has one divisor throughout. The option --as-printed keeps them."
    )
    introduction = [
        Text(
            "This is the first study in Gilmutdinov, Turlikov and Linsky, Digital Image Processing "
            f"(2013), under the book's numbers, at 8 bits a component. {formulas} Every figure is in "
            "results.json at full precision. The line of code under each step assumes these:"
        ),
        Code(IMPORTS),
    ]
    results = {"as_printed": as_printed, "images": [notes.results for notes in all_notes]}
    report = Report("Statistical analysis of an image", introduction, sections)
    return finish("statistics", results, report, all_notes)


def _header(notes: ImageNotes) -> Section:
    fields = notes.fields or describe_bmp(encode_bmp(notes.image, bits=24))
    notes.results["header"] = [asdict(field) for field in fields]
    width = notes.image.width
    blocks = [
        Text(
            "The header says how the pixels are stored. A BMP row is padded to a multiple of 4 bytes."
        ),
        Formula("bytes in a row = 4 ⌈W × bits / 32⌉"),
        Figure(notes.image, f"{width} × {notes.image.height} pixels"),
        field_table(fields),
        Text(
            f"At 24 bits a row of this image holds {3 * width} bytes of pixels and {width % 4} of padding."
        ),
        Code("bmp.describe_bmp(bmp.encode_bmp(image))"),
    ]
    return Section("Step 2. The file and its header", blocks)  # type: ignore[arg-type]


def _components(notes: ImageNotes) -> Section:
    figures = [
        notes.figure(only_component(notes.image, c), f"{c} alone", f"step-3-{c}") for c in RGB
    ]
    return Section(
        "Step 3. The components R, G and B",
        [
            Text("Each file keeps one component of every pixel, and sets the other two to zero."),
            Formula("(R, G, B) → (R, 0, 0), (0, G, 0), (0, 0, B)"),
            Gallery(figures),
            Code('color.only_component(image, "R")'),
        ],
    )


def _rgb_correlation(notes: ImageNotes) -> Section:
    pairs = notes.results["correlation"] = pair_correlations(notes.chosen(RGB), notes.as_printed)
    sections = {c: autocorrelation_sections(notes.planes[c], notes.as_printed) for c in RGB}
    notes.results["autocorrelation"] = dict(sections)
    divisor = "n − 1" if notes.as_printed else "n"
    option = notes.option("correlation")
    return Section(
        "Step 4. Correlation of R, G and B",
        [
            Text("4a. The correlation says how well one component follows another, from −1 to 1."),
            Formula(
                "r(A, B) = Σ (A − m_{A})(B − m_{B}) / (n σ_{A} σ_{B})\n"
                f"σ_{{A}}^{{2}} = Σ (A − m_{{A}})^{{2}} / ({divisor})".replace("(n)", "n")
            ),
            correlation_table(pairs),
            correlation_remark(pairs),
            Code(f"statistics.correlation(image.red, image.green{option})"),
            Text(
                "4b. The autocorrelation compares a component with itself, shifted, where both overlap."
            ),
            Formula("r(dx, dy) = r(A(x, y), A(x + dx, y + dy))"),
            autocorrelation_gallery(sections),
            neighbour_remark(sections),
            Code(f"statistics.autocorrelation(image.red, 1, 5{option})"),
        ],
    )


def _ycbcr_correlation(notes: ImageNotes) -> Section:
    pairs = pair_correlations(notes.chosen(YCBCR), notes.as_printed)
    sections = {c: autocorrelation_sections(notes.planes[c], notes.as_printed) for c in YCBCR}
    notes.results["correlation"] = {**notes.results["correlation"], **pairs}
    notes.results["autocorrelation"].update(sections)
    return Section(
        "Steps 5 and 6. Y, Cb and Cr",
        [
            Text(
                "Y holds the brightness, and Cb and Cr what blue and red add to it. Each is rounded once."
            ),
            Formula(
                "Y = 0.299 R + 0.587 G + 0.114 B\nCb = 0.5643 (B − Y) + 128\nCr = 0.7132 (R − Y) + 128"
            ),
            Gallery([notes.figure(notes.planes[c], c, f"step-6-{c}") for c in YCBCR]),
            correlation_table(pairs),
            correlation_remark(pairs),
            autocorrelation_gallery(sections),
            neighbour_remark(sections),
            Code("ycbcr = to_ycbcr(image)"),
        ],
    )


def _round_trip(notes: ImageNotes) -> Section:
    back = from_ycbcr(YCbCr(*notes.chosen(YCBCR).values()), variant=notes.variant)
    found = {c: psnr(notes.planes[c], plane) for c, plane in zip(RGB, back.planes)}
    notes.results["round_trip_psnr_db"] = found
    notes.figure(back, "", "step-7-restored")
    exact = [c for c in RGB if found[c] == float("inf")]
    remark = f"The largest error is in {best_of(found, min)}, at {spelled(min(found.values()))} dB."
    return Section(
        "Step 7. Back to R, G and B",
        [
            Text(
                "The way back is rounded and saturated too, and PSNR measures what the round trip lost."
            ),
            Formula(
                "R = Y + 1.402 (Cr − 128)\n"
                f"G = Y − 0.714 (Cr − 128) − {0.334 if notes.as_printed else 0.344} (Cb − 128)\n"
                "B = Y + 1.772 (Cb − 128)\nPSNR = 10 log_{10}(255^{2} / MSE)"
            ),
            Table(RGB, [list(found.values())], "PSNR (dB)", ".3f"),
            Text("Nothing is lost." if len(exact) == 3 else remark),
            Code(f"psnr(image.green, from_ycbcr(ycbcr{notes.option('color')}).green)"),
        ],
    )


def _decimation_by_2(notes: ImageNotes) -> Section:
    return _decimation(notes, 2, "Steps 8 to 10", "step-9")


def _decimation_by_4(notes: ImageNotes) -> Section:
    return _decimation(notes, 4, "Step 11", "step-11")


def _decimation(notes: ImageNotes, factor: int, steps: str, file: str) -> Section:
    labels = {"drop": "a. dropping", "average": "b. averaging"}
    losses = {m: chroma_loss(notes.image, factor, method=m, variant=notes.variant) for m in labels}
    found = {method: loss.psnr_db for method, loss in losses.items()}
    notes.results.setdefault("decimation_psnr_db", {})[str(factor)] = found
    wins = sum(found["average"][name] > found["drop"][name] for name in found["drop"])
    return Section(
        f"{steps}. Chroma decimated by {factor}",
        [
            Text(
                f"Cb and Cr keep one value for each square of {factor} × {factor} pixels: its top left "
                "one (a), or its rounded mean (b). That value is then copied to the right and down."
            ),
            Formula(f"C′(x, y) = small(⌊x / {factor}⌋, ⌊y / {factor}⌋)"),
            Table(
                ["method", *found["drop"]],
                [[labels[method], *figures.values()] for method, figures in found.items()],
                "PSNR (dB)",
                ".3f",
            ),
            Gallery([notes.figure(losses[m].image, labels[m], f"{file}-{m}") for m in labels]),
            Text(
                f"About {spelled(100 * (1 + 2 / factor**2) / 3, '.3g')}% of the samples are left. "
                f"Averaging has the higher PSNR in {wins} of the 5 components."
            ),
            Code(
                f'chroma.chroma_loss(image, {factor}, method="average"{notes.option("color")}).psnr_db'
            ),
        ],
    )


def _entropies(notes: ImageNotes) -> Section:
    found = notes.results["components"] = {c: distribution(p) for c, p in notes.planes.items()}
    bits = {name: each["entropy_bits"] for name, each in found.items()}
    totals = [sum(bits[name] for name in names) for names in (RGB, YCBCR)]
    return Section(
        "Steps 12 and 13. Histograms and entropies",
        [
            Text("The entropy is the least mean length of a code that takes one value at a time."),
            Formula("H = −Σ p(x) log_{2} p(x),   p(x) = count(x) / n"),
            histogram_gallery(found, "value (grey levels)", (0, 255)),
            Table(list(bits), [list(bits.values())], "Entropy (bits per pixel)"),
            Text(
                f"R, G and B together need {totals[0]:.2f} bits a pixel, and Y, Cb and Cr {totals[1]:.2f}."
            ),
            Code("histogram.histogram(ycbcr.y), entropy(ycbcr.y)"),
        ],
    )


def _dpcm(notes: ImageNotes) -> Section:
    found = notes.results["dpcm"] = {
        name: {
            predictor: distribution(residuals(plane, predictor)) for predictor in BOOK_PREDICTORS
        }
        for name, plane in notes.planes.items()
    }
    labels = {predictor: f"{n}. {predictor}" for n, predictor in enumerate(BOOK_PREDICTORS, 1)}
    bits = {name: {p: each["entropy_bits"] for p, each in by.items()} for name, by in found.items()}
    before = {name: each["entropy_bits"] for name, each in notes.results["components"].items()}
    galleries = [
        histogram_gallery(
            {f"{name}, {labels[p]}": by[p] for p in by}, "difference (grey levels)", (-1, 1)
        )
        for name, by in found.items()
    ]
    code = encode_dpcm(notes.planes["Y"], predictor="median").code
    coded = notes.results["lossless_y"] = {
        "entropy_bits": code.entropy_bits(),
        "huffman_bits": code.huffman_bits(),
    }
    return Section(
        "Steps 14 to 16. DPCM",
        [
            Text(
                "Each pixel is predicted from its neighbours. The first row and column are left out."
            ),
            Formula(
                "d = pixel − prediction\n"
                "1: left   2: above   3: above-left   4: round((left + above + above-left) / 3)"
            ),
            *galleries,
            Table(
                ["component", "pixels", *labels.values()],
                [[name, before[name], *bits[name].values()] for name in bits],
                "Entropy of the pixels and of the differences (bits per pixel)",
            ),
            Text(
                f"For Y the best predictor is {best_of(bits['Y'], min)}. A whole lossless codec with "
                f"JPEG-LS's predictor brings Y's entropy from {before['Y']:.2f} to "
                f"{coded['entropy_bits']:.2f} bits, and its Huffman code takes {coded['huffman_bits']:.2f}."
            ),
            Code('entropy(dpcm.residuals(ycbcr.y, "left"))'),
        ],
    )
