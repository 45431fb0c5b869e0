"""What the signal lab's examples show. Each verdict depends on the figures that were measured."""

from __future__ import annotations

from typing import Any

from ...arith import decibels
from ...report import Text
from ..study import best_of, counted, listed, quality, spelled, versus
from .recordings import LABELS

Results = dict[str, Any]


def on_densities(results: Results) -> list[Text]:
    ramp, pairs = results["ramp"], results["density_vq"]
    best, plain = ramp["limit"]["distortion"], ramp["uniform_distortion"]
    rules = {rule: ys[-1] for rule, ys in results["companding_rules"]["snr_db"]["gaussian"].items()}
    law = results["logarithmic_law"]["mu-law"]
    by_peak = dict(zip(results["logarithmic_law"]["peak_db"], law["snr_db"]))
    return [
        Text(
            f"For the rising density it lowers the error from {plain:.5f} to {best:.5f}, a gain of "
            f"{decibels(plain, best):.2f} dB. It moves both levels towards the likelier values.",
            "What does Lloyd-Max gain over uniform cells?",
        ),
        Text(
            f"For a Gaussian at 6 bits, the cube-root rule is "
            f"{versus(rules['cube-root'] - rules['optimal'])} the optimum, and the distribution "
            f"rule {versus(rules['distribution'] - rules['optimal'])} it. Equally likely cells are "
            "too wide in the tails, where a rare value makes a large error.",
            "Can companding replace the iteration?",
        ),
        Text(
            f"It makes the SNR nearly independent of the loudness. With 256 levels the pure law "
            f"predicts {quality(law['formula_db'])}. μ-law gives {quality(by_peak[0])} at "
            f"full scale, and {quality(by_peak[-20])} for a signal that is 20 dB quieter.",
            "Why a logarithm?",
        ),
        Text(
            f"Yes, a little. At 2 bits a sample, pairs of independent Gaussian values gain "
            f"{decibels(pairs['scalar_distortion'], pairs['distortion']):.2f} dB over the best "
            "scalar quantizer. Their cells need not be rectangles in a grid, so they fit the round "
            "density better.",
            "Do vectors help if the values are independent?",
        ),
    ]


def on_picture(results: Results) -> Text:
    lead, steps = "What do seven greys cost the picture?", results["steps"]
    if not steps:
        return Text(f"Nothing, since it has only {counted(len(results['levels']), 'grey')}.", lead)
    gap = decibels(results["optimal_distortion"], steps[-1]["distortion"])
    verdict = (
        "No seven levels do noticeably better."
        if gap > -0.005
        else f"Before rounding that is {versus(gap)} the best seven levels, because Lloyd-Max "
        "stops in a local optimum."
    )
    return Text(
        f"Lloyd-Max ends after {counted(len(steps), 'step')}, and the picture has "
        f"{quality(results['psnr_db'])}. {verdict}",
        lead,
    )


def on_sound(results: Results) -> list[Text]:
    ratios = {LABELS[name]: each["sqnr_db"] for name, each in results["four_bits"].items()}
    winner = best_of(ratios)
    reason = (
        "Companding takes levels from the large values, and this sound loses more there than it "
        "gains near 0."
        if winner.startswith("uniform")
        else "Companding gives finer cells to the small values, and this sound gains more there "
        "than it loses at the large ones."
    )
    figures = listed(f"{name} {quality(ratio)}" for name, ratio in ratios.items())
    quiet = results["against_level"]["peak_db"].index(-30)
    losses = listed(
        f"{LABELS[name]} by {spelled(curve[quiet] - curve[-1], '+.1f')} dB"
        for name, curve in results["against_level"]["sqnr_db"].items()
    )
    return [
        Text(f"The SQNRs are: {figures}. {reason}", "Which quantizer suits the sound at 4 bits?"),
        Text(
            f"At 8 bits, turning it down by 30 dB changes the SQNR of {losses}. Uniform cells keep "
            "their width as the signal shrinks. Companded cells are finer near 0, where it goes.",
            "And when the sound is quiet?",
        ),
    ]
