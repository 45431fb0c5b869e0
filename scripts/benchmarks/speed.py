"""Scalar design, analysis, decoding and whole commands, each beside a peer or a yardstick."""

from __future__ import annotations

import io
import math
import shlex
import shutil
import subprocess
import sys
import tempfile
from operator import mul
from typing import Any

import ckwrap
import komm
import numpy as np
import png
from common import Pillow, as_ours, heading, marked, photo_path, row, timed

import refquant
from refquant.analysis.statistics import autocorrelations
from refquant.formats.bmp import decode_bmp, encode_bmp
from refquant.formats.png import decode_png

OCTAVE = """pkg load communications; x = double(fread(fopen("{}"), Inf, "uint8"))';
best = Inf; for run = 1:3 tic; lloyds(x, 64); best = min(best, toc); end; disp(best)"""


def versus(job: str, ours: float, peer: str, theirs: float, bound: float | None = None) -> None:
    ratio = marked(f"{ours / theirs:.3g}", bound is None or ours / theirs <= bound)
    row(job, f"{1000 * ours:,.1f} ms", peer, f"{1000 * theirs:,.1f} ms", ratio, bound or "none")


def scalar_design() -> None:
    def gaussian(x: Any) -> Any:
        return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)

    peer = timed(komm.LloydMaxQuantizer, gaussian, (-5, 5), 256, runs=1)[0]
    versus(
        "256 Gaussian levels",
        timed(refquant.optimal, refquant.Gaussian(), 256)[0],
        "komm",
        peer,
        0.01,
    )
    camera = Pillow.open(photo_path("camera")).convert("L")
    plane = as_ours(camera)
    if shutil.which("octave"):
        with tempfile.NamedTemporaryFile() as pixels:
            pixels.write(camera.tobytes())
            pixels.flush()
            peer = float(
                subprocess.check_output(
                    ["octave", "--norc", "--eval", OCTAVE.format(pixels.name)],
                    stderr=subprocess.DEVNULL,
                )
            )
        versus(
            "camera, 64 levels, Lloyd-Max",
            timed(refquant.lloyd_max, plane, 64)[0],
            "Octave's `lloyds`",
            peer,
            0.2,
        )
    else:
        row("camera, 64 levels, Lloyd-Max", "", "Octave is not installed", "", "", 0.2)
    peer = timed(ckwrap.ckmeans, np.asarray(camera, float).ravel(), 64)[0]
    versus("camera, 64 levels, optimal", timed(refquant.optimal, plane, 64)[0], "ckwrap", peer, 0.2)


def pictures() -> None:
    photo = Pillow.open(photo_path("astronaut"))
    image, stream = as_ours(photo), io.BytesIO()
    lags = [(dx, dy) for dx in range(-16, 17) for dy in (0, 5, -10)]
    ours = timed(autocorrelations, image.red, lags)[0] / len(lags)
    peer = timed(lambda: sum(map(mul, image.red.values, image.green.values)))[0]
    versus(f"one autocorrelation lag of {len(lags)}", ours, "`sum(map(mul, a, b))`", peer, 2)
    bitmap = encode_bmp(image)
    ours = timed(decode_bmp, bitmap, runs=30)[0]
    versus("decode a 24-bit BMP", ours, "`list(data)`", timed(list, bitmap, runs=30)[0], 3)
    versus("the same", ours, "Pillow", timed(lambda: Pillow.open(io.BytesIO(bitmap)).load())[0])
    photo.save(stream, "png")
    ours = timed(decode_png, stream.getvalue())[0]
    peer = timed(lambda: list(png.Reader(bytes=stream.getvalue()).read()[2]))[0]
    versus("decode an RGB PNG", ours, "PyPNG", peer, 1)
    versus(
        "the same",
        ours,
        "Pillow",
        timed(lambda: Pillow.open(io.BytesIO(stream.getvalue())).load())[0],
    )


def python(*arguments: object, runs: int, folder: str | None = None) -> float:
    options = {"cwd": folder, "check": True, "stdout": subprocess.DEVNULL}
    return timed(subprocess.run, [sys.executable, *map(str, arguments)], runs=runs, **options)[0]


def imports() -> None:
    bare = python("-c", "pass", runs=20)
    for line, bound in (
        ("import refquant", 5),
        ("from refquant import design", None),
        ("from refquant import *", None),
    ):
        versus(f"`{line}`", python("-c", line, runs=20), "a bare interpreter", bare, bound)


def commands() -> None:
    heading("Whole commands", [], ["command", "time", "target"])
    photo, answer = (
        photo_path("astronaut"),
        shlex.join([sys.executable, "-m", "refquant", "answer"]),
    )
    jobs: list[tuple[str, list[object], int | None]] = [
        ("demo", ["demo"], 5),
        ("lab statistics", ["lab", "statistics", photo, "-o", "."], 20),
        ("lab quantization", ["lab", "quantization", photo, "-o", "."], 20),
        ("lab signal", ["lab", "signal", photo, "-o", "."], 20),
        ("lab compression", ["lab", "compression", photo, "-o", "."], 20),
        ("design laplacian --entropy 3", ["design", "laplacian", "--entropy", 3], 5),
        ("verify, against itself", ["verify", "--run", answer], None),
        ("verify --large, against itself", ["verify", "--large", "--run", answer], None),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments, target in jobs:
            seconds = python("-m", "refquant", *arguments, runs=1, folder=folder)
            time = marked(f"{seconds:.1f} s", not target or seconds <= target)
            row(f"`{name}`", time, f"{target} s" if target else "none")


heading(
    "Speed",
    ["komm", "ckwrap", "pypng", "pillow"],
    ["job", "refquant", "peer", "its time", "ratio", "at most"],
)
scalar_design()
pictures()
imports()
commands()
