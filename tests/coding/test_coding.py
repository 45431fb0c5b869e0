import math
from itertools import product

import pytest
from hypothesis import given, strategies as st
from support import planes

import refquant as rq
from refquant.coding.dpcm import PREDICTORS, decode_dpcm, encode_dpcm, residual_entropy, residuals
from refquant.coding.huffman import HuffmanCode, code_lengths
from refquant.scalar.uniform import mid_tread

predictors = st.sampled_from(list(PREDICTORS))


@given(st.lists(st.integers(-5, 20)))
def test_huffman_round_trip_and_size(message):
    code = HuffmanCode.for_symbols(message)
    data = code.encode(message)
    assert HuffmanCode(code.lengths).decode(data, len(message)) == message
    assert len(data) == (sum(code.lengths[symbol] for symbol in message) + 7) // 8


@given(st.lists(st.integers(1, 10**6), min_size=2, max_size=40))
def test_the_mean_length_is_within_a_bit_of_the_entropy(weights):
    counts = dict(enumerate(weights))
    entropy = -sum(w / sum(weights) * math.log2(w / sum(weights)) for w in weights)
    assert entropy - 1e-12 <= HuffmanCode.for_counts(counts).mean_length(counts) < entropy + 1


@given(st.lists(st.integers(1, 9), min_size=2, max_size=5))
def test_no_prefix_code_is_shorter(weights):
    possible = [
        ls for ls in product(range(1, 5), repeat=len(weights)) if sum(2.0**-n for n in ls) <= 1
    ]
    lengths = code_lengths(dict(enumerate(weights)))
    best = min(sum(w * n for w, n in zip(weights, ls)) for ls in possible)
    assert sum(w * lengths[symbol] for symbol, w in enumerate(weights)) == best


def test_ties_and_canonical_codes_are_fixed():
    assert HuffmanCode.for_counts({4: 2, 3: 2, 2: 1, 1: 1}).codes() == {
        1: "00",
        2: "01",
        3: "10",
        4: "11",
    }
    # The example of RFC 1951, section 3.2.2.
    codes = HuffmanCode(dict(enumerate([3, 3, 3, 3, 3, 2, 4, 4]))).codes()
    assert [codes[n] for n in range(8)] == ["010", "011", "100", "101", "110", "00", "1110", "1111"]


def test_huffman_errors():
    code = HuffmanCode.for_symbols([5, 5])
    with pytest.raises(rq.InputError, match="6 has no code"):
        code.encode([6])
    with pytest.raises(rq.FormatError, match="after 8 of 9"):
        code.decode(b"\0", 9)
    with pytest.raises(rq.FormatError, match="no symbol's code"):
        code.decode(b"\xff", 1)
    with pytest.raises(rq.InputError, match="Kraft"):
        HuffmanCode({1: 1, 2: 1, 3: 1})


@pytest.mark.parametrize(
    ("predictor", "guess"),
    [
        ("left", 30),
        ("above", 22),
        ("above-left", 10),
        ("mean", 21),
        ("gradient", 42),
        ("median", 30),
    ],
)
def test_predictors_by_hand(predictor, guess):
    assert residuals(rq.Plane.from_rows([[10, 22], [30, 50]]), predictor) == [50 - guess]


def test_a_single_row_has_no_residuals():
    assert residual_entropy(rq.Plane(3, 1, [1, 2, 3]), "left") is None


@given(planes((1, 255, 1023)), predictors)
def test_lossless_dpcm_through_real_bytes(plane, predictor):
    code = encode_dpcm(plane, predictor=predictor).code
    huffman = HuffmanCode.for_symbols(code.symbols)
    data = huffman.encode(code.symbols)
    assert huffman.decode(data, len(code.symbols)) == code.symbols
    assert decode_dpcm(code) == plane
    assert 0 <= 8 * len(data) - code.huffman_bits() * len(plane.values) + 1e-6 < 8


@given(planes(), predictors, st.sets(st.floats(-300, 300), min_size=1, max_size=6))
def test_the_decoder_equals_the_encoder_for_any_quantizer(plane, predictor, levels):
    result = encode_dpcm(
        plane, predictor=predictor, quantizer=rq.Quantizer.from_levels(sorted(levels))
    )
    assert decode_dpcm(result.code) == result.reconstruction


@given(planes(), predictors)
def test_a_closed_loop_keeps_the_error_within_half_a_step(plane, predictor):
    copy = encode_dpcm(plane, predictor=predictor, quantizer=mid_tread(5, 105)).reconstruction
    assert max(abs(a - b) for a, b in zip(plane.values, copy.values)) <= 2
