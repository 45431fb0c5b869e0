"""Run the tests, doctests included, in a virtual environment of their own.

python3 scripts/run_tests.py [pytest's arguments]
"""

from __future__ import annotations

import subprocess
import sys

from environments import ROOT, environment


def main() -> int:
    python = environment(".venv", ["pytest", "hypothesis"])
    return subprocess.call([python, "-m", "pytest", *sys.argv[1:]], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
