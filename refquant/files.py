"""Read and write files by name. Nothing below this module touches the file system."""

from __future__ import annotations

import contextlib
import errno
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO, Union

from .errors import FormatError, InputError, RefquantError
from .formats import bmp, png, pnm, wav
from .formats.detect import decode_image, identify
from .formats.png.chunks import read_header as read_png_header
from .image import Picture
from .limits import (
    MAX_PIXELS,
    MAX_SAMPLES,
    MAX_TEXT_BYTES,
    check_pixels,
    check_samples,
    check_text_size,
)
from .scalar.evaluation import Design
from .scalar.quantizer import Quantizer
from .sound import Sound
from .stored import decode_saved, encode_saved
from .vector.codebook import Codebook, VectorDesign

__all__ = ["load", "read_image", "read_sound", "save", "write_image", "write_sound"]

Path = Union[str, "os.PathLike[str]"]
BMP_EXTENSIONS = (".bmp", ".dib")
PNM_EXTENSIONS = (".pbm", ".pgm", ".ppm", ".pnm")
IMAGE_EXTENSIONS = (*BMP_EXTENSIONS, ".png", *PNM_EXTENSIONS)
HEAD_BYTES = 1 << 20


def read_image(path: Path, *, max_pixels: int = MAX_PIXELS) -> Picture:
    """Read a BMP, PNG, PBM, PGM or PPM file, whatever its extension."""
    with naming(path), open(path, "rb") as stream:
        return decode_image(read_checked(stream, max_pixels=max_pixels), max_pixels=max_pixels)


def write_image(path: Path, picture: Picture) -> None:
    """Write a picture in the format that the extension names."""
    with naming(path):
        write_bytes(path, encode_image(picture, extension_of(path)))


def read_sound(path: Path, *, max_samples: int = MAX_SAMPLES) -> Sound:
    """Read a WAV file."""
    with naming(path), open(path, "rb") as stream:
        return wav.decode_wav(
            read_checked(stream, max_samples=max_samples), max_samples=max_samples
        )


def write_sound(path: Path, sound: Sound, *, encoding: str = "pcm") -> None:
    """Write a WAV file as 16-bit "pcm", "mu-law" or "a-law"."""
    write_bytes(path, wav.encode_wav(sound, encoding=encoding))


def save(path: Path, item: Quantizer | Codebook | Design | VectorDesign) -> None:
    """Store a quantizer or a codebook as JSON."""
    write_bytes(path, encode_saved(item))


def load(path: Path) -> Quantizer | Codebook:
    """Read what `save` stored."""
    with naming(path), open(path, "rb") as stream:
        return decode_saved(read_checked(stream))


def extension_of(path: Path) -> str:
    return os.path.splitext(os.fspath(path))[1].lower()


def encode_image(
    picture: Picture,
    extension: str,
    *,
    bits: int | None = None,
    top_down: bool = False,
    rle: bool = False,
    plain: bool = False,
) -> bytes:
    """Encode in the format that the extension names. The options are those of BMP and PNM."""
    check_image_extension(extension)
    if extension in BMP_EXTENSIONS:
        return bmp.encode_bmp(picture, bits=bits, top_down=top_down, rle=rle)
    if extension == ".png":
        return png.encode_png(picture)
    return pnm.encode_pnm(picture, kind=None if extension == ".pnm" else extension[1:], plain=plain)


def check_image_extension(extension: str) -> None:
    if extension not in IMAGE_EXTENSIONS:
        raise InputError(
            f"refquant writes no images as {extension or 'a file without an extension'}. "
            "End the name with .bmp, .png, .pbm, .pgm or .ppm."
        )


def read_checked(
    stream: BinaryIO, *, max_pixels: int = MAX_PIXELS, max_samples: int = MAX_SAMPLES
) -> bytes:
    """Read a whole stream, unless its start already shows it to be foreign or past a limit."""
    head = stream.read(HEAD_BYTES)
    kind = identify(head)
    if len(head) < HEAD_BYTES:
        return head
    size = 0  # unknown for a pipe
    if stream.seekable():
        size = stream.seek(0, os.SEEK_END)
        stream.seek(len(head))
    if kind == "text":
        check_text_size(size)
        return head + stream.read(MAX_TEXT_BYTES)
    if kind == "bmp":
        bmp.read_headers(head, max_pixels=max_pixels)
    elif kind == "png":
        header = read_png_header(head)
        check_pixels(header.width, header.height, max_pixels, 16)
    elif kind == "wav":
        check_samples(_samples_promised(head, size), max_samples)
    elif kind == "npy":
        check_samples((size - HEAD_BYTES) // 8, max_samples)
    else:
        _, width, height = pnm.describe_pnm(head)[:3]
        check_pixels(int(width.value), int(height.value), max_pixels, width.offset)
    return head + stream.read()


def write_bytes(path: Path, data: bytes) -> None:
    """Write through a temporary file and a rename, so that a failure leaves what was there."""
    target = os.path.realpath(path)  # write through a link, not over it
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            with open(path, "wb") as stream:
                stream.write(data)
        else:
            _replace(target, data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


@contextlib.contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put a file's name in front of any error of ours."""
    try:
        yield
    except RefquantError as error:
        name = os.fspath(path)
        if not str(error).startswith(name + ": "):
            error.args = (f"{name}: {error}",)
        raise


def _replace(target: str, data: bytes) -> None:
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    temporary = os.path.join(os.path.dirname(target), f".refquant-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(OSError):
            os.remove(temporary)


def _samples_promised(head: bytes, size: int) -> int:
    try:
        return wav.read_layout(head, size).count
    except FormatError:  # perhaps only because the chunks reach past the head
        return 0
