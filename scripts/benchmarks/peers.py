"""Turn the oracle on other software, and print what it finds."""

from __future__ import annotations

import math
import struct
import sys
import warnings
from collections.abc import Callable
from typing import Any

import komm
import numpy as np
from common import Pillow, as_ours, heading, photo_path, row
from scipy.cluster.vq import vq

import refquant
from refquant.oracle import audit_image, audit_table, check


def verdict(operation: str, function: Callable[..., Any], **options: Any) -> str:
    try:
        return f"all {check(operation, function, rejections=False, **options).passed} cases pass"
    except AssertionError as error:
        lines = " ".join(str(error).split())
        return (
            lines.split(" case ")[0]
            + "; "
            + lines.split("likely cause ")[1].split(":")[0].split(" replay")[0]
        )


def pillow_converter(source: str, target: str) -> Callable[..., Any]:
    def convert(pixels: Any) -> Any:
        return np.asarray(
            Pillow.frombytes(source, (len(pixels), 1), bytes(np.uint8(pixels))).convert(target)
        )[0]

    return convert


def pillow() -> None:
    photo = Pillow.open(photo_path("astronaut"))
    image = as_ours(photo)
    row(
        "Pillow, RGB to YCbCr",
        verdict("to_ycbcr", pillow_converter("RGB", "YCbCr"), variant="jpeg"),
    )
    row(
        "Pillow, YCbCr to RGB",
        verdict("from_ycbcr", pillow_converter("YCbCr", "RGB"), variant="jpeg"),
    )
    differing = np.asarray(photo.convert("YCbCr"))[..., 0].ravel() != refquant.luma(image).values
    row(
        "Pillow, Y of astronaut",
        f"differs from the rounded value on {differing.mean():.1%} of the pixels",
    )
    designed = photo.quantize(256, dither=Pillow.Dither.NONE)
    remapped = photo.quantize(palette=designed, dither=Pillow.Dither.NONE)
    for name, result in ("`quantize(256)`", designed), ("`quantize(palette=...)`", remapped):
        palette = np.reshape(result.getpalette(), (-1, 3))
        found = audit_image(
            image, refquant.IndexedImage(refquant.Plane.from_rows(np.asarray(result)), palette)
        )
        row(
            f"Pillow, {name} of astronaut",
            f"{found.not_nearest / found.pixels:.1%} of the pixels are not on their nearest entry; "
            f"remapping gains {found.remap_gain_db:.2f} dB, a new design "
            f"{found.design_gain_db:.2f} dB",
        )


def others() -> None:
    theirs = komm.LloydMaxQuantizer(
        lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi), (-5, 5), 256
    )
    found = audit_table(refquant.Gaussian(), refquant.Quantizer(theirs.thresholds, theirs.levels))
    row(
        "komm, 256 Gaussian levels on [-5, 5]",
        f"{found.loss_db:.2f} dB from the optimum. {found.hint}",
    )
    for kind in np.float64, np.float32:

        def nearest(vectors: Any, codewords: Any, kind: Any = kind) -> Any:
            return vq(np.array(vectors, kind), np.array(codewords, kind))[0]

        row(f"SciPy, `vq` in {kind.__name__}", verdict("nearest_codeword", nearest))
    if sys.version_info >= (3, 13):
        return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import audioop

    def encode(samples: list[int], law: str) -> Any:
        convert = audioop.lin2ulaw if law == "mu-law" else audioop.lin2alaw
        return convert(struct.pack(f"{len(samples)}h", *samples), 2)

    def decode(codes: list[int], law: str) -> Any:
        convert = audioop.ulaw2lin if law == "mu-law" else audioop.alaw2lin
        return struct.unpack(f"{len(codes)}h", convert(bytes(codes), 2))

    row("`audioop`, G.711 encoding", verdict("g711_encode", encode))
    row("`audioop`, G.711 decoding", verdict("g711_decode", decode))


heading("Other software under the oracle", ["pillow", "komm", "scipy"], ["what", "finding"])
pillow()
others()
