"""The first study of [Gilmutdinov]: the statistics of an image, steps 2 to 16."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from ..analysis.color import only_component
from ..analysis.statistics import pair_correlations
from ..builtin import scene
from ..charts import correlation_table, field_table
from ..coding.dpcm import BOOK_PREDICTORS, encode_dpcm, residuals
from ..formats.bmp import describe_bmp, encode_bmp
from ..iteration import Progress
from ..report import Code, Figure, Formula, Gallery, Report, Section, Table, Text
from ..report.model import Block
from . import assignments, color_steps
from .image_notes import (
    RGB,
    YCBCR,
    ImageNotes,
    autocorrelation_gallery,
    autocorrelation_sections,
    correlation_remark,
    distribution,
    histogram_gallery,
    neighbour_remark,
    study_images,
)
from .study import Lab, Subject, best_of, finish

IMPORTS = """from refquant import *
from refquant.analysis import bit_planes, chroma, color, histogram
from refquant.analysis import statistics, subframes, transforms
from refquant.coding import dpcm
from refquant.formats import bmp

image = scene()  # or: to_rgb(read_image("photo.bmp"))"""


def statistics_lab(
    subjects: Sequence[Subject] = (), *, as_printed: bool = False, progress: Progress | None = None
) -> Lab:
    """Carry out the study on each image. `as_printed` follows the book's misprints."""
    subjects = subjects or [Subject("the built-in scene", scene())]
    steps = [_header, _components, _rgb_correlation, *color_steps.STEPS, _entropies, _dpcm]
    steps += assignments.STEPS
    sections, all_notes = study_images(subjects, steps, progress, as_printed)
    formulas = (
        "Formulas 1.9 and 1.11 are used as the book prints them, with their misprints."
        if as_printed
        else "Two misprints are corrected: 0.344 stands for 0.334 in formula 1.9, and formula 1.11 "
        "has one divisor throughout. The option --as-printed keeps them."
    )
    introduction: list[Block] = [
        Text(
            "This is the first study in Gilmutdinov, Turlikov and Linsky, Digital Image Processing "
            f"(2013), under the book's numbers, at 8 bits a component. {formulas} Every figure is "
            "in results.json at full precision. The line of code under each step assumes these:"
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
    blocks: list[Block] = [
        Text(
            "The header says how the pixels are stored. A BMP row is padded to a multiple of 4 "
            "bytes."
        ),
        Formula("bytes in a row = 4 ⌈W × bits / 32⌉"),
        Figure(notes.image, f"{width} × {notes.image.height} pixels"),
        field_table(fields),
        Text(
            f"At 24 bits a row of this image holds {3 * width} bytes of pixels and {width % 4} of "
            "padding."
        ),
        Code("bmp.describe_bmp(bmp.encode_bmp(image))"),
    ]
    return Section("Step 2. The file and its header", blocks)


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
    pairs = notes.results["correlation"] = pair_correlations(
        notes.chosen(RGB), as_printed=notes.as_printed
    )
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
                "4b. The autocorrelation compares a component with itself, shifted, where both "
                "overlap."
            ),
            Formula("r(dx, dy) = r(A(x, y), A(x + dx, y + dy))"),
            autocorrelation_gallery(sections),
            neighbour_remark(sections),
            Code(f"statistics.autocorrelation(image.red, 1, 5{option})"),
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
            histogram_gallery(found),
            Table(list(bits), [list(bits.values())], "Entropy (bits per pixel)"),
            Text(
                f"R, G and B together need {totals[0]:.2f} bits a pixel, and Y, Cb and Cr "
                f"{totals[1]:.2f}."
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
        histogram_gallery({f"{name}, {labels[p]}": by[p] for p in by}, differences=True)
        for name, by in found.items()
    ]
    best = best_of({f"{n} ({p})": bits["Y"][p] for n, p in enumerate(BOOK_PREDICTORS, 1)}, min)
    code = encode_dpcm(notes.planes["Y"], predictor="median").code
    coded = notes.results["lossless_y"] = {
        "entropy_bits": code.entropy_bits(),
        "huffman_bits": code.huffman_bits(),
    }
    return Section(
        "Steps 14 to 16. DPCM",
        [
            Text(
                "Each pixel is predicted from its neighbours. The first row and column are left "
                "out."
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
                f"For Y the least entropy is that of predictor {best}. A lossless codec with "
                f"JPEG-LS's predictor brings Y's entropy from {before['Y']:.2f} to "
                f"{coded['entropy_bits']:.2f} bits, and its Huffman code takes "
                f"{coded['huffman_bits']:.2f}."
            ),
            Code('entropy(dpcm.residuals(ycbcr.y, "left"))'),
        ],
    )
