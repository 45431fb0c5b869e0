"""The functions that the MicroPython build adds give what CPython's give."""

import math

from hypothesis import given, strategies as st
from micropython import language, math as shim_math

long_integers = st.integers(-(2**200), 2**200) | st.integers(0, 9).map(lambda n: 2**54 + n)


@given(long_integers, long_integers.filter(bool) | st.just(1))
def test_long_division_is_rounded_once(a, b):
    assert language.true_divide(a, b) == a / b


@given(st.lists(st.floats(-1e100, 1e100).filter(lambda x: x == 0 or abs(x) > 1e-100)))
def test_fsum(values):
    assert shim_math.fsum(values) == math.fsum(values)


@given(st.binary(), st.none() | st.integers(-9, 9), st.integers(-3, 3).filter(bool))
def test_stepped_slices(data, start, step):
    assert language.stepped(data, start, None, step) == data[start::step]
