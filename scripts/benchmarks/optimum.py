"""The optimum for many distinct values, beside ckwrap and beside Lloyd-Max."""

from __future__ import annotations

import json
import math
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import ckwrap
import numpy as np
from common import Pillow, heading, marked, photo_path, row, timed

import refquant


def sixteen_bits() -> None:
    """Time the whole command against ckwrap's one call, which is handed the counted values."""
    grey = np.asarray(Pillow.open(photo_path("camera")).convert("L").resize((1024, 1024)))
    noisy = grey * 257.0 + np.random.default_rng(1).normal(0, 300, grey.shape)
    pixels = noisy.clip(0, 65535).round().astype(">u2")
    Path("deep.pgm").write_bytes(b"P5 1024 1024 65535 " + pixels.tobytes())
    values, counts = (each.astype(float) for each in np.unique(pixels, return_counts=True))
    title = f"A 16-bit picture with {len(values):,} distinct values"
    heading(title, ["ckwrap"], ["levels", "command", "ckwrap", "ratio", "errors differ by"])
    for levels in 16, 256, 1024:
        line = f"-m refquant design deep.pgm --json --levels {levels}"
        ours, text = timed(subprocess.check_output, [sys.executable, *line.split()])
        theirs, found = timed(ckwrap.ckmeans, values, levels, weights=counts)
        error = np.average((values - found.centers[found.labels]) ** 2, weights=counts)
        gap = abs(json.loads(text)["distortion"] / error - 1)
        ratio = marked(f"{ours / theirs:.2f}", levels != 256 or ours / theirs <= 5)
        row(levels, f"{ours:.2f} s", f"{theirs:.2f} s", ratio, marked(f"{gap:.0e}", gap < 1e-9))


def million_floats() -> None:
    random.seed(1)
    samples = [random.gauss(0, 1) for _ in range(10**6)]
    columns = ["levels", "`auto`", "over Lloyd-Max", "`optimal`", "`auto` loses", "Lloyd-Max loses"]
    heading("A million floats", [], columns)
    for levels in 16, 256, 4096:
        ours, found = timed(refquant.design, samples, levels)
        plain, local = timed(refquant.lloyd_max, samples, levels, start="splitting")
        exact, best = timed(refquant.optimal, samples, levels, runs=1)
        loss, local_loss = (10 * math.log10(d.distortion / best.distortion) for d in (found, local))
        ratio = marked(f"{ours / plain:.2f}", ours <= plain)
        lost = marked(f"{loss:.4f} dB", loss <= 0.01)
        row(levels, f"{ours:.1f} s", ratio, f"{exact:.1f} s", lost, f"{local_loss:.4f} dB")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    sixteen_bits()
    million_floats()
