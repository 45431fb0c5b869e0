"""refquant answer"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from ..oracle.protocol import answer_line

EXAMPLE = """  echo '{"operation": "entropy", "arguments": {"values": [0, 1]}}' | refquant answer"""


def configure(parser: ArgumentParser) -> None:
    """It takes no arguments."""


def run(args: Namespace) -> int:
    for line in sys.stdin.buffer if sys.stdin else ():
        if line.strip():
            print(answer_line(line.decode("utf-8-sig", "replace")), flush=True)
    return 0
