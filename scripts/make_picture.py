"""Take the README's picture: two parts of a lab's page, side by side. It needs Chromium.

python3 scripts/make_picture.py
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environments import ROOT

sys.path.insert(0, str(ROOT))

import refquant
from refquant.cli import main as run_refquant

SIDE_BY_SIDE = """<style>
body { display: flex; gap: 24px; max-width: none; margin: 0; padding: 0 16px; overflow: hidden }
body > * { flex: 1; margin: 0 !important; align-self: start }
section p:nth-of-type(n + 3) { display: none }
</style>"""


def excerpt(page: str) -> str:
    """Keep the page's style, its conclusions and its first plot."""
    patterns = r"<style>.*?</style>", r"<section.*?</section>", r"<figure>.*?</figure>"
    style, conclusions, plot = (re.findall(each, page, re.DOTALL)[0] for each in patterns)
    return f'<!doctype html><meta charset="utf-8">{style}{SIDE_BY_SIDE}<body>{conclusions}{plot}'


def main() -> None:
    browser = shutil.which("chromium") or sys.exit("There is no chromium on the PATH.")
    flags = ["--headless", "--disable-background-networking", "--window-size=1200,400"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    with tempfile.TemporaryDirectory() as folder:
        run_refquant(["lab", "compression", "-o", folder])
        page, shot = Path(folder, "index.html"), Path(folder, "shot.png")
        page.write_text(excerpt(page.read_text("utf-8")), "utf-8")
        command = [browser, *flags, f"--screenshot={shot}", page.as_uri()]
        subprocess.run(command, check=True, capture_output=True)
        picture = refquant.quantize_colors(refquant.read_image(shot), 128)
    refquant.write_image(ROOT / "docs" / "lab.png", picture)


if __name__ == "__main__":
    main()
