"""Check that every interpreter gives the same bytes.

    python3 scripts/same_bytes.py [--install] [--require-all]

A missing interpreter is skipped with a message, or with --require-all is a failure. --install
fetches Pyodide and MicroPython with npm.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environments import ROOT
from for_micropython import build_core

PORTABLE = ROOT / "scripts" / "portable"
NODE_FOLDER = ROOT / ".venv-node"
NPM_PACKAGES = {
    "pyodide": ("pyodide", "314"),
    "micropython": ("@micropython/micropython-webassembly-pyscript", "1.27"),
}
CPYTHONS = ("3.9", "3.10", "3.11", "3.12", "3.13")
VERSION = "import sys\nprint('.'.join([str(part) for part in sys.implementation.version[:3]]))\n"


def find_cpython(version: str) -> list[str] | None:
    """Look on the PATH, in pyenv, and beside this interpreter."""
    homes = [Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")) / "versions"]
    homes.append(Path(sys.base_prefix).parent)
    found = [str(path) for home in homes for path in sorted(home.glob(f"{version}.*/bin/python3"))]
    for python in filter(None, [shutil.which(f"python{version}"), *found]):
        if subprocess.run([python, "-c", ""], capture_output=True).returncode == 0:
            return [python, "-S"]
    return None


def find_wasm(kind: str) -> list[str] | None:
    node, modules = shutil.which("node"), NODE_FOLDER / "node_modules"
    if node and (modules / NPM_PACKAGES[kind][0]).is_dir():
        return [node, str(PORTABLE / "wasm.mjs"), kind, str(modules)]
    return None


def interpreters() -> dict[str, list[str] | None]:
    found = {f"CPython {version}": find_cpython(version) for version in CPYTHONS}
    pypy = shutil.which("pypy3")
    found["PyPy"] = [pypy] if pypy else None
    return {**found, "Pyodide": find_wasm("pyodide"), "MicroPython": find_wasm("micropython")}


def prepare(folder: Path, for_micropython: bool) -> Path:
    """Fill a folder with the package, the vectors and the programs to run."""
    shutil.copytree(ROOT / "golden" / "vectors", folder / "golden" / "vectors")
    if for_micropython:
        build_core(folder, with_operations=True)
    else:
        shutil.copytree(
            ROOT / "refquant", folder / "refquant", ignore=shutil.ignore_patterns("*.pyc")
        )
    for program in PORTABLE.glob("*.py"):
        shutil.copy(program, folder)
    (folder / "version.py").write_text(VERSION)
    return folder


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout.strip()


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare results across interpreters.")
    parser.add_argument(
        "--install", action="store_true", help="fetch Pyodide and MicroPython first"
    )
    parser.add_argument("--require-all", action="store_true", help="fail if one is missing")
    args = parser.parse_args()
    if args.install:
        packages = ["@".join(package) for package in NPM_PACKAGES.values()]
        subprocess.run(
            ["npm", "install", "--silent", "--prefix", NODE_FOLDER, *packages], check=True
        )
    found, passed = interpreters(), True
    with tempfile.TemporaryDirectory() as scratch:
        full, core = prepare(Path(scratch, "full"), False), prepare(Path(scratch, "core"), True)
        expected = run([sys.executable, "digests.py"], full).splitlines()
        for name, command in found.items():
            if command is None:
                print(f"{name:<13} not found: {'FAILED' if args.require_all else 'skipped'}")
                passed &= not args.require_all
                continue
            folder = core if name == "MicroPython" else full
            lines = run([*command, "digests.py"], folder).splitlines()
            differing = sorted({line.split()[0] for line in set(lines) ^ set(expected)})
            digest = hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]
            verdict = f"DIFFERS in {', '.join(differing)}" if differing else "same"
            print(
                f"{name:<13} {run([*command, 'version.py'], folder):<9} {digest}  {verdict}",
                flush=True,
            )
            passed &= not differing
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
