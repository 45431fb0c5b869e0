import hashlib
import io
import json
import struct
import tracemalloc
import warnings
import zlib

import pytest
from hypothesis import given, strategies as st
from support import images, indexed_images, planes, rgb_bytes, run, tool

from refquant import FormatError, InputError, Plane, luma, quantize_colors, scene
from refquant.errors import RefquantWarning
from refquant.formats.png import decode_png, encode_png
from refquant.formats.pnm import decode_pnm, encode_pnm
from refquant.image import with_maxval

ANY_DEPTH = (1, 7, 255, 256, 1023, 65535)


@given(planes(ANY_DEPTH) | images(ANY_DEPTH), st.booleans())
def test_pnm_round_trip(picture, plain):
    file = encode_pnm(picture, plain=plain)
    assert decode_pnm(file) == picture
    assert not plain or max(map(len, file.splitlines())) <= 70


@given(planes((1,), side=19), st.booleans())
def test_pbm_round_trip(plane, plain):
    assert decode_pnm(encode_pnm(plane, kind="pbm", plain=plain)) == plane


@pytest.mark.parametrize(
    ("file", "values", "maxval"),
    [
        (b"P1\n3 1\n101", [0, 1, 0], 1),
        (b"P4\n3 1\n\xa0", [0, 1, 0], 1),
        (b"P2#a\r3#b\n 1 9\n1 # c\n2\t3", [1, 2, 3], 9),
        (b"P5 3 1 255\n\n #", [10, 32, 35], 255),
        (b"P5\r\n3 1\r\n255\r\nabc", [97, 98, 99], 255),
        (b"P5 3 1 255#note\nabc", [97, 98, 99], 255),
        (b"P5 3 1 1000 \x00\x01\x01\x00\x03\xe8", [1, 256, 1000], 1000),
    ],
)
def test_pnm_files_worked_by_hand(file, values, maxval):
    assert decode_pnm(file) == Plane(3, 1, values, maxval)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"P5 2 1 255 a", "cut short"),
        (b"P2 2 1 9 1", "only 1 of 2"),
        (b"P2 2 1 9 1 12", "byte 11 is b'12'"),
        (b"P5 1 1 9 \x0a", "byte 9 is 10"),
        (b"P5 1 1 65536 aa", "maxval at byte 7"),
        (b"P5 -1 1 255 a", "width at byte 3"),
        (b"P6 99999 99999 255 ", "above the limit"),
    ],
)
def test_damaged_pnm(file, cause):
    with pytest.raises(FormatError, match=cause):
        decode_pnm(file)


def test_nothing_is_dropped_to_fit_a_pnm_kind():
    with pytest.raises(InputError, match="no colour"):
        encode_pnm(scene(4, 4), kind="pgm")
    with pytest.raises(InputError, match="black and white"):
        encode_pnm(Plane(1, 1, [7]), kind="pbm")


def test_png_suite(data):
    manifest = json.loads((data / "pngsuite" / "manifest.json").read_text())
    assert len(manifest) == 160
    for name, entry in manifest.items():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            picture = decode_png((data / "pngsuite" / name).read_bytes())
        digest = hashlib.sha256(rgb_bytes(with_maxval(picture, 255))).hexdigest()
        assert (picture.width, picture.height, digest) == (
            entry["width"],
            entry["height"],
            entry["rgb8_sha256"],
        ), name


@pytest.mark.parametrize("name", ["basn6a08", "basn4a16", "tbbn3p08", "tbrn2c08", "tbbn0g04"])
def test_dropped_transparency_is_reported(data, name):
    with pytest.warns(RefquantWarning, match="transparency"):
        decode_png((data / "pngsuite" / f"{name}.png").read_bytes())


@given(planes((1, 3, 15, 255, 65535)) | images((255, 65535)) | indexed_images())
def test_png_round_trip(picture):
    assert decode_png(encode_png(picture)) == picture


def test_other_programs_read_our_png_and_pnm():
    pillow, magick = pytest.importorskip("PIL.Image"), tool("magick", "convert")
    image = scene(21, 13)
    for picture in image, luma(image), quantize_colors(image, 3), with_maxval(luma(image), 15):
        expected = rgb_bytes(with_maxval(picture, 255))
        assert pillow.open(io.BytesIO(encode_png(picture))).convert("RGB").tobytes() == expected
        for file in (
            encode_png(with_maxval(picture, 65535)),
            encode_pnm(picture),
            encode_pnm(picture, plain=True),
        ):
            assert run(magick, "-", "-depth", "8", "rgb:-", input=file).stdout == expected


def grey_png(width, height, pixels):
    def chunk(kind, body):
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    )


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (grey_png(1, 1, zlib.compress(b"\0a")).replace(b"IDATx", b"IDATy"), "checksum of IDAT"),
        (grey_png(1, 1, zlib.compress(b"\0a")[:-1] + b"?"), "damaged"),
        (grey_png(1, 1, zlib.compress(b"\0a")[:-4]), "before its checksum"),
        (grey_png(2, 1, zlib.compress(b"\0a")), "should unpack to 3 bytes"),
        (grey_png(1, 1, zlib.compress(b"\5a")), "filter of row 0"),
        (grey_png(1, 1, zlib.compress(b"\0a"))[:-12], "cut short"),
        (grey_png(20_000, 20_000, b""), "above the limit"),
    ],
)
def test_damaged_png(file, cause):
    with pytest.raises(FormatError, match=cause):
        decode_png(file)


def test_decompression_stops_at_the_declared_size():
    bomb = grey_png(1, 1, zlib.compress(bytes(50_000_000)))
    tracemalloc.start()
    with pytest.raises(FormatError, match="gives more"):
        decode_png(bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000
