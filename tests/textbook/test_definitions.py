"""Each public function of the library gives what its definition gives."""

import ast
import shutil
import sys

import pytest
from hypothesis import given, strategies as st
from support import ROOT, byte, color, exactly, images, indexed_images, planes, run

import refquant as rq
from refquant.analysis import statistics
from refquant.analysis.chroma import decimate, restore
from refquant.analysis.color import YCbCr
from refquant.analysis.histogram import histogram
from refquant.coding.dpcm import PREDICTORS, decode_dpcm, encode_dpcm, residuals
from refquant.coding.huffman import HuffmanCode
from refquant.formats.bmp.decode import decode_bmp
from refquant.formats.bmp.encode import encode_bmp
from refquant.scalar.companding import ALaw, MuLaw, companded
from refquant.scalar.lloyd_max import lloyd_max_steps
from refquant.scalar.uniform import mid_tread
from refquant.textbook import (
    bmp,
    companding,
    dpcm,
    huffman,
    lbg,
    lloyd_max,
    measures,
    median_cut,
    partition,
    uniform,
    ycbcr,
)
from refquant.vector.lbg import lbg_steps
from refquant.vector.median_cut import median_boxes
from refquant.vector.training import TrainingSet

FILES = sorted((ROOT / "refquant" / "textbook").glob("[a-z]*.py"))
sample_lists = st.lists(byte, min_size=1, max_size=30)


def rows_of(image):
    pixels = list(rq.to_rgb(image).pixels())
    return [pixels[at : at + image.width] for at in range(0, len(pixels), image.width)]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_definition_is_short_and_works_when_copied_alone(file, tmp_path):
    source = file.read_text("utf-8")
    imports = [
        n for n in ast.walk(ast.parse(source)) if isinstance(n, (ast.Import, ast.ImportFrom))
    ]
    assert set(map(ast.unparse, imports)) <= {"import math", "import struct"}
    assert source.count("\n") <= 140 and ">>>" in source
    shutil.copy(file, tmp_path)
    done = run(sys.executable, "-S", "-m", "doctest", file.name, cwd=tmp_path, env={})
    assert (done.returncode, done.stdout) == (0, b"")


@given(images(), indexed_images(), st.booleans())
def test_bmp(image, indexed, top_down):
    assert bmp.write_bmp24(rows_of(image)) == encode_bmp(image)
    assert bmp.write_bmp8(indexed.indices.rows(), indexed.palette) == encode_bmp(indexed, bits=8)
    for picture, bits in (image, 24), (indexed, 8):
        data = encode_bmp(picture, bits=bits, top_down=top_down)
        assert bmp.read_bmp(data) == rows_of(picture) == rows_of(decode_bmp(data))


@given(planes((255, 65535)), st.data())
def test_measures(plane, data):
    a, b = plane.values, data.draw(exactly(st.integers(0, plane.maxval), len(plane.values)))
    for found in rq.compare(plane, plane.with_values(b)), rq.compare(a, b, peak=plane.maxval):
        assert (found.sad, found.ssd) == (measures.sad(a, b), measures.ssd(a, b))
        assert (found.mae, found.mse) == (measures.mae(a, b), measures.mse(a, b))
        assert found.snr_db == pytest.approx(measures.snr(a, b))
        assert found.psnr_db == pytest.approx(measures.psnr(a, b, plane.maxval))
    assert histogram(plane) == measures.histogram(a)
    assert rq.entropy(plane) == measures.entropy(list(measures.histogram(a).values()))
    assert statistics.mean(plane) == measures.mean(a)
    assert statistics.variance(plane) == pytest.approx(measures.variance(a))
    if len(set(a)) > 1 and len(set(b)) > 1:
        assert statistics.correlation(a, b) == pytest.approx(measures.correlation(a, b), abs=1e-12)


@given(images())
def test_ycbcr(image):
    forward = list(rq.Image(*rq.to_ycbcr(image).planes).pixels())
    assert forward == [ycbcr.to_ycbcr(*pixel) for pixel in image.pixels()]
    assert rq.luma(image).values == [y for y, _, _ in forward]
    back = rq.from_ycbcr(YCbCr(*image.planes))
    assert list(back.pixels()) == [ycbcr.to_rgb(*pixel) for pixel in image.pixels()]


@given(planes((255, 65535)), st.integers(1, 5))
def test_decimation(plane, factor):
    rows, small = plane.rows(), decimate(plane, factor)
    assert small.rows() == ycbcr.decimate_by_averaging(rows, factor)
    assert decimate(plane, factor, method="drop").rows() == ycbcr.decimate_by_dropping(rows, factor)
    size = plane.width, plane.height
    assert restore(small, factor, *size).rows() == ycbcr.restore(small.rows(), factor, *size)


