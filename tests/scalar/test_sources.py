import math
from fractions import Fraction as F

import pytest
from hypothesis import given, strategies as st

import refquant as rq
from refquant.scalar.density import FunctionDensity
from refquant.scalar.polynomial import PiecewisePolynomial
from refquant.scalar.sphere import SphereCoordinate


def triple(moments):
    return moments.mass, moments.mean, moments.variance


@pytest.mark.parametrize(
    ("density", "mean", "variance"),
    [
        (rq.Gaussian(3, 2), 3, 4),
        (rq.Laplacian(), 0, 1),
        (rq.Laplacian(-1, 3), -1, 18),
        (rq.Rayleigh(), math.sqrt(math.pi / (4 - math.pi)), 1),
        (rq.Rayleigh(5, 2), 5 + 2 * math.sqrt(math.pi / 2), 4 * (2 - math.pi / 2)),
        (rq.Uniform(2, 8), 5, 3),
        (rq.Ramp(), 1 / 3, 2 / 9),
        (FunctionDensity(math.sin, 0, math.pi), math.pi / 2, math.pi**2 / 4 - 2),
        (FunctionDensity(lambda x: float(x > 0.3), 0, 1), 0.65, 0.49 / 12),
        (FunctionDensity(math.sqrt, 0, 1), 3 / 5, 12 / 175),
        (FunctionDensity(lambda x: math.exp(-((x - 7) ** 2) * 5e5), 0, 100, breaks=[7]), 7, 1e-6),
        *[(SphereCoordinate(d), 0, 1 / d) for d in (2, 3, 4, 64, 3072)],
    ],
)
def test_whole_moments_and_quantiles(density, mean, variance):
    assert triple(density.moments()) == pytest.approx((1, mean, variance), rel=1e-10, abs=1e-14)
    for share in 1e-6, 0.3, 0.999:
        assert density.cdf(density.quantile(share)) == pytest.approx(
            share, rel=1e-5 if share < 0.1 else 1e-9
        )


def test_a_function_may_be_infinite_at_an_end():
    density = FunctionDensity(lambda x: 1 / math.sqrt(x), 0, 1)
    assert density.moments().mean == pytest.approx(1 / 3, rel=1e-7)
    assert rq.optimal(density, 4).converged


@pytest.mark.parametrize(
    "density", [rq.Gaussian(1, 2), rq.Laplacian(1, 2), rq.Rayleigh(1, 2), SphereCoordinate(9)]
)
@given(st.floats(-0.9, 12), st.floats(1e-3, 8))
def test_an_interval_s_moments_equal_the_integrals_of_the_density(density, low, width):
    low, high = max(low, density.low), min(low + width, density.high)
    if high - low > 1e-4:
        part = FunctionDensity(density.pdf, low, high, breaks=[1])
        middle = (low + high) / 2
        expected = (
            density.pdf(middle) / part.pdf(middle),
            part.moments().mean,
            part.moments().variance,
        )
        assert triple(density.moments(low, high)) == pytest.approx(expected, rel=1e-9, abs=1e-15)


def test_far_tails_stay_accurate():
    # Mills' ratio, by its series: the tail beyond a has mean a + 1/a - 2/a^3 + 10/a^5 - 74/a^7.
    tail = rq.Gaussian().moments(-math.inf, -30)
    assert tail.mass == pytest.approx(4.906713927148e-198, rel=1e-11, abs=0)
    assert -tail.mean == pytest.approx(30 + 1 / 30 - 2 / 30**3 + 10 / 30**5 - 74 / 30**7, rel=1e-11)
    assert triple(rq.Laplacian(0, 1).moments(500)) == pytest.approx(
        (math.exp(-500) / 2, 501, 1), rel=1e-9, abs=0
    )
    assert rq.Rayleigh(0, 1).moments(30).mass == pytest.approx(math.exp(-450), rel=1e-12, abs=0)
    assert rq.Gaussian().moments(5, 5 + 2**-30).variance == pytest.approx(
        2**-60 / 12, rel=1e-5, abs=0
    )


def test_fractions_give_exact_results():
    source = rq.Uniform(F(-5), F(5))
    found = rq.design(source, 10, method="uniform")
    assert (found.distortion, source.moments().variance) == (F(1, 12), F(25, 3))
    assert isinstance(found.distortion, F)
    ramp = PiecewisePolynomial([-1, 1], [[F(1, 2), F(1, 2)]])
    step = rq.lloyd_max(ramp, 2, stop=rq.StopRule(steps=1))
    assert step.levels + step.thresholds == [F(-1, 3), F(5, 9), F(1, 9)]
    assert rq.lloyd_max(ramp, 2).thresholds == pytest.approx([math.sqrt(5) - 2], abs=1e-7)


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(1, 4)), min_size=1))
def test_weights_count_as_repetitions(pairs):
    weighted = rq.Samples([value for value, _ in pairs], weights=[count / 4 for _, count in pairs])
    repeated = rq.Samples([value for value, count in pairs for _ in range(count)])
    assert weighted.cells([-2, 0, 3.5]) == repeated.cells([-2, 0, 3.5])


def test_a_sample_on_a_threshold_follows_the_tie_rule():
    samples = rq.Samples([0, 1, 2, 3])
    assert [cell.mass for cell in samples.cells([1])] == [0.25, 0.75]
    assert [cell.mass for cell in samples.cells([1], "down")] == [0.5, 0.5]


def test_histograms_add():
    both = rq.Samples.of_all(iter([rq.Plane(2, 1, [1, 5]), rq.Plane(1, 1, [5])]))
    assert (both.values, both.weights, both.span()) == ([1, 5], [1, 2], (-0.5, 255.5))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: rq.Samples([]), "empty"),
        (lambda: rq.Samples([1, math.nan]), "item 1 is nan"),
        (lambda: rq.Samples([math.inf]), "item 0 is inf"),
        (lambda: rq.Samples([1], weights=[-1]), "negative"),
        (lambda: rq.Samples([1], weights=[1, 2]), "2 weights for 1"),
        (lambda: rq.Gaussian(0, 0), "scale"),
        (lambda: rq.Uniform(1, 1), "lower first"),
        (lambda: FunctionDensity(math.sin, 0, 6), "negative"),
        (lambda: FunctionDensity(lambda x: 0, 0, 1), "zero"),
        (lambda: FunctionDensity(math.exp, 0, math.inf), "finite"),
        (lambda: PiecewisePolynomial([0, 2], [[1, -1]]), "negative"),
        (lambda: SphereCoordinate(1), "dimension"),
    ],
)
def test_bad_sources(build, cause):
    with pytest.raises(rq.InputError, match=cause):
        build()
