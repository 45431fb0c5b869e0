"""Read and write files, by name or open. Only this and `outputs` touch the file system."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
from collections.abc import Iterator
from typing import Any, BinaryIO, Union

from .analysis.transparency import Background
from .errors import FormatError, InputError, RefquantError
from .formats import bmp, png, pnm, wav
from .formats.detect import decode_image, identify
from .formats.g711 import encode_words
from .formats.jpeg.segments import FRAMES, read_frame, read_segments
from .formats.palettes import is_color_table
from .formats.png.chunks import read_header as read_png_header
from .formats.wav.chunks import read_layout
from .formats.wav.samples import frame_by_frame, wrapped_g711
from .image import Picture
from .inputs import as_integer, check_choice, expect
from .limits import (
    MAX_PIXELS,
    MAX_SAMPLES,
    MAX_TEXT_BYTES,
    check_pixels,
    check_samples,
    check_text_size,
)
from .outputs import STANDARD_OUTPUT, write_bytes
from .scalar.evaluation import Design
from .scalar.quantizer import Quantizer
from .sound import Sound, stored_channels
from .stored import encode_table
from .tables import TableReader
from .vector.codebook import Codebook, VectorDesign

__all__ = ["load", "read_image", "read_sound", "save", "write_image", "write_sound"]

File = Union[str, "os.PathLike[str]", BinaryIO]
BARE_G711 = {".ul": "mu-law", ".ulaw": "mu-law", ".al": "a-law", ".alaw": "a-law"}
SOUND_EXTENSIONS = (".wav", *BARE_G711)
BMP_EXTENSIONS = (".bmp", ".dib")
PNM_EXTENSIONS = (".pbm", ".pgm", ".ppm", ".pnm")
IMAGE_EXTENSIONS = (*BMP_EXTENSIONS, ".png", *PNM_EXTENSIONS)
HEAD_BYTES = 1 << 20


def read_image(
    path: File, *, max_pixels: int = MAX_PIXELS, background: Background = None
) -> Picture:
    """Read a BMP, PNG, JPEG, TIFF, PBM, PGM or PPM file, whatever its extension.

    Transparency is flattened over a `background` of "white", "black", "RRGGBB" or (red, green,
    blue). With "keep" it stays, as the picture's `alpha`. Otherwise it is dropped, with a warning.
    """
    with naming(path):
        data = read_file(path, max_pixels=max_pixels)
        return decode_image(data, max_pixels=max_pixels, background=background)


def write_image(path: File, picture: Picture) -> None:
    """Write a picture in the format that the extension names. A nameless stream gets PNG."""
    with naming(path):
        extension = extension_of(path) or (".png" if hasattr(path, "write") else "")
        write_file(path, encode_image(picture, extension))


def read_sound(path: File, *, max_samples: int = MAX_SAMPLES, salvage: bool = False) -> Sound:
    """Read a WAV file, or bare G.711 from a .ul or .al file. To `salvage` reads one cut short."""
    with naming(path):
        data = read_file(path, max_samples=max_samples)
        return wav.decode_wav(data, max_samples=max_samples, salvage=salvage)


def write_sound(path: File, sound: Sound, *, encoding: str = "pcm") -> None:
    """Write a WAV file as 16-bit "pcm", "mu-law" or "a-law", or bare G.711 as .ul or .al."""
    with naming(path):
        write_file(path, encode_sound(sound, extension_of(path), encoding))


def save(path: File, item: Quantizer | Codebook | Design | VectorDesign) -> None:
    """Store a quantizer or a codebook as JSON, or a palette as .gpl, .pal, .hex or .act."""
    write_file(path, encode_table(item, extension_of(path)))


def load(path: File) -> Quantizer | Codebook:
    """Read what `save` stored, or any palette or table of levels that `quantize --with` takes."""
    with naming(path):
        return TableReader().decode(read_file(path), extension_of(path))


def name_of(file: File) -> str:
    """Give a file's name, which for a stream may be empty."""
    is_stream = hasattr(file, "read") or hasattr(file, "write")
    name = getattr(file, "name", "") if is_stream else file
    if isinstance(name, (str, bytes, os.PathLike)) and "\0" not in os.fsdecode(name):
        return os.fsdecode(name)
    if is_stream:
        return ""
    raise InputError(f"a file must be a name or an open binary file, not {type(file).__name__}.")


def extension_of(file: File) -> str:
    return os.path.splitext(name_of(file))[1].lower()


def read_file(file: Any, *, max_pixels: int = MAX_PIXELS, max_samples: int = MAX_SAMPLES) -> bytes:
    """Read a file by its name, or the rest of an open one. Bare G.711 gets a WAV's header."""
    extension = extension_of(file)
    limits = as_integer(max_pixels, "max_pixels"), as_integer(max_samples, "max_samples")
    with contextlib.nullcontext(file) if hasattr(file, "read") else open(file, "rb") as stream:
        if isinstance(stream, io.TextIOBase) or not getattr(stream, "readable", lambda: True)():
            raise InputError("the file must be opened with 'rb'.")
        head = _read_up_to(stream, HEAD_BYTES)
        if extension in BARE_G711 and not head.startswith((b"RIFF", b".snd")):
            codes = head + _read_up_to(stream, max_samples)
            check_samples(len(codes), max_samples)
            return wrapped_g711(codes, BARE_G711[extension])
        return head if is_color_table(head, extension) else _read_checked(head, stream, *limits)


