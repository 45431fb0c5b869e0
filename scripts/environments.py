"""Virtual environments for the scripts, made on first use."""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def environment(name: str, packages: list[str]) -> str:
    """Give the Python of the environment `name`, with these packages installed in it."""
    folder = ROOT / name
    python = str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    receipt, wanted = folder / "installed.txt", "\n".join([sys.version, *packages])
    if receipt.exists() and receipt.read_text() == wanted:
        return python
    print(f"Installing {', '.join(packages)} into {name} ...", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(folder)]):
        sys.exit("No virtual environment could be made. On Debian or Ubuntu, install python3-venv.")
    if subprocess.call(
        [python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *packages]
    ):
        sys.exit("pip failed; its reasons are above.")
    receipt.write_text(wanted)
    return python
