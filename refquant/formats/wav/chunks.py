"""WAV: a RIFF file of chunks. All numbers are little-endian.

"RIFF" | size (4) | "WAVE", then chunks: name (4) | size (4) | data, padded to an even size

"fmt "   format tag (2), channels (2), rate (4), bytes a second (4), bytes a frame (2),
         bits a sample (2). With the tag 0xFFFE the real tag stands 24 bytes into the chunk.
"data"   frames, each with one sample for every channel
"""

from __future__ import annotations

import re
import struct
import warnings
from dataclasses import dataclass, replace
from itertools import islice

from ...errors import FormatError, bad_field, cut_short, warn
from ...inputs import as_bytes
from ..fields import Field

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
# A program that writes to a pipe cannot go back to set sizes. It leaves 0, or nearly 2 or 4 GB.
UNSET_SIZES_FROM = 0x7FFF0000
CHUNK_NAME = re.compile(rb"[A-Za-z_][ -~]{3}")
LAST_CHUNKS = re.compile(rb"LIST|[Ii][Dd]3 |cue |bext|iXML|JUNK|smpl|PEAK|_PMX")


@dataclass(frozen=True)
class Layout:
    """Where the samples are, and how they are stored.

    24 bits in 4 bytes should fill the high three. With a plain header they `may_lie_low`, as
    arecord writes them, and the fourth byte then only repeats the sign.
    """

    fields: list[Field]
    tag: int
    channels: int
    rate: int
    sample_bytes: int
    channel_mask: int
    may_lie_low: bool
    start: int = 0
    count: int = 0


def describe_wav(data: bytes) -> list[Field]:
    """List the format's fields and the chunks, in the order of the file."""
    data = as_bytes(data)
    with warnings.catch_warnings():  # whoever decodes it hears of its faults
        warnings.simplefilter("ignore")
        return read_layout(data, len(data), salvage=True).fields


def read_layout(data: bytes, file_size: int, salvage: bool = False) -> Layout:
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
        found.setdefault(name, (at + 8, size))
        at = _after_chunk(data, at + 8, size)

    layout, (start, size) = _read_format(data, *found[b"fmt "]), found[b"data"]
    is_unset = size == 0 or (size >= UNSET_SIZES_FROM and start + size > file_size)
    if is_unset:
        end = _end_of_samples(data, start) if len(data) == file_size else file_size
        if size == 0 and end > start and riff_size + 8 == file_size:
            warn("the size of the samples is given as 0. They are read as far as they go.")
        size = end - start
    elif start + size > file_size:
        if not salvage:
            error = cut_short("the sound", file_size, f"its data chunk needs {start + size:,}")
            remedy = " To read the samples that it has, give --salvage (salvage=True)."
            raise FormatError(str(error) + remedy, error.offset)
        warn(f"the file is cut short; {start + size - file_size:,} bytes of samples are missing.")
        size, is_unset = file_size - start, True
    frames, extra = divmod(size, layout.channels * layout.sample_bytes)
    if extra and not is_unset:
        warn(f"the last frame is incomplete; its {extra} bytes are left out.")
    fields = sorted(fields + layout.fields, key=lambda field: field.offset)
    return replace(layout, fields=fields, start=start, count=frames * layout.channels)


def _after_chunk(data: bytes, start: int, size: int) -> int:
    """Pass a chunk and its padding. Some writers leave that out, and some do not make it zero."""
    end = start + size
    is_unpadded = _starts_a_chunk(data, end) and not data.startswith((b"fmt ", b"data"), end + 1)
    return end + 1 if size % 2 and not is_unpadded else end


def _starts_a_chunk(data: bytes, at: int) -> bool:
    size = int.from_bytes(data[at + 4 : at + 8], "little")
    fits = at + 8 + size <= len(data) or data.startswith(b"data", at)
    return fits and bool(CHUNK_NAME.match(data, at))


def _end_of_samples(data: bytes, start: int) -> int:
    """Find where chunks begin that reach exactly to the end of the file, or else that end."""
    places = [start, *(found.start() for found in islice(LAST_CHUNKS.finditer(data, start), 64))]
    for place in places:
        at = place
        while at + 8 <= len(data) and _starts_a_chunk(data, at):
            at = _after_chunk(data, at + 8, int.from_bytes(data[at + 4 : at + 8], "little"))
        if at > place and at - len(data) in (0, 1):
            return place
    return len(data)


def _read_format(data: bytes, at: int, size: int) -> Layout:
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
    mask = struct.unpack_from("<I", data, at + 20)[0] if extensible else 0
    if extensible:
        fields.append(Field(at + 20, "dwChannelMask", f"{mask:#x}", "the speakers, one bit each"))
    may_lie_low = not extensible and (bits, sample_bytes) == (24, 4)
    return Layout(fields, tag, channels, rate, sample_bytes, mask, may_lie_low)
