"""WAV: a RIFF file of chunks. All numbers are little-endian.

"RIFF" | size (4) | "WAVE", then chunks: name (4) | size (4) | data, padded to an even size

"fmt "   format tag (2), channels (2), rate (4), bytes a second (4), bytes a frame (2),
         bits a sample (2). With the tag 0xFFFE the real tag stands 24 bytes into the chunk.
"data"   frames, each with one sample for every channel
"""

from __future__ import annotations

import math
import struct
from array import array
from dataclasses import dataclass
from typing import Any

from ..errors import FormatError, InputError, bad_field, cut_short, warn
from ..fast.packed import bytes_from, words_from, woven
from ..inputs import LARGEST_VALUE, check_choice
from ..limits import MAX_SAMPLES, check_samples
from ..sound import WORD_SCALE, Sound, as_16_bits, frame_count, sound_of, stored_channels
from .fields import Field
from .g711 import decode_g711, encode_words

__all__ = ["decode_wav", "describe_wav", "encode_wav"]

FORMAT = "<HHIIHH"
PCM, FLOAT, A_LAW, MU_LAW, EXTENSIBLE = 1, 3, 6, 7, 0xFFFE
# For each format tag: its name, and the bytes that a sample may take.
TAGS = {
    PCM: ("pcm", (1, 2, 3, 4)),
    FLOAT: ("float", (4, 8)),
    A_LAW: ("a-law", (1,)),
    MU_LAW: ("mu-law", (1,)),
}
COMPRESSED_TAGS = {2: "Microsoft ADPCM", 0x11: "IMA ADPCM", 0x31: "GSM", 0x55: "MP3"}
ENCODINGS = {"pcm": PCM, "mu-law": MU_LAW, "a-law": A_LAW}
# A program that writes to a pipe cannot go back to set sizes. It leaves 0, or nearly 2 or 4 GB.
UNSET_SIZES_FROM = 0x7FFF0000


@dataclass(frozen=True)
class Layout:
    """Where the samples are, and how they are stored."""

    fields: list[Field]
    tag: int
    channels: int
    rate: int
    sample_bytes: int
    start: int
    count: int


def decode_wav(data: bytes, *, max_samples: int = MAX_SAMPLES) -> Sound:
    """Decode PCM of 8 to 32 bits, floats, mu-law or A-law, with any number of channels."""
    data = bytes(data)
    layout = read_layout(data, len(data))
    check_samples(layout.count, max_samples)
    samples, scale = _samples(
        data[layout.start : layout.start + layout.count * layout.sample_bytes], layout
    )
    channels = [samples[channel :: layout.channels] for channel in range(layout.channels)]
    return sound_of(layout.rate, channels, scale)


def describe_wav(data: bytes) -> list[Field]:
    """List the format's fields and the chunks, in the order of the file."""
    return read_layout(bytes(data), len(data)).fields


def encode_wav(sound: Sound, *, encoding: str = "pcm") -> bytes:
    """Encode as 16-bit "pcm", "mu-law" or "a-law". Samples beyond full scale are clipped."""
    check_choice(encoding, "the encoding", ENCODINGS)
    words = frame_by_frame(sound)
    channels, size = len(stored_channels(sound)[0]), 2 if encoding == "pcm" else 1
    frame = channels * size
    if frame >= 1 << 16 or max(sound.rate * frame, len(words) * size + 60) >= 1 << 32:
        raise InputError("the sound has more channels, speed or length than WAV can state.")
    fields = ENCODINGS[encoding], channels, sound.rate, sound.rate * frame, frame, 8 * size
    if encoding == "pcm":
        chunks = _chunk(b"fmt ", struct.pack(FORMAT, *fields))
        chunks += _chunk(b"data", bytes_from(words))
    else:  # every format but PCM must state an extension's size, and the number of frames
        chunks = _chunk(b"fmt ", struct.pack(FORMAT, *fields) + bytes(2))
        chunks += _chunk(b"fact", struct.pack("<I", frame_count(sound)))
        chunks += _chunk(b"data", encode_words(words, encoding))
    return _chunk(b"RIFF", b"WAVE" + chunks)


