import math
import re
from xml.etree import ElementTree

import pytest

import refquant as rq
from refquant.report import Plot, Series
from refquant.report.axes import make_axis
from refquant.vector.blocks import BlockCodebook

IMAGE = rq.scene(45, 31)


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([0.013, 0.049], "0.01 0.02 0.03 0.04 0.05"),
        ([1, 3], "1 2 3"),
        ([5, 5], "4 5 6"),
        ([-0.9, 0.9], "−1.0 −0.5 0 0.5 1.0"),
        ([0, 3e7], "0 5e6 1e7 1.5e7 2e7 2.5e7 3e7"),
    ],
)
def test_ticks_are_round(values, labels):
    axis = make_axis(values, 0, 100)
    assert [axis.label(tick) for tick in axis.ticks] == labels.split()


@pytest.mark.parametrize(
    "ys", [[1, math.inf, None], [math.inf] * 3, [None] * 3, [-math.inf, 0, math.nan]]
)
def test_a_plot_is_valid_svg_whatever_its_values(ys):
    svg = Plot(
        "<&>", "x", "y", [Series("a", [1, 2, 3], ys, kind="marked")], log_x=True
    )._repr_svg_()
    texts = [node.text for node in ElementTree.fromstring(svg).iter() if node.text]
    assert "<&>" in texts and ("infinite" in texts) == any(y in (math.inf, -math.inf) for y in ys)
    assert not re.search(r"\b(nan|inf)\b", svg)


def test_show(monkeypatch):
    tiles = BlockCodebook(rq.Codebook([(0, 9, 9, 0)]), (2, 2))
    for item, tag in [
        (IMAGE, "<img"),
        (rq.design(rq.Gaussian(), 4), "<svg"),
        (rq.Codebook([(255, 0, 0)]), "#ff0000"),
        (rq.lbg([(0, 0), (1, 5)], 2), "cell borders"),
        (tiles, "<img"),
        (rq.Codebook([(0.5,) * 4]), "<table"),
    ]:
        assert tag in rq.show(item)._repr_html_()
    shown = []
    monkeypatch.setattr("builtins.display", shown.append, raising=False)
    assert rq.show(IMAGE) is None and len(shown) == 1
