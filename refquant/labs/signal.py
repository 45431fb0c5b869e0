"""The signal lab: Lloyd-Max on densities, Max's tables, the sine, and the compressor curves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import cast

from ..builtin import scene, speech
from ..iteration import Progress, part_of
from ..report import Code, Formula, Gallery, Plot, Report, Section, Series, Table, Text
from ..report.model import Block
from ..scalar import theory
from ..scalar.companding import ALaw, Compander, MuLaw
from ..scalar.families import Gaussian, Laplacian, Rayleigh
from ..scalar.lloyd_max import LloydStep, lloyd_max, lloyd_max_steps
from ..scalar.methods import design
from ..scalar.optimal import optimal
from ..scalar.polynomial import Ramp, Uniform
from ..scalar.quadrature import equal_steps
from ..scalar.samples import Samples
from . import speech as speech_steps
from .study import (
    Lab,
    Notes,
    Subject,
    best_of,
    file_prefixes,
    finish,
    run_steps,
    spelled,
    subject_sections,
)

RAMP_STEPS = 11
IMPORTS = """from math import pi, sin
from refquant import *
from refquant.builtin import speech
from refquant.scalar.companding import MuLaw, companded

samples = speech().samples()  # or: read_sound("speech.wav").samples()"""


def signal_lab(subjects: Sequence[Subject] = (), *, progress: Progress | None = None) -> Lab:
    """Work the examples, and compare companders on each sound; by default on a built-in one."""
    subjects = subjects or [Subject("the built-in vowels", speech())]
    sounds = [
        speech_steps.SoundNotes(s, prefix) for s, prefix in zip(subjects, file_prefixes(subjects))
    ]
    general = Notes("", "")
    steps = [_ramp, _image_example, _max_tables, _sine, _curves]
    sections = run_steps(general, steps, part_of(progress, 0, 0.5))
    sections += subject_sections("Sound", sounds, speech_steps.STEPS, part_of(progress, 0.5, 1))
    introduction: list[Block] = [
        Text(
            "These are the worked examples of Papamarkos, Pratt and Araujo. Every figure is in "
            "results.json at full precision. The line of code under each step assumes these:"
        ),
        Code(IMPORTS),
    ]
    results = {**general.results, "sounds": [notes.results for notes in sounds]}
    return finish(
        "signal", results, Report("Quantization of signals", introduction, sections), sounds
    )


def _ramp(notes: Notes) -> Section:
    ramp = Ramp(cast(float, Fraction(-1)), 1)  # with a Fraction, the first steps are exact
    steps = list(islice(lloyd_max_steps(ramp, [0]), RAMP_STEPS))
    best = optimal(Ramp(), 2)
    rows = [
        [n, *s.quantizer.levels, *s.quantizer.thresholds, s.error] for n, s in enumerate(steps, 1)
    ]
    notes.results["ramp"] = {
        "steps": [step.as_dict() for step in steps],
        "limit": {
            "levels": best.levels,
            "thresholds": best.thresholds,
            "distortion": best.distortion,
        },
    }
    numbers = range(1, RAMP_STEPS + 1)
    names = ["lower level", "upper level", "threshold"]
    paths = [
        Series(name, numbers, [row[i] for row in rows], kind="marked")
        for i, name in enumerate(names, 1)
    ]
    cut = best.thresholds[0]
    shape = [
        Series("density p(x)", [-1, 1, 1], [0, 1, 0]),
        Series("threshold", [cut, cut], [0, ramp.pdf(cut)], kind="dashed"),
        Series("levels", best.levels, [0, 0], kind="points"),
    ]
    first = steps[0].quantizer
    return Section(
        "Lloyd-Max step by step, after Papamarkos",
        [
            Text(
                "Two levels are sought for a density that rises in a line. The threshold starts "
                "at 0."
            ),
            Formula(
                "p(x) = (x + 1) / 2 on [−1, 1]\n"
                "y_{i} = ∫ x p(x) dx / ∫ p(x) dx over cell i,   t = (y_{1} + y_{2}) / 2"
            ),
            Gallery(
                [Plot("The steps", "step", "x", paths), Plot("The limit", "x", "p(x)", shape)], 2
            ),
            Table(["step", *names, "distortion"], rows, style=".5f"),
            Text(
                f"The first step gives exactly {first.levels[0]}, {first.levels[1]} and "
                f"{first.thresholds[0]}. The limit has the threshold {cut:.5f} and the distortion "
                f"{best.distortion:.5f}.".replace("-", "−")
            ),
            Code("lloyd_max(Ramp(), 2, start=[0], on_step=print)"),
        ],
    )


