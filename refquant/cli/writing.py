"""Write what a command made, in the format that the name and the flags ask for."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable

from ..errors import InputError
from ..files import (
    BMP_EXTENSIONS,
    PNM_EXTENSIONS,
    SOUND_EXTENSIONS,
    check_image_extension,
    encode_image,
    encode_sound,
    extension_of,
    naming,
)
from ..image import Picture
from ..outputs import STANDARD_OUTPUT, Outputs, descriptor_of
from ..sound import Sound
from . import options
from .console import report_on_standard_error
from .options import refuse
from .progress import progress_bar

BMP_FLAGS = ["--depth", "--rle", "--top-down"]


def protect(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuse to write over an input, under any of its names, or twice to one place."""
    sources = [path for path in inputs if path and os.path.isfile(path)]
    seen = set()
    for output in filter(None, outputs):
        if os.path.exists(output) and any(os.path.samefile(output, path) for path in sources):
            raise InputError(
                f"{output}: this is also an input, which would be lost. Choose another name."
            )
        if os.path.realpath(output) in seen and output != os.devnull:
            raise InputError(
                f"{output}: two results would be written there. Give them different names."
            )
        seen.add(os.path.realpath(output))


def prepare(outputs: Outputs, paths: Iterable[str | None], args: Namespace) -> None:
    """Find fault with the destinations before the work starts."""
    for path in filter(None, paths):
        outputs.check(path)
        if path == STANDARD_OUTPUT:
            options.refuse(
                args, ["--json"] * hasattr(args, "json"), "when a file goes to standard output"
            )
            report_on_standard_error()


def make_folder(outputs: Outputs, path: str) -> None:
    if path == STANDARD_OUTPUT:
        raise InputError("several files are written, so -o must name a folder.")
    outputs.make_folder(path)


def format_of(path: str, is_sound: bool, args: Namespace) -> str:
    """Give the extension of the format to write."""
    named = extension_of(path)
    if args.format and named in options.WRITTEN_EXTENSIONS and named != f".{args.format}":
        raise InputError(f"its extension contradicts --format {args.format}.")
    if args.format or named or descriptor_of(path) is None:
        return f".{args.format}" if args.format else named
    if not is_sound:
        raise InputError("say what to write there with --format, such as --format png.")
    return ".wav"


def check_target(path: str, is_sound: bool, args: Namespace) -> str:
    """Find fault with an output's name and flags, and give the extension of its format."""
    with naming(path):
        extension = format_of(path, is_sound, args)
        if is_sound and extension not in SOUND_EXTENSIONS:
            raise InputError("a sound is written as .wav, or as bare G.711 in .ul or .al.")
        if not is_sound:
            check_image_extension(extension)
            refuse(args, ["--wav-encoding"], "to an image")
        refuse(args, [] if extension in BMP_EXTENSIONS else BMP_FLAGS, f"to {extension} files")
        refuse(args, [] if extension in PNM_EXTENSIONS else ["--plain"], f"to {extension} files")
    return extension


def encode_for(path: str, item: Picture | Sound, args: Namespace) -> bytes:
    extension = check_target(path, isinstance(item, Sound), args)
    with progress_bar("writing"), naming(path):
        if isinstance(item, Sound):
            return encode_sound(item, extension, args.wav_encoding or "pcm")
        return encode_image(
            item, extension, bits=args.depth, top_down=args.top_down, rle=args.rle, plain=args.plain
        )
