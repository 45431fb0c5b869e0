"""Colour, decimation, transforms, bit planes and subframes."""

import math
from fractions import Fraction as F

import pytest
from hypothesis import given, strategies as st
from support import images, indexed_images, planes

import refquant as rq
from refquant.analysis.bit_planes import bit_planes, join_bit_planes
from refquant.analysis.chroma import chroma_loss, decimate, restore
from refquant.analysis.color import VARIANTS, YCbCr, only_component
from refquant.analysis.subframes import from_subframe_differences, subframe_differences, subframes
from refquant.analysis.transforms import brighten, flip_horizontal, flip_vertical, rotate, threshold

ANY_DEPTH = (1, 100, 255, 65535)


def finish(values, maxval):
    return tuple(min(max(math.floor(value + F(1, 2)), 0), maxval) for value in values)


def standard(variant, maxval):
    """Give kr, kb, black, zero chroma, and the gains of luma and chroma, as the standards do."""
    kr, kb = (F("0.2126"), F("0.0722")) if "709" in variant else (F("0.299"), F("0.114"))
    unit = (maxval + 1) // 256
    if "studio" in variant:
        return kr, kb, 16 * unit, 128 * unit, F(219 * unit, maxval), F(224 * unit, maxval)
    return kr, kb, 0, 128 * unit, 1, 1


@pytest.mark.parametrize("variant", VARIANTS)
@given(images((255, 1023)))
def test_ycbcr_equals_fraction_arithmetic(variant, image):
    kr, kb, black, zero, luma_gain, chroma_gain = standard(variant, image.maxval)
    is_book = variant.startswith("book")
    cb_gain, cr_gain = (
        (F("0.5643"), F("0.7132")) if is_book else (1 / (2 - 2 * kb), 1 / (2 - 2 * kr))
    )
    forward, backward = [], []
    for r, g, b in image.pixels():
        y = kr * r + (1 - kr - kb) * g + kb * b
        chroma = [zero + chroma_gain * part for part in (cb_gain * (b - y), cr_gain * (r - y))]
        forward.append(finish([black + luma_gain * y, *chroma], image.maxval))
        y, cb, cr = F(r - black) / luma_gain, F(g - zero) / chroma_gain, F(b - zero) / chroma_gain
        red, blue = y + (2 - 2 * kr) * cr, y + (2 - 2 * kb) * cb
        green = (y - kr * red - kb * blue) / (1 - kr - kb)
        if is_book:
            green = y - F("0.714") * cr - F("0.344" if variant == "book" else "0.334") * cb
        backward.append(finish([red, green, blue], image.maxval))
    assert list(rq.Image(*rq.to_ycbcr(image, variant=variant).planes).pixels()) == forward
    assert list(rq.from_ycbcr(YCbCr(*image.planes), variant=variant).pixels()) == backward


@pytest.mark.parametrize(
    ("variant", "red"), [("bt601-studio", [81, 90, 240]), ("bt709-studio", [63, 102, 240])]
)
def test_the_red_of_the_colour_bars(variant, red):
    found = rq.to_ycbcr(rq.Image.from_pixels(1, 1, [(255, 0, 0)]), variant=variant)
    assert [plane.values[0] for plane in found.planes] == red


def test_luma_is_exact_where_floats_are_not():
    assert math.floor(0.299 * 0 + 0.587 * 36 + 0.114 * 12 + 0.5) == 22
    assert rq.luma(rq.Image.from_pixels(1, 1, [(0, 36, 12)])).values == [23]


def test_one_component_alone():
    assert list(only_component(rq.Image.from_pixels(1, 1, [(1, 2, 3)]), "G").pixels()) == [
        (0, 2, 0)
    ]


def test_decimation_by_hand():
    plane = rq.Plane.from_rows([[1, 2, 10], [2, 1, 21], [7, 8, 99]])
    assert decimate(plane, 2).rows() == [[2, 16], [8, 99]]
    assert decimate(plane, 2, method="drop").rows() == [[1, 10], [7, 99]]
    assert restore(decimate(plane, 2), 2, 3, 3).rows() == [[2, 2, 16], [2, 2, 16], [8, 8, 99]]
    assert decimate(plane, 5).values == [17]


@given(planes(ANY_DEPTH), st.integers(1, 5), st.sampled_from(["drop", "average"]))
def test_decimation_undoes_restoration(plane, factor, method):
    small = decimate(plane, factor, method=method)
    assert (
        decimate(restore(small, factor, plane.width, plane.height), factor, method=method) == small
    )


@given(images(), st.integers(1, 4))
def test_the_mean_restores_chroma_at_least_as_well_as_a_corner(image, factor):
    dropped, averaged = [chroma_loss(image, factor, method=m).psnr_db for m in ("drop", "average")]
    assert averaged["Cb"] >= dropped["Cb"] and averaged["Cr"] >= dropped["Cr"]


@given(planes(ANY_DEPTH) | images() | indexed_images())
def test_flips_and_turns_invert(picture):
    assert rotate(rotate(rotate(rotate(picture, 90), 90), 90), 90) == picture
    assert flip_horizontal(flip_horizontal(picture)) == picture == rotate(rotate(picture, 270), 90)
    assert flip_vertical(flip_horizontal(picture)) == rotate(picture, 180)
    assert rotate(picture, -90) == rotate(picture, 270)


def test_transforms_by_hand():
    plane = rq.Plane.from_rows([[1, 2, 3], [4, 5, 9]], maxval=9)
    assert rotate(plane, 90).rows() == [[3, 9], [2, 5], [1, 4]]
    assert flip_horizontal(plane).rows() == [[3, 2, 1], [9, 5, 4]]
    assert brighten(plane, 5).values == [6, 7, 8, 9, 9, 9]
    assert brighten(plane, -3).values == [0, 0, 0, 1, 2, 6]
    assert threshold(plane, 4).values == [0, 0, 0, 0, 9, 9]


@given(planes(ANY_DEPTH))
@pytest.mark.slow
def test_bit_planes_and_subframe_differences_invert(plane):
    assert join_bit_planes(bit_planes(plane), maxval=plane.maxval) == plane
    assert from_subframe_differences(subframe_differences(plane)) == plane


def test_subframes_of_an_odd_size_repeat_the_edge():
    assert [frame.values for frame in subframes(rq.Plane(3, 1, [1, 2, 3]))] == [[1, 3], [2, 3]] * 2