def _image_example(notes: Notes) -> Section:
    steps: list[LloydStep] = []
    found = lloyd_max(scene(192, 128), 7, start=range(32, 224, 32), on_step=steps.append)
    notes.results["image_example"] = [step.as_dict() for step in steps]
    errors = Series("", range(1, len(steps) + 1), [step.error for step in steps], kind="marked")
    rows = [[n, a, b] for n, (a, b) in enumerate(zip(steps[0].quantizer.levels, found.levels), 1)]
    return Section(
        "The same steps on a histogram",
        [
            Text(
                "Papamarkos's example 3.6 seeks seven grey levels, from thresholds 32 apart. Its "
                "image is not available, so the procedure runs here on the built-in scene."
            ),
            Formula("y_{i} = Σ x h(x) / Σ h(x) over cell i"),
            Gallery(
                [
                    Plot("The error at each step", "step", "D (grey levels²)", [errors]),
                    Table(["level", "first step", "last step"], rows, style=".3f"),
                ],
                2,
            ),
            Text(
                f"In {found.iterations} steps the error goes from {steps[0].error:.2f} to "
                f"{found.distortion:.2f}."
            ),
            Code("lloyd_max(scene(192, 128), 7, start=range(32, 224, 32))"),
        ],
    )


def _max_tables(notes: Notes) -> Section:
    sources = {
        "uniform": Uniform(),
        "Gaussian": Gaussian(),
        "Laplacian": Laplacian(),
        "Rayleigh": Rayleigh(),
    }
    rates = (1, 2, 3, 4)
    found = {
        name: [optimal(source, 1 << bits) for bits in rates] for name, source in sources.items()
    }
    notes.results["max_tables"] = {
        name.lower(): [
            {"bits": b, "thresholds": d.thresholds, "levels": d.levels, "distortion": d.distortion}
            for b, d in zip(rates, designs)
        ]
        for name, designs in found.items()
    }
    tables = []
    for place, bits in enumerate(rates):
        for pair in list(found)[:2], list(found)[2:]:
            designs = [found[name][place] for name in pair]
            columns = [column for d in designs for column in (d.levels, [*d.thresholds, ""])]
            heads = [f"{name} {part}" for name in pair for part in ("level", "threshold")]
            tables.append(Table(heads, list(zip(*columns)), f"{1 << bits} levels"))
    bound = [theory.gaussian_distortion_bound(bits) for bits in rates]
    rows = [
        [bits, *(ds[i].distortion for ds in found.values()), bound[i]]
        for i, bits in enumerate(rates)
    ]
    ratios = {name: designs[-1].snr_db for name, designs in found.items()}
    return Section(
        "Max's tables, after Pratt",
        [
            Text(
                "These are the best quantizers for four densities. The uniform one spans [−1, 1], "
                "and the others have unit variance. A threshold is the upper end of its row's "
                "cell."
            ),
            Formula(
                "D = Σ ∫ (x − y_{i})^{2} p(x) dx over cell i;   for a Gaussian, D ≥ σ^{2} / 4^{R}"
            ),
            Gallery(tables, 2),
            Table(["R", *found, "Gaussian bound"], rows, "Distortion", ".6f"),
            Text(
                f"At 4 bits the SNR is lowest for the {best_of(ratios, min)} density: "
                f"{min(ratios.values()):.2f} dB."
            ),
            Code("optimal(Gaussian(), 8)"),
        ],
    )


