import math
import statistics as standard
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st
from support import planes

import refquant as rq
from refquant.analysis.chroma import decimate
from refquant.analysis.histogram import histogram
from refquant.analysis.statistics import (
    autocorrelation,
    autocorrelations,
    correlation,
    mean,
    variance,
)
from refquant.coding.dpcm import residuals
from refquant.image import with_maxval


@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=2)
    | st.lists(st.floats(1e9, 1e9 + 1), min_size=2)
)
def test_mean_and_variance_equal_the_standard_library_s_exact_ones(values):
    assert mean(values) == float(standard.mean(values))
    assert variance(values) == pytest.approx(standard.pvariance(values), rel=1e-12, abs=1e-12)
    assert variance(values, unbiased=True) == pytest.approx(
        standard.variance(values), rel=1e-12, abs=1e-12
    )


def test_correlation_by_hand():
    assert correlation([1, 2, 3], [1, 3, 2]) == 0.5
    assert correlation([7], [7]) is None
    assert autocorrelation(rq.Plane(2, 2, [1, 2, 3, 4]), 2, 0) is None
    # The windows are (1, 2, 4) and (2, 4, 3), with means 7/3 and 3.
    assert autocorrelation(rq.Plane(4, 1, [1, 2, 4, 3]), 1, 0) == pytest.approx(math.sqrt(3 / 28))


@given(planes((1, 255, 65535)))
def test_many_lags_at_once_equal_the_definition(plane):
    lags = [(dx, dy) for dx in range(-9, 10, 2) for dy in (-9, -2, 0, 1, 3)] + [(0, 0)]
    assert autocorrelations(plane, lags) == [autocorrelation(plane, *lag) for lag in lags]


def test_error_measures_by_hand():
    found = rq.compare([10, 20, 30, 40], [12, 20, 30, 36])
    assert (found.sad, found.ssd, found.mae, found.mse, found.nmse) == (6, 20, 1.5, 5, 5 / 125)
    assert found.snr_db == pytest.approx(10 * math.log10(3000 / 20))
    assert found.psnr_db == pytest.approx(10 * math.log10(255**2 / 5))


def test_long_signals_are_summed_exactly_across_batches():
    original = [0.1] * 70_000 + [2.0**-40, 3]
    exact = sum(Fraction(x) ** 2 * n for x, n in Counter(original).items())
    assert rq.compare(original, [0] * len(original)).ssd == float(exact)


def test_colour_psnr_pools_the_three_errors():
    black, red = [rq.Image.from_pixels(1, 1, [pixel]) for pixel in ((0, 0, 0), (255, 0, 0))]
    assert rq.psnr(black, red) == pytest.approx(10 * math.log10(3))
    assert rq.psnr(red, with_maxval(red, 65535)) == math.inf
    assert rq.compare(rq.Plane(1, 1, [0]), red).mse == 255**2 / 3


def test_unequal_sizes_are_refused():
    with pytest.raises(rq.InputError, match="2 x 1 and 1 x 2"):
        rq.compare(rq.Plane(2, 1, [0, 0]), rq.Plane(1, 2, [0, 0]))
    with pytest.raises(rq.InputError, match="same size"):
        correlation(rq.Plane(2, 1, [0, 1]), rq.Plane(1, 2, [0, 1]))


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "hubble"])
def test_photographs_against_numpy(data, name):
    np = pytest.importorskip("numpy")
    image = rq.read_image(data / "photos" / f"{name}.bmp")
    red, green = [np.array(plane.rows(), float) for plane in (image.red, image.green)]

    def r(a, b):
        return pytest.approx(np.corrcoef(a.ravel(), b.ravel())[0, 1], abs=1e-12)

    values, counts = np.unique(red, return_counts=True)
    shares = counts / counts.sum()
    assert (mean(image.red), variance(image.red)) == pytest.approx(
        (red.mean(), red.var()), rel=1e-12
    )
    assert histogram(image.red) == dict(zip(values, counts))
    assert rq.entropy(image.red) == pytest.approx(-(shares * np.log2(shares)).sum(), rel=1e-12)
    assert correlation(image.red, image.green) == r(red, green)
    assert autocorrelations(image.red, [(7, 5), (-30, 10), (4, -5)]) == [
        r(red[:-5, :-7], red[5:, 7:]),
        r(red[:-10, 30:], red[10:, :-30]),
        r(red[5:, :-4], red[:-5, 4:]),
    ]
    guess = np.floor((red[1:, :-1] + red[:-1, 1:] + red[:-1, :-1]) / 3 + 0.5)
    assert residuals(image.red, "mean") == (red[1:, 1:] - guess).ravel().tolist()
    corner = red[:300, :448].reshape(75, 4, 112, 4).mean((1, 3))
    assert (np.array(decimate(image.red, 4).rows())[:75, :112] == np.floor(corner + 0.5)).all()
