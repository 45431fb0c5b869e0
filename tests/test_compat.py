"""Octave's names give Octave's results."""

import math

import pytest
from record_octave import call_octave
from support import tool

from refquant import compat
from refquant.seeded import SeededRandom


def flat(result):
    return (
        [x for part in result for x in flat(part)]
        if isinstance(result, (list, tuple))
        else [result]
    )


def test_lloyds_sums_from_left_to_right():
    for tolerance in 1e-7, [], None:
        found = compat.lloyds([0.1, -0.2, -0.5, 0.3, 1.0, 0.7], 2, tolerance)
        assert found.codes == pytest.approx([-0.2, 2 / 3])


def test_scalars_infinities_and_the_default_law():
    assert compat.compand([1, -math.inf], 255, 1) == [1, -math.inf]
    assert compat.compand(0.5, 255, 1, "mu/expander") == pytest.approx(1 / 17)
    assert compat.quantiz(2, 1, [0, 3]) == (1, 3, 1)
    assert compat.quantiz([1, math.inf, -math.inf], [-math.inf, 0, math.inf]) == [2, 2, 0]


def test_rgb2gray_takes_colormaps_and_floats():
    assert flat(compat.rgb2gray([[1.0, 1.0, 1.0], [0, 1, 0]])) == pytest.approx(
        [1] * 3 + [0.587043] * 3
    )
    assert flat(compat.rgb2gray([[[0.5, 0.5, 0.5], [0, 0, 1.0]]])) == pytest.approx(
        [0.5, 0.114020904]
    )


@pytest.mark.slow
def test_hundreds_of_seeded_calls_against_octave():
    tool("octave")
    draws, calls = SeededRandom(14), []
    for _ in range(300):
        signal = [draws.integer(-10, 10) / 10 for _ in range(draws.integer(6, 40))]
        kind = draws.choice(["centroid", "centroid", "midpoint"])
        calls.append(
            ("lloyds", [signal, draws.integer(2, 5), draws.choice([[], 1e-7, 1e-3]), kind])
        )
    for _, (signal, *_) in calls[:60]:
        law = draws.choice(["mu/compressor", "mu/expander", "A/compressor", "A/expander"])
        calls.append(("compand", [signal, draws.choice([255, 87.6, 3]), draws.choice([1, 2]), law]))
        calls.append(("quantiz", [signal, [-0.5, 0, 0.3], [-1, -0.2, 0.1, 0.7]]))
    for (name, arguments), expected in zip(calls, call_octave(calls)):
        assert flat(getattr(compat, name)(*arguments)) == pytest.approx(
            flat(expected), abs=1e-12
        ), arguments
