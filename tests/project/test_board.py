"""The core on 32-bit, single-precision MicroPython with a capped heap."""

import json
import shutil
import sys

import pytest
from support import ROOT, run

import refquant as rq
from refquant.vector.palette import apply_palette

sys.path.insert(0, str(ROOT / "scripts"))
import doctest

import board
from for_micropython import precompile

pytestmark = pytest.mark.skipif(board.interpreter() is None, reason=board.MISSING)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return board.prepare(tmp_path_factory.mktemp("board"))


def output(folder, heap_kb, *arguments):
    done = board.run(folder, heap_kb, *arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.slow
def test_grey_levels_row_by_row_in_128_kb(folder):
    output(folder, 128, "grey_rows.py")
    assert rq.luma(rq.read_image(folder / "grey.bmp")) == rq.quantize_grey(rq.scene(320, 240), 8)


@pytest.mark.slow
@pytest.mark.parametrize("dither", ["", "floyd-steinberg", "bayer"])
def test_a_palette_row_by_row_in_128_kb(dither, tmp_path):
    height = 3 if dither == "bayer" else 240  # which takes 64 searches a colour
    output(board.prepare(tmp_path, 320, height), 128, "palette_rows.py", dither)
    result = rq.read_image(tmp_path / "panel.bmp")
    assert result == apply_palette(rq.scene(320, height), result.palette, dither=dither)


@pytest.mark.slow
def test_precompiled_modules_run(folder, tmp_path):
    if not precompile(folder / "refquant", board.prepare(tmp_path) / "refquant"):
        pytest.skip("no mpy-cross here")
    output(tmp_path, 128, "grey_rows.py")
    assert rq.luma(rq.read_image(tmp_path / "grey.bmp")) == rq.quantize_grey(rq.scene(320, 240), 8)


def assert_alike(found, expected):
    """Integers are the same, and floats agree to the tolerance that the manual states."""
    if isinstance(expected, list):
        assert len(found) == len(expected)
        for pair in zip(found, expected):
            assert_alike(*pair)
    else:
        is_float = isinstance(expected, float)
        assert found == (pytest.approx(expected, rel=1e-4, abs=1e-4) if is_float else expected)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "refquant" / "textbook").glob("[a-z]*.py")), ids=lambda p: p.stem
)
def test_each_textbook_module_runs_alone_in_64_kb(path, folder, tmp_path):
    """Run its documented examples there, and here."""
    shutil.copy(folder / "refquant" / "textbook" / path.name, tmp_path)
    shutil.copy(folder / "plain.py", tmp_path)
    source = path.read_text("utf-8").replace("* 305", "* 5")  # the book's BMP alone is 70 KB
    lines = [f"from {path.stem} import *", "from plain import show"]
    for example in doctest.DocTestParser().get_examples(source):
        is_shown = example.want and not example.source.startswith("print")
        lines.append(
            f"show(({example.source}))"
            if is_shown
            else example.source.replace("print(", "(lambda *_: 0)(")
        )
    (tmp_path / "job.py").write_text("\n".join(lines))
    expected = run(
        sys.executable, "job.py", cwd=tmp_path, text=True, check=True
    ).stdout.splitlines()
    assert expected
    assert_alike(
        [*map(json.loads, output(tmp_path, 64, "job.py").splitlines())],
        [*map(json.loads, expected)],
    )


@pytest.mark.slow
def test_results_agree_and_the_impossible_is_refused(folder):
    expected = run(sys.executable, "single_precision.py", cwd=folder, text=True, check=True).stdout
    found = output(folder, 1024, "single_precision.py")
    for line, wanted in zip(found.splitlines(), expected.splitlines()):
        assert_alike(json.loads(line), json.loads(wanted))
    assert found.count("needs double precision") == 4
