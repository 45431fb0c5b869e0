"""The second study of [Gilmutdinov]: scalar and vector quantization."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..builtin import scene
from ..iteration import Progress
from ..report import Code, Formula, Plot, Report, Section, Series, Table, Text
from ..report.model import Block
from ..scalar import theory
from ..scalar.evaluation import evaluate
from ..scalar.families import Gaussian
from ..scalar.samples import Samples
from ..scalar.uniform import uniform
from ..seeded import SeededRandom
from . import scalar_tasks, vector_tasks
from .image_notes import study_images
from .scalar_tasks import BITS, RATE
from .study import Lab, Subject, best_of, finish, spelled

SAMPLE_COUNT, SEED = 10_000, 1
IMPORTS = """from refquant import *
from refquant.coding.huffman import HuffmanCode
from refquant.seeded import SeededRandom
from refquant.vector import blocks, codebook, palette

image = scene()  # or: to_rgb(read_image("photo.bmp"))"""


def quantization_lab(subjects: Sequence[Subject] = (), *, progress: Progress | None = None) -> Lab:
    """Carry out the study on each image; by default on a bright, a balanced and a dark one."""
    tones = ("bright", "balanced", "dark")
    subjects = subjects or [Subject(f"{tone} scene", scene(tone=tone)) for tone in tones]
    results: dict[str, Any] = {}
    first = _random_sources(results)
    sections, all_notes = study_images(subjects, scalar_tasks.STEPS + vector_tasks.STEPS, progress)
    results["images"] = [notes.results for notes in all_notes]
    if len(subjects) > 1:
        sections.append(_comparison(results["images"]))
    introduction: list[Block] = [
        Text(
            "This is the second study in Gilmutdinov, Turlikov and Linsky, Digital Image "
            "Processing (2013), with additions from Burtin and Fougeray (2014) and Araujo (2019). "
            "Every figure is in results.json at full precision. The line of code under each step "
            "assumes these:"
        ),
        Code(IMPORTS),
    ]
    report = Report("Scalar and vector quantization", introduction, [first, *sections])
    return finish("quantization", results, report, all_notes)


def _random_sources(results: dict[str, Any]) -> Section:
    random = SeededRandom(SEED)
    flat = Samples([random.uniform(-1, 1) for _ in range(SAMPLE_COUNT)])
    bell = Samples([random.gaussian(0, 1 / 3) for _ in range(SAMPLE_COUNT)])
    quantizers = [uniform(-1, 1, 1 << bits) for bits in BITS]
    curves = {
        "uniform": [evaluate(flat, quantizer).snr_db for quantizer in quantizers],
        "uniform_theory": [theory.uniform_snr_db(bits) for bits in BITS],
        "gaussian": [evaluate(bell, quantizer).snr_db for quantizer in quantizers],
        "gaussian_theory": [theory.gaussian_snr_db(bits, loading=3) for bits in BITS],
        "gaussian_exact": [
            evaluate(Gaussian(0, 1 / 3), quantizer).snr_db for quantizer in quantizers
        ],
    }
    results["random_sources"] = {
        "count": SAMPLE_COUNT,
        "seed": SEED,
        "bits": BITS,
        "snr_db": curves,
    }
    labels = ["uniform samples", "6.02 R", "Gaussian samples", "6.02 R − 4.77", "Gaussian density"]
    kinds = ["points", "dashed", "points", "dashed", "outline"]
    series = [Series(n, BITS, ys, kind=k) for n, ys, k in zip(labels, curves.values(), kinds)]
    worst = max(abs(a - b) for a, b in zip(curves["uniform"], curves["uniform_theory"]))
    shortfall = curves["gaussian_theory"][-1] - curves["gaussian"][-1]
    return Section(
        "Task 1. Uniform quantization of random samples",
        [
            Text(
                f"{SAMPLE_COUNT:,} uniform samples on [−1, 1], then as many Gaussian ones with σ "
                "= 1/3, go through a uniform quantizer with 2 to 128 levels on [−1, 1]."
            ),
            Formula("Δ = 2 / 2^{R},   D ≈ Δ^{2} / 12,   SNR = 10 log_{10}(σ^{2} / D)"),
            Plot("Measurement against theory", RATE, "SNR (dB)", series),
            Table(["R", *labels], list(zip(BITS, *curves.values())), "SNR (dB)", ".2f"),
            Text(
                f"The uniform samples stay within {worst:.2f} dB of theory. At 7 bits the Gaussian "
                f"ones are {spelled(shortfall)} dB short of their line, which leaves out the "
                "error of samples beyond the range. The column for the density counts that error."
            ),
            Code(
                f"random = SeededRandom({SEED})\n"
                f"samples = [random.uniform(-1, 1) for _ in range({SAMPLE_COUNT})]\n"
                'design(samples, 8, method="uniform", span=(-1, 1)).snr_db'
            ),
        ],
    )


def _comparison(images: list[dict[str, Any]]) -> Section:
    def gains(image: dict[str, Any]) -> list[float | None]:
        pairs = zip(image["luma"]["optimal"], image["luma"]["uniform"])
        return [a["psnr_db"] - b["psnr_db"] if b["mse"] else None for a, b in pairs]

    series = [Series(image["name"], BITS, gains(image), kind="marked") for image in images]
    at_three = {image["name"]: gains(image)[2] for image in images}
    return Section(
        "Task 2. The images compared",
        [
            Text("A design gains most where the histogram is least like a uniform one."),
            Formula("gain = PSNR of the optimal quantizer − PSNR of the uniform one"),
            Plot("Gain over uniform cells", RATE, "gain (dB)", series),
            Text(f"At R = 3 the gain is largest for {best_of(at_three)}."),
            Code('design(image, 8).snr_db - design(image, 8, method="uniform").snr_db'),
        ],
    )