def read_layout(data: bytes, file_size: int) -> Layout:
    """Walk the chunks as far as the samples. `data` may be the start of the file alone."""
    if data[:4] not in (b"RIFF", b"RF64") or data[8:12] != b"WAVE":
        raise bad_field("the signature", 0, data[:12], "a WAV file starts with RIFF....WAVE")
    riff_size = int.from_bytes(data[4:8], "little")
    fields = [Field(4, "RIFF", riff_size, "bytes in the rest of the file")]
    found: dict[bytes, tuple[int, int]] = {}
    at = 12
    while b"fmt " not in found or b"data" not in found:
        if at + 8 > len(data):
            missing = "data" if b"fmt " in found else "fmt"
            raise cut_short("the WAV", len(data), f"its '{missing}' chunk is still to come")
        name, size = struct.unpack_from("<4sI", data, at)
        fields.append(Field(at + 4, name.decode("latin-1").strip(), size, "bytes in this chunk"))
        if name == b"data" and data[:4] == b"RF64" and data[12:16] == b"ds64":
            size = int.from_bytes(data[28:36], "little") or size
        elif name == b"data" and size == 0 and (riff_size + 8 != file_size or riff_size <= at):
            size = UNSET_SIZES_FROM
        found.setdefault(name, (at + 8, size))
        at += 8 + size
        if size % 2 and data[at : at + 1] == b"\0":  # some writers leave the padding out
            at += 1
    format_fields, tag, channels, rate, sample_bytes = _read_format(data, *found[b"fmt "])
    start, size = found[b"data"]
    if start + size > file_size and size < UNSET_SIZES_FROM:
        raise cut_short("the sound", file_size, f"its data chunk needs {start + size:,}")
    frames, extra = divmod(min(size, file_size - start), channels * sample_bytes)
    if extra and size < UNSET_SIZES_FROM:
        warn(f"the last frame is incomplete; its {extra} bytes are left out.")
    fields = sorted(fields + format_fields, key=lambda field: field.offset)
    return Layout(fields, tag, channels, rate, sample_bytes, start, frames * channels)


def _read_format(data: bytes, at: int, size: int) -> tuple[list[Field], int, int, int, int]:
    if at + size > len(data):
        raise cut_short("the WAV", len(data), f"its 'fmt' chunk needs {at + size:,}")
    extensible = data[at : at + 2] == struct.pack("<H", EXTENSIBLE)
    needed = 40 if extensible else 16
    if size < needed:
        raise bad_field("the size of 'fmt'", at - 4, size, f"its fields take {needed} bytes")
    stated_tag, channels, rate, byte_rate, frame, bits = struct.unpack_from(FORMAT, data, at)
    tag = struct.unpack_from("<H", data, at + 24)[0] if extensible else stated_tag
    if tag not in TAGS:
        raise FormatError(
            f"the format tag at byte {at} is {tag} ({COMPRESSED_TAGS.get(tag, 'unknown')}), which "
            "refquant does not read. Convert it: ffmpeg -i FILE out.wav",
            at,
            tag,
        )
    for offset, field, value in (at + 2, "nChannels", channels), (at + 4, "nSamplesPerSec", rate):
        if value == 0:
            raise bad_field(field, offset, 0, "it must be above 0")
    name, sizes = TAGS[tag]
    sample_bytes = (bits + 7) // 8
    if frame % channels == 0 and sample_bytes < frame // channels <= 4 and tag == PCM:
        sample_bytes = frame // channels  # such as 24 bits in 4 bytes
    if sample_bytes not in sizes:
        raise bad_field("wBitsPerSample", at + 14, bits, f"{name} samples take {sizes} bytes")
    fields = [
        Field(at, "wFormatTag", stated_tag, f"extensible: {name}" if extensible else name),
        Field(at + 2, "nChannels", channels, "channels"),
        Field(at + 4, "nSamplesPerSec", rate, "frames a second"),
        Field(at + 8, "nAvgBytesPerSec", byte_rate, "bytes a second"),
        Field(at + 12, "nBlockAlign", frame, "bytes in a frame"),
        Field(at + 14, "wBitsPerSample", bits, "bits in a sample"),
    ]
    return fields, tag, channels, rate, sample_bytes


def frame_by_frame(sound: Sound) -> array[int]:
    """Give the 16-bit samples in the order of a file."""
    channels = stored_channels(as_16_bits(sound))[0]
    words = array("h", [0]) * (len(channels) * frame_count(sound))
    for place, channel in enumerate(channels):
        words[place :: len(channels)] = channel
    return words


def _samples(stored: bytes, layout: Layout) -> tuple[array[Any], int]:
    """Give the samples times a scale, and that scale."""
    size = layout.sample_bytes
    if layout.tag == FLOAT:
        floats = words_from(stored, "f" if size == 4 else "d")
        for place, value in enumerate(floats):
            if math.isnan(value) or abs(value) > LARGEST_VALUE:
                offset = layout.start + place * size
                raise bad_field("the sample", offset, value, "a sound's samples lie near -1 to 1")
        return floats, 1
    if layout.tag != PCM:
        table = decode_g711(range(256), TAGS[layout.tag][0])
        return array("h", map(table.__getitem__, stored)), WORD_SCALE
    if size == 1:  # the one unsigned depth
        return array("h", ((byte - 128) * 256 for byte in stored)), WORD_SCALE
    if size == 2:
        return words_from(stored, "h"), WORD_SCALE
    low_bytes = [bytes(layout.count)] * (4 - size)
    return words_from(woven(low_bytes + [stored[at::size] for at in range(size)]), "i"), 2**31


def _chunk(name: bytes, data: bytes) -> bytes:
    return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)