def _sine(notes: Notes) -> Section:
    wave = Samples([math.sin(2 * math.pi * 440 * n / 8820) for n in range(441)])
    rates = list(range(1, 9))
    curves = {
        "uniform": [
            design(wave, 1 << bits, method="uniform", span=(-1, 1)).snr_db for bits in rates
        ],
        "optimal": [optimal(wave, 1 << bits).snr_db for bits in rates],
        "theory": [theory.sine_snr_db(bits) for bits in rates],
    }
    notes.results["sine"] = {"bits": rates, "sqnr_db": curves}
    times = equal_steps(0, 1000 / 440, 300)
    period = [math.sin(2 * math.pi * 0.44 * time) for time in times]
    quantizers = {
        "uniform": design(wave, 4, method="uniform", span=(-1, 1)),
        "optimal": optimal(wave, 4),
    }
    shapes = [Series(name, times, d.quantizer.quantize(period)) for name, d in quantizers.items()]
    shapes.append(Series("sine", times, period, kind="outline"))
    labels, kinds = ["uniform", "optimal", "6.02 R + 1.76"], ["marked", "marked", "dashed"]
    series = [Series(n, rates, ys, kind=k) for n, ys, k in zip(labels, curves.values(), kinds)]
    return Section(
        "A quantized sine, after Araujo",
        [
            Text("A tone of 440 Hz, sampled 8,820 times a second, fills the range from −1 to 1."),
            Formula("SQNR ≈ 10 log_{10}((1/2) / (Δ^{2} / 12)) = 6.02 R + 1.76 dB"),
            Gallery(
                [
                    Plot("One period at four levels", "time (ms)", "amplitude", shapes),
                    Plot("SQNR against rate", "R (bits per sample)", "SQNR (dB)", series),
                ],
                2,
            ),
            Table(["R", *labels], list(zip(rates, *curves.values())), "SQNR (dB)", ".2f"),
            Text(
                f"The law is off by {spelled(curves['theory'][0] - curves['uniform'][0])} dB at 1 "
                f"bit, and by {spelled(curves['theory'][-1] - curves['uniform'][-1])} dB at 8. "
                "The samples repeat after 441, which a designed quantizer exploits at high rates."
            ),
            Code('design([sin(2 * pi * 440 * n / 8820) for n in range(441)], 4, method="uniform")'),
        ],
    )


def _curves(notes: Notes) -> Section:
    xs = [x * abs(x) for x in equal_steps(-1, 1, 160)]
    families: dict[str, dict[str, Compander]] = {
        "μ-law": {f"μ = {mu}": MuLaw(mu) for mu in (255, 40, 5)},
        "A-law": {f"A = {a}": ALaw(a) for a in (87.6, 10, 2)},
    }
    plots = [
        Plot(
            name,
            "input x",
            "output F(x)",
            [Series(n, xs, map(law.compress, xs)) for n, law in laws.items()],
        )
        for name, laws in families.items()
    ]
    slopes = notes.results["slope_at_zero"] = {"mu-law": MuLaw().slope(0), "a-law": ALaw().slope(0)}
    return Section(
        "The compressor curves",
        [
            Text(
                "A compressor stretches small values before a uniform quantizer, which gives them "
                "finer cells."
            ),
            Formula(
                "μ-law: F(x) = sign(x) ln(1 + μ|x|) / ln(1 + μ)\n"
                "A-law: F(x) = A x / (1 + ln A) for |x| < 1/A, else sign(x) (1 + ln A|x|) / (1 + "
                "ln A)"
            ),
            Gallery(plots, 2),
            Text(
                f"Near zero, μ = 255 makes the cells {slopes['mu-law']:.1f} times finer, and A = "
                f"87.6 makes them {slopes['a-law']:.1f} times finer."
            ),
            Code("MuLaw(255).compress(0.1)"),
        ],
    )
