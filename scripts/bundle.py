"""Build refquant as one file, and its core for MicroPython.

    python3 scripts/bundle.py [-o DIR] [--no-mpy]

This writes refquant.pyz, build/micropython/refquant and, with mpy-cross, build/mpy/refquant, in
the checkout or in DIR.
"""

from __future__ import annotations

import argparse
import shlex
import zipfile
from pathlib import Path

from environments import ROOT
from for_micropython import build_core, precompile

MAIN = "import sys\n\nfrom refquant.cli import main\n\nsys.exit(main())\n"


def build_pyz(target: Path) -> None:
    """Store the package and golden/ uncompressed, so that it runs on a Python without zlib."""
    files = {"__main__.py": MAIN.encode()}
    for path in sorted((ROOT / "refquant").rglob("*.py")):
        files[path.relative_to(ROOT).as_posix()] = path.read_bytes()
    for path in sorted((ROOT / "golden").rglob("*.json")):
        files["refquant/" + path.relative_to(ROOT).as_posix()] = path.read_bytes()
    with target.open("wb") as stream:
        stream.write(b"#!/usr/bin/env python3\n")
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in files.items():
                archive.writestr(zipfile.ZipInfo(name), data)  # no date: the same bytes every time
    target.chmod(0o755)


def main() -> None:
    parser = argparse.ArgumentParser(description="Build refquant.pyz and the MicroPython core.")
    parser.add_argument("-o", "--output", type=Path, default=ROOT, metavar="DIR")
    parser.add_argument("--no-mpy", action="store_true", help="do not precompile")
    args = parser.parse_args()
    folder = args.output
    folder.mkdir(parents=True, exist_ok=True)
    build_pyz(folder / "refquant.pyz")
    core = build_core(folder / "build" / "micropython")
    core_size = sum(path.stat().st_size for path in core.rglob("*.py"))
    print(f"{folder / 'refquant.pyz'}: {(folder / 'refquant.pyz').stat().st_size:,} bytes")
    print(f"{core}: {core_size:,} bytes")
    compiled = folder / "build" / "mpy" / "refquant"
    if not args.no_mpy and precompile(core, compiled):
        print(f"{compiled}: {sum(path.stat().st_size for path in compiled.rglob('*.mpy')):,} bytes")
        core = compiled
    elif not args.no_mpy:
        print("For precompiled modules, run `pip install mpy-cross` and then this again.")
    print(f"Copy it to a board with: mpremote cp -r {shlex.quote(str(core))} :")


if __name__ == "__main__":
    main()
