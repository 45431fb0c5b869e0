"""`python3 -m refquant` is the `refquant` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