@given(planes((255, 1023)), st.sampled_from(sorted(PREDICTORS)), st.integers(1, 40))
def test_dpcm(plane, predictor, step):
    rows, quantizer = plane.rows(), mid_tread(step, 9)
    assert residuals(plane, predictor) == dpcm.residuals(rows, predictor)
    coded = encode_dpcm(plane, predictor=predictor, quantizer=quantizer)
    indices = dpcm.encode(rows, predictor, quantizer.thresholds, quantizer.levels, plane.maxval)
    assert coded.code.symbols == [index for row in indices for index in row]
    decoded = dpcm.decode(indices, predictor, quantizer.levels, plane.maxval)
    assert decode_dpcm(coded.code).rows() == decoded


@given(sample_lists, st.integers(-9, 9), st.integers(10, 300), st.integers(1, 20))
def test_uniform(samples, low, high, count):
    ours, (thresholds, levels) = rq.uniform(low, high, count), uniform.uniform(low, high, count)
    assert ours.thresholds + ours.levels == pytest.approx(thresholds + levels)
    indices = uniform.encode(samples, ours.thresholds)
    assert ours.encode(samples) == indices
    assert ours.decode(indices) == uniform.decode(indices, ours.levels)


@given(st.integers(-999, 999), st.integers(1, 300), st.sampled_from([2, 4, 16]))
def test_companding(thousandths, parameter, count):
    x = thousandths / 1000 + 1e-7
    assert MuLaw(parameter, peak=4).compress(4 * x) == companding.mu_compress(x, parameter)
    assert ALaw(parameter, peak=4).expand(x) == 4 * companding.a_expand(x, parameter)
    [level] = companded(MuLaw(parameter), count).quantize([x])
    assert level == pytest.approx(companding.mu_quantize(x, parameter, count))


@given(sample_lists.filter(lambda samples: len(set(samples)) > 2))
def test_lloyd_max_on_samples(samples):
    start = [min(samples) + 0.5]
    thresholds, levels = lloyd_max.lloyd_max(samples, start)
    found = rq.lloyd_max(samples, 2, start=start)
    assert found.distortion == pytest.approx(lloyd_max.distortion(samples, thresholds, levels))
    step = next(lloyd_max_steps(samples, start))
    assert step.quantizer.levels == lloyd_max.centroids(samples, start)


@given(st.integers(1, 5), st.integers(1, 6))
def test_lloyd_max_on_a_density(count, steps):
    ramp, edges = rq.Ramp(), [-1, *rq.uniform(-1, 1, count).thresholds, 1]
    edges, levels = lloyd_max.lloyd_max_on_density(lambda x: (x + 1) / 2, edges, steps)
    found = rq.lloyd_max(ramp, count, stop=rq.StopRule(steps=steps))
    assert found.levels == pytest.approx(levels)
    error = lloyd_max.density_distortion(lambda x: (x + 1) / 2, edges, levels)
    assert found.distortion == pytest.approx(error)


@given(st.lists(byte, min_size=4, max_size=10).map(sorted), st.integers(1, 4))
def test_partition(samples, cells):
    least = partition.total_error(samples, partition.best_cuts_by_search(samples, cells))
    assert partition.total_error(samples, partition.best_cuts(samples, cells)) == pytest.approx(
        least
    )
    assert rq.optimal(samples, cells).distortion * len(samples) == pytest.approx(least)


@given(st.lists(color, min_size=4, max_size=30, unique=True), st.integers(1, 3))
def test_lbg(vectors, size):
    step = next(lbg_steps(vectors, vectors[:size]))
    assert list(map(list, step.codewords)) == lbg.lbg_step(vectors, vectors[:size])
    assert 3 * step.error == pytest.approx(lbg.distortion(vectors, step.codewords))
    found = rq.lbg(vectors, size)
    assert 3 * found.distortion == pytest.approx(
        lbg.distortion(vectors, lbg.lbg(vectors, found.codewords))
    )


@given(st.lists(color | st.sampled_from([(0, 0, 0), (9, 9, 9)]), min_size=1), st.integers(1, 9))
def test_median_cut(pixels, count):
    training, count = TrainingSet(pixels), min(count, len(set(pixels)))
    ours = [{training.vectors[member] for member in box} for box in median_boxes(training, count)]
    assert ours == list(map(set, median_cut.median_boxes(pixels, count)))
    means = median_cut.median_cut(pixels, count)
    if len({lbg.nearest(pixel, sorted(means)) for pixel in pixels}) == count:
        image = rq.Image.from_pixels(len(pixels), 1, pixels)
        assert rq.quantize_colors(image, count, method="median-cut").palette == sorted(means)


@given(sample_lists)
def test_huffman(symbols):
    counts, code = measures.histogram(symbols), HuffmanCode.for_symbols(symbols)
    bits = huffman.encode(symbols, code.codes())
    assert "".join(f"{byte:08b}" for byte in code.encode(symbols)).rstrip("0") == bits.rstrip("0")
    assert huffman.decode(bits, code.codes()) == symbols
    assert code.mean_length(counts) == len(bits) / len(symbols)
