"""Fuzz one of the parsers in tests/formats/test_fuzz.py, guided by coverage.

python3 -m pip install atheris pytest hypothesis
python3 scripts/fuzz.py jpeg -max_total_time=200
"""

from __future__ import annotations

import sys
import tempfile
from importlib import import_module
from pathlib import Path

import atheris
from environments import ROOT

sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "formats")]


def main() -> None:
    with atheris.instrument_imports(include=["refquant"]):
        parsers = import_module("test_fuzz")
    name = sys.argv[1]
    with tempfile.TemporaryDirectory() as corpus:
        for number, data in enumerate(parsers.PARSERS[name][1]):
            Path(corpus, str(number)).write_bytes(data)
        arguments = [sys.argv[0], corpus, "-timeout=10", *sys.argv[2:]]
        atheris.Setup(arguments, lambda data: parsers.outcome(name, data))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
