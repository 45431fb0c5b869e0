"""Open whatever a command is given: an image, a sound, numbers, a density's name, a saved table."""

from __future__ import annotations

import contextlib
import os
import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from ..arrays import NumberArray
from ..door import admitted
from ..errors import InputError, warn
from ..files import extension_of, naming, read_file
from ..formats.bmp import describe_bmp
from ..formats.detect import decode_image, identify
from ..formats.fields import Field
from ..formats.npy import decode_npy
from ..formats.png import describe_png
from ..formats.pnm import describe_pnm
from ..formats.table import Column, decode_column
from ..formats.wav import decode_wav, describe_wav
from ..image import Picture
from ..scalar.named import BOUNDED, DENSITIES, FAMILIES
from ..scalar.quantizer import Quantizer
from ..scalar.samples import Samples
from ..scalar.source import Source
from ..scalar.sphere import SphereCoordinate
from ..sound import Sound
from ..tables import TableReader
from ..vector.codebook import Codebook
from .options import refuse
from .progress import progress_bar


def add_density(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(f"densities ({', '.join(DENSITIES)})")
    group.add_argument(
        "--location", type=float, help="the centre, or rayleigh's start (default: 0)"
    )
    group.add_argument("--scale", type=float, help="as in SciPy (default: that of unit variance)")
    group.add_argument("--dimension", type=int, help="of the unit vectors, for sphere")


@contextlib.contextmanager
def opened(path: str, args: Namespace) -> Iterator[bytes]:
    """Give a file's bytes, or for - those of standard input. Errors and warnings get its name."""
    name = "standard input" if path == "-" else path
    with progress_bar("reading"), naming(name), warnings.catch_warnings(record=True) as caught:
        yield content_of(path, args)
    for warning in caught:
        warn(f"{name}: {warning.message}")


def content_of(path: str, args: Namespace) -> bytes:
    """Read a file. What comes from a pipe is kept, since it cannot be read again."""
    piped: dict[str, bytes] = vars(args).setdefault("piped", {})
    if path in piped:
        return piped[path]
    if path == "-" and sys.stdin is None:
        raise InputError("it is closed.")
    source = sys.stdin.buffer if path == "-" else path
    data = read_file(source, max_pixels=args.max_pixels, max_samples=args.max_samples)
    if path == "-" or not os.path.isfile(path):
        piped[path] = data
    return data


def decode_media(data: bytes, args: Namespace) -> Picture | Sound:
    if identify(data) == "wav":
        return decode_wav(data, max_samples=args.max_samples, salvage=args.salvage)
    return decode_image(data, max_pixels=args.max_pixels)


def describe(data: bytes, args: Namespace) -> list[Field]:
    kind = identify(data)
    if kind == "bmp":
        return describe_bmp(data, max_pixels=args.max_pixels)
    return {"png": describe_png, "wav": describe_wav}.get(kind, describe_pnm)(data)


def read_media(path: str, args: Namespace) -> Picture | Sound:
    with opened(path, args) as data:
        return decode_media(data, args)


def read_picture(path: str, args: Namespace) -> Picture:
    with opened(path, args) as data:
        return decode_image(data, max_pixels=args.max_pixels)


def read_anything(path: str, args: Namespace) -> Picture | Sound | Column | NumberArray:
    with opened(path, args) as data:
        return decode_anything(data, args)


def decode_anything(data: bytes, args: Namespace) -> Picture | Sound | Column | NumberArray:
    if identify(data) == "npy" and args.column is None:
        return admitted(decode_npy(data, max_samples=args.max_samples))
    if identify(data) not in ("text", "npy"):
        return decode_media(data, args)
    return decode_column(data, column=args.column, **text_options(args))


def named_density(name: str, args: Namespace) -> Source | None:
    """Build the density of this name, if there is one. A file of that name needs ./ before it."""
    if name not in FAMILIES:
        refuse(args, ["--location", "--scale"], f"to {name}")
    if name != "sphere":
        refuse(args, ["--dimension"], f"to {name}")
    if name in FAMILIES:
        given = {key: getattr(args, key) for key in ("location", "scale")}
        return FAMILIES[name](**{key: value for key, value in given.items() if value is not None})
    if name in BOUNDED:
        return BOUNDED[name](*args.range or ())
    if name == "sphere":
        if args.dimension is None:
            raise InputError("sphere needs --dimension, such as --dimension 768.")
        return SphereCoordinate(args.dimension)
    if name != "-" and not os.path.exists(name):
        raise InputError(
            f"{name}: there is no such file. The densities are {', '.join(DENSITIES)}."
        )
    return None


def as_samples(item: Any) -> Samples:
    return Samples(item.values if isinstance(item, Column) else item)


def read_table(
    path: str, args: Namespace, purpose: str, column: str | None
) -> Quantizer | Codebook:
    reader = TableReader(
        purpose, args.ties, column, max_pixels=args.max_pixels, **text_options(args)
    )
    with opened(path, args) as data:
        return reader.decode(data, extension_of(path))


def text_options(args: Namespace) -> dict[str, Any]:
    names = ("decimal", "delimiter", "encoding", "max_samples")
    return {name: getattr(args, name) for name in names}
