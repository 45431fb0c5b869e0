"""Companding, theory beside measurement, and Octave's functions."""

import math

import pytest
from hypothesis import given, strategies as st
from record_octave import call_octave
from support import run, tool

import refquant as rq
from refquant import compat
from refquant.oracle.difference import first_difference
from refquant.scalar import theory
from refquant.scalar.companding import ALaw, DistributionLaw, MuLaw, companded, cube_root_law
from refquant.scalar.evaluation import distortion
from refquant.seeded import SeededRandom

LAWS = [
    MuLaw(),
    MuLaw(1e-9),
    ALaw(),
    ALaw(5, peak=3),
    DistributionLaw(rq.Gaussian()),
    cube_root_law(rq.Ramp()),
]


@pytest.mark.parametrize("law", LAWS)
@given(st.floats(-0.99, 0.99))
def test_expanding_undoes_compressing_and_the_slope_is_the_derivative(law, x):
    assert law.expand(law.compress(x)) == pytest.approx(x, abs=1e-10)
    assert law.slope(x) == pytest.approx(
        (law.compress(x + 1e-7) - law.compress(x - 1e-7)) / 2e-7, rel=1e-4
    )


@given(st.floats(-1, 1))
def test_a_companded_quantizer_is_its_three_stages(x):
    law, even = MuLaw(), rq.uniform(-1, 1, 16)
    if all(abs(law.compress(x) - threshold) > 1e-12 for threshold in even.thresholds):
        assert companded(law, 16).quantize([x]) == [law.expand(even.quantize([law.compress(x)])[0])]


def test_theory_predicts_what_is_measured():
    gaussian, speech = rq.Gaussian(), rq.Laplacian(0, 0.05)
    best = rq.optimal(gaussian, 1024)
    assert theory.high_resolution_distortion(gaussian, 1024) == pytest.approx(
        best.distortion, rel=3e-3
    )
    assert theory.high_resolution_distortion(rq.Laplacian(), 1) == pytest.approx(4.5)
    assert theory.high_resolution_distortion(rq.Ramp(), 1) == pytest.approx(9 / 32)
    assert theory.minimum_error(gaussian, best.quantizer) == pytest.approx(
        best.distortion, rel=1e-8
    )
    assert theory.gaussian_distortion_bound(10) == 2**-20 < best.distortion
    assert theory.uniform_noise(0.25) == pytest.approx(distortion(gaussian, rq.uniform(-8, 8, 64)))
    for law in MuLaw(), ALaw(), cube_root_law(speech):
        measured = distortion(speech, companded(law, 256))
        assert theory.companding_noise(speech, law, 256) == pytest.approx(measured, rel=0.02)
    fine = rq.design(gaussian, 32, method="uniform", span=(-4, 4))
    assert theory.gaussian_snr_db(5) == pytest.approx(fine.snr_db, abs=0.02)
    sine = [math.sin(n) for n in range(20_000)]
    assert theory.sine_snr_db(10) == pytest.approx(
        rq.design(sine, 1024, method="uniform").snr_db, abs=0.2
    )


def test_compat_equals_octave_on_random_calls():
    if run(tool("octave"), "--norc", "--eval", "pkg load communications").returncode:
        pytest.skip("Octave has no communications package")
    random, calls = SeededRandom(3), []
    for number in range(60):
        size = random.integer(8, 30)
        x = [random.gaussian() if number % 2 else random.integer(0, 30) for _ in range(size)]
        predictor = [0, *(random.uniform(-0.5, 0.5) for _ in range(random.integer(1, 3)))]
        law = random.choice(["mu/compressor", "mu/expander", "A/compressor", "A/expander"])
        calls += [
            ("lloyds", [x, random.integer(2, 7), 1e-7, random.choice(["centroid", "midpoint"])]),
            ("quantiz", [x, [-1, 0, 7], [-2, -0.5, 3, 9]]),
            ("compand", [x, 87.6, 31, law]),
            ("dpcmenco", [x, [-1, 0.2, 4], [-0.4, 2], predictor]),
            ("dpcmdeco", [[random.integer(0, 2) for _ in x], [-1, 0.2, 4], predictor]),
            ("dpcmopt", [x, random.integer(1, 3)]),
        ]
    for (name, arguments), expected in zip(calls, call_octave(calls)):
        assert not first_difference(expected, list(getattr(compat, name)(*arguments)), 1e-9), (
            name,
            arguments,
        )


def test_a_zero_start_follows_the_difference_equation():
    assert compat.dpcmdeco([1, 0, 0], [0, 1], [0, 0.5, 0.25], zero_start=True) == [1, 0.5, 0.5]


def test_dpcmopt_s_parameters_feed_the_encoder_and_beat_plain_quantization():
    signal = [math.sin(n / 9) + math.sin(n / 23) for n in range(600)]
    predictor, partition, codebook = compat.dpcmopt(signal, 1, 8)
    indices, _, error = compat.dpcmenco(signal, codebook, partition, predictor)
    assert rq.compare(signal, compat.dpcmdeco(indices, codebook, predictor)).mse == pytest.approx(
        error
    )
    assert error < rq.optimal(signal, 8).distortion / 10


def test_rgb2gray_has_matlab_s_weights():
    # With 0.299, 0.587 and 0.114 both pixels fall exactly on a half.
    image = rq.Image.from_pixels(2, 1, [(0, 0, 250), (200, 0, 50)])
    expected = [
        int(0.298936021293775 * r + 0.587043074451121 * g + 0.114020904255103 * b + 0.5)
        for r, g, b in image.pixels()
    ]
    assert compat.rgb2gray(image).values == expected != rq.luma(image).values
