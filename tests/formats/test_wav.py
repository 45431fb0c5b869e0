import io
import math
import struct
import warnings
import wave

import pytest
from support import run, tool

from refquant import FormatError
from refquant.errors import RefquantWarning
from refquant.formats.g711 import decode_g711, encode_g711
from refquant.formats.wav import decode_wav, encode_wav
from refquant.sound import Sound

WORDS = [0, 1, -1, 32767, -32768, 1234]
STEREO = Sound(8000, [[w / 32768 for w in WORDS[0::2]], [w / 32768 for w in WORDS[1::2]]])
FILE = encode_wav(STEREO)


def test_the_standard_library_reads_our_pcm():
    with wave.open(io.BytesIO(FILE)) as stream:
        assert stream.getparams()[:4] == (2, 2, 8000, 3)
        assert stream.readframes(3) == struct.pack("<6h", *WORDS)


@pytest.mark.parametrize(
    "file",
    [
        FILE[:36] + b"LIST\3\0\0\0abc\0" + FILE[36:],
        FILE[:36] + b"LIST\3\0\0\0abc" + FILE[36:],
        FILE[:12] + b"JUNK\0\0\0\0" + FILE[12:] + b"id3 \1\0\0\0x\0",
        FILE[:12] + FILE[36:] + FILE[12:36],
        *[
            FILE[:4] + size + FILE[8:40] + size + FILE[44:]
            for size in (bytes(4), b"\xff" * 4, b"\0\xf0\xff\x7f")
        ],
        FILE[:4] + b"\x24\0\0\0" + FILE[8:40] + bytes(4) + FILE[44:],
    ],
)
def test_extra_chunks_and_unset_sizes(file):
    assert decode_wav(file) == STEREO


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (FILE[:-4], "cut short"),
        (FILE[:36], "'data' chunk is still to come"),
        (FILE[:20] + b"\x11\0" + FILE[22:], "IMA ADPCM"),
        (FILE[:22] + b"\0\0" + FILE[24:], "nChannels at byte 22"),
        (
            FILE[:20] + struct.pack("<HHIIHH4sIf", 3, 1, 8, 32, 4, 32, b"data", 4, math.nan),
            "byte 44 is nan",
        ),
    ],
)
def test_damaged_wav(file, cause):
    with pytest.raises(FormatError, match=cause):
        decode_wav(file)


def test_every_16_bit_value_comes_back():
    sound = Sound(8000, [[word / 32768 for word in range(-32768, 32768)]] * 2)
    assert decode_wav(encode_wav(sound)) == sound


def test_the_sample_limit_and_clipping_are_reported():
    with pytest.raises(FormatError, match="limit of 5"):
        decode_wav(FILE, max_samples=5)
    with pytest.warns(RefquantWarning, match="clipped"):
        assert decode_wav(encode_wav(Sound(8, [[-2]]))).channels == [[-1]]


def sox_reads(file):
    raw = run(tool("sox"), "-t", "wav", "-", "-t", "f64", "-", input=file).stdout
    return [value for (value,) in struct.iter_unpack("d", raw)]


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize(
    "encoding",
    [
        "unsigned 8",
        "signed 16",
        "signed 24",
        "signed 32",
        "float 32",
        "float 64",
        "mu-law 8",
        "a-law 8",
    ],
)
def test_we_read_what_sox_writes_to_a_file_or_a_pipe(tmp_path, encoding, channels):
    kind, bits = encoding.split()
    start = [
        tool("sox"),
        "-R",
        "-n",
        "-r",
        8000,
        "-c",
        channels,
        "-e",
        kind,
        "-b",
        bits,
        "-t",
        "wav",
    ]
    tones = ["synth", "0.02", "sine", 300, "square", 100, "vol", "0.8"]
    run(*start, tmp_path / "a.wav", *tones, check=True)
    file = (tmp_path / "a.wav").read_bytes()
    sound = decode_wav(file)
    assert (sound.rate, len(sound.channels), len(sound.channels[0])) == (8000, channels, 160)
    assert sound.samples() == pytest.approx(sox_reads(file), abs=2**-24 if kind == "float" else 0)
    assert decode_wav(run(*start, "-", *tones).stdout) == sound


@pytest.mark.parametrize("encoding", ["pcm", "mu-law", "a-law"])
def test_sox_reads_what_we_write(encoding):
    sound = Sound(8000, [[0.9 * math.sin(n) for n in range(51)]])
    file = encode_wav(sound, encoding=encoding)
    assert sox_reads(file) == decode_wav(file).samples() == pytest.approx(sound.samples(), abs=0.02)


@pytest.mark.parametrize(("law", "name"), [("mu-law", "ulaw"), ("a-law", "alaw")])
def test_g711_equals_audioop_everywhere(law, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        audioop = pytest.importorskip("audioop")
    samples, codes = range(-32768, 32768), bytes(range(256))
    assert encode_g711(samples, law) == getattr(audioop, f"lin2{name}")(
        struct.pack("65536h", *samples), 2
    )
    assert struct.pack("256h", *decode_g711(codes, law)) == getattr(audioop, f"{name}2lin")(
        codes, 2
    )


@pytest.mark.parametrize(("law", "largest"), [("mu-law", 8031 * 4), ("a-law", 4032 * 8)])
def test_g711_reaches_the_standard_s_largest_value_and_keeps_its_own_outputs(law, largest):
    outputs = decode_g711(range(256), law)
    assert (min(outputs), max(outputs)) == (-largest, largest)
    assert decode_g711(encode_g711(outputs, law), law) == outputs


def test_the_itu_convention_takes_the_ones_complement():
    samples = range(-32768, 32768)
    sun, itu = [encode_g711(samples, "mu-law", convention=name) for name in ("sun", "g191")]
    assert sum(a != b for a, b in zip(sun, itu)) == 508
    assert all(itu[32768 + n] == itu[32767 - n] | 0x80 for n in range(32768))  # n against ~n
    assert encode_g711(samples, "a-law", convention="g191") == encode_g711(samples, "a-law")
