"""Warnings go to standard error."""

import sys


def warn(message, category=None, stacklevel=1):
    print("refquant: warning:", message, file=sys.stderr)