def write_file(file: Any, data: bytes) -> None:
    if not hasattr(file, "write"):
        name = name_of(file)
        write_bytes(os.path.join(".", name) if name == STANDARD_OUTPUT else name, data)
    elif isinstance(file, io.TextIOBase) or not getattr(file, "writable", lambda: True)():
        raise InputError("the file must be opened with 'wb'.")
    else:
        rest = memoryview(data)
        while rest:  # an unbuffered file may take only a part
            rest = rest[file.write(rest) or len(rest) :]


def encode_sound(sound: Sound, extension: str, encoding: str) -> bytes:
    if extension not in BARE_G711:
        return wav.encode_wav(sound, encoding=encoding)
    check_choice(encoding, f"the encoding of {extension}", ("pcm", BARE_G711[extension]))
    if (expect(sound, Sound, "the sound").rate, len(stored_channels(sound)[0])) != (8000, 1):
        raise InputError(
            f"{extension} has no header, and is read as one channel at 8000 Hz. For this sound "
            f"write a .wav with --wav-encoding {BARE_G711[extension]}."
        )
    return encode_words(frame_by_frame(sound), BARE_G711[extension])


def _read_up_to(stream: BinaryIO, count: int) -> bytes:
    parts = []
    while count > 0 and (part := stream.read(min(count, 1 << 26))):
        parts.append(part)
        count -= len(part)
    return b"".join(parts)


def encode_image(
    picture: Picture,
    extension: str,
    *,
    bits: int | None = None,
    top_down: bool = False,
    rle: bool = False,
    plain: bool = False,
) -> bytes:
    """Encode in the format that the extension names. The options are those of each format."""
    check_image_extension(extension)
    if extension in BMP_EXTENSIONS:
        return bmp.encode_bmp(picture, bits=bits, top_down=top_down, rle=rle)
    if extension == ".png":
        return png.encode_png(picture, bits=bits)
    return pnm.encode_pnm(picture, kind=None if extension == ".pnm" else extension[1:], plain=plain)


def check_image_extension(extension: str) -> None:
    if extension not in IMAGE_EXTENSIONS:
        raise InputError(
            f"refquant writes no images as {extension or 'a file without an extension'}. "
            "End the name with .bmp, .png, .pbm, .pgm or .ppm."
        )


def _read_checked(head: bytes, stream: BinaryIO, max_pixels: int, max_samples: int) -> bytes:
    """Read on, unless the head already shows the file to be foreign or past a limit."""
    kind = identify(head)
    if len(head) < HEAD_BYTES:
        return head
    size = 0  # unknown for a pipe
    if hasattr(stream, "seekable") and stream.seekable():
        here = stream.tell()
        size = len(head) + stream.seek(0, os.SEEK_END) - here
        stream.seek(here)
    if kind == "text":
        check_text_size(size)
        return head + _read_up_to(stream, MAX_TEXT_BYTES)
    if kind == "bmp":
        bmp.read_headers(head, max_pixels=max_pixels)
    elif kind == "png":
        header = read_png_header(head)
        check_pixels(header.width, header.height, max_pixels, 16)
    elif kind == "jpeg":
        _check_jpeg_head(head, max_pixels)
    elif kind == "wav":
        check_samples(_samples_promised(head, size), max_samples)
    elif kind == "npy":
        check_samples((size - HEAD_BYTES) // 8, max_samples)
    elif kind in ("pbm", "pgm", "ppm"):
        _, width, height = pnm.describe_pnm(head)[:3]
        check_pixels(int(width.value), int(height.value), max_pixels, width.offset)
    return head + stream.read()


@contextlib.contextmanager
def naming(path: File) -> Iterator[None]:
    """Put a file's name in front of any error of ours."""
    try:
        yield
    except RefquantError as error:
        name = (
            name_of(path) if isinstance(path, (str, os.PathLike)) or hasattr(path, "name") else ""
        )
        if name and not str(error).startswith(name + ": "):
            error.args = (f"{name}: {error}",)
        raise


def _samples_promised(head: bytes, size: int) -> int:
    try:
        return read_layout(head, size).count
    except FormatError:  # perhaps only because the chunks reach past the head
        return 0


def _check_jpeg_head(head: bytes, max_pixels: int) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the decoder will give them
        try:
            for segment in read_segments(head):
                if segment.marker in FRAMES:
                    read_frame(segment, max_pixels)
        except FormatError as error:
            if error.offset != len(head):  # there, only the head is cut short
                raise
