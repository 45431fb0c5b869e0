"""NumPy's .npy files."""

import io
import math
import struct

import pytest

import refquant as rq
from refquant.formats.npy import decode_npy
from refquant.formats.table.columns import decode_column, decode_rows


def npy(description, shape, body, fortran=False, version=1):
    header = f"{{'descr': {description!r}, 'fortran_order': {fortran}, 'shape': {shape}, }}\n"
    length = len(header).to_bytes(2 if version == 1 else 4, "little")
    return b"\x93NUMPY" + bytes([version, 0]) + length + header.encode() + body


@pytest.mark.parametrize("version", [1, 2, 3])
def test_either_byte_order_and_either_order_of_the_axes(version):
    by_rows = npy("<i2", (2, 3), struct.pack("<6h", 1, 2, 3, 4, 5, -6), version=version)
    by_columns = npy(">f4", (2, 3), struct.pack(">6f", 1, 4, 2, 5, 3, -6), True, version)
    for data in by_rows, by_columns:
        assert decode_rows(data) == [[1, 2, 3], [4, 5, -6]]
        assert decode_column(data).values == [1, 2, 3, 4, 5, -6]
        assert decode_column(data, column=2).values == [2, 5]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy("|O", (1,), b"cos\nsystem\n"), "pickle"),
        (npy([("a", "<f4")], (1,), bytes(4)), "named fields"),
        (npy("<c8", (1,), bytes(8)), "only integers and floats"),
        (npy("<f8", (2,), bytes(8)), "cut short"),
        (npy("<f8", (10**9, 10**9), b""), "above the limit"),
        (npy("<f8", (0,), b""), "at least one"),
        (npy("<f4", (1,), struct.pack("<f", math.nan)), "finite"),
    ],
)
def test_what_is_refused(data, message):
    with pytest.raises(rq.FormatError, match=message):
        decode_column(data)


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", ">u2", "<i4", ">i8", "u8", "f2", ">f4", "f8"])
@pytest.mark.parametrize("order", "CF")
def test_files_from_numpy(dtype, order):
    np = pytest.importorskip("numpy")
    values, stream = np.arange(24).reshape(2, 3, 4).astype(dtype, order=order), io.BytesIO()
    np.save(stream, values)
    assert decode_npy(stream.getvalue()).tolist() == values.tolist()
