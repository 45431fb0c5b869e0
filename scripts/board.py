"""Run jobs on a stand-in for a board: 32-bit MicroPython, single precision, a capped heap.

    python3 scripts/board.py

This prints the least heap in which each job runs. The interpreter is named by REFQUANT_MICROPYTHON,
or is ../shared/tools/micropython-32bit-single.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environments import ROOT
from for_micropython import build_core, precompile

sys.path.insert(0, str(ROOT))

import refquant

MISSING = "there is no single-precision MicroPython; set REFQUANT_MICROPYTHON to its path"
JOBS = {
    "eight optimal greys": ["grey_rows.py"],
    "16 colours": ["palette_rows.py"],
    "16 colours, Floyd-Steinberg": ["palette_rows.py", "floyd-steinberg"],
}
LIMIT_KB = 128


def interpreter() -> Path | None:
    usual = ROOT.parent / "shared" / "tools" / "micropython-32bit-single"
    path = Path(os.environ.get("REFQUANT_MICROPYTHON", usual))
    return path.resolve() if path.is_file() else None


def prepare(folder: Path, width: int = 320, height: int = 240) -> Path:
    """Fill a folder with the core, the programs, and photo.bmp."""
    build_core(folder)
    for program in (ROOT / "scripts" / "portable").glob("*.py"):
        shutil.copy(program, folder)
    refquant.write_image(folder / "photo.bmp", refquant.scene(width, height))
    return folder


def run(folder: Path, heap_kb: int, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [str(interpreter()), "-X", f"heapsize={heap_kb}k", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)


def least_heap(folder: Path, arguments: list[str]) -> int:
    """Come down in steps of 8 KB to the last heap that works. Fragments make halving unsafe."""
    heap = LIMIT_KB
    while run(folder, heap, *arguments).returncode == 0:
        heap -= 8
    if heap == LIMIT_KB:
        sys.exit(f"{arguments} fails in {heap} KB:\n{run(folder, heap, *arguments).stdout}")
    return heap + 8


def main() -> None:
    if interpreter() is None:
        print(f"skipped: {MISSING}")
        return
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as compiled:
        folders = [prepare(Path(plain))]
        if precompile(folders[0] / "refquant", prepare(Path(compiled)) / "refquant"):
            folders.append(Path(compiled))
        print("| 320 x 240 pixels, row by row | heap, from .py | from .mpy |\n|---|---|---|")
        for name, arguments in JOBS.items():
            heaps = [f"{least_heap(folder, arguments)} KB" for folder in folders]
            print(f"| {name} | {' | '.join(heaps)} |", flush=True)


if __name__ == "__main__":
    main()
