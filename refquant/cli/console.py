"""What reaches the terminal: results on standard output, the rest on standard error."""

from __future__ import annotations

import codecs
import contextlib
import io
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..iteration import Progress
from ..report.model import Cell, Table, cell_text
from ..report.terminal import printable, strict_json, table_text

BAR_WIDTH = 30
QUIET_SECONDS = 0.3  # work that ends sooner shows no bar
_said: set[str] = set()


def prepare_streams() -> None:
    """Let any file name be printed in any locale."""
    _said.clear()
    codecs.register_error("refquant", _as_given_or_escaped)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="refquant")


def complain(message: str, *, once: bool = False) -> None:
    if not (once and message in _said):
        with contextlib.suppress(OSError):
            print(f"refquant: {printable(message)}", file=sys.stderr)
    _said.add(message)


def publish(as_json: bool, figures: Mapping[str, Any], *parts: Table | str) -> None:
    """Print the figures as one JSON object, or else the parts for people."""
    if as_json:
        print(strict_json(dict(figures)))
        return
    texts = [
        table_text(part) if isinstance(part, Table) else printable(part) for part in parts if part
    ]
    print("\n\n".join(texts))


def facts(rows: Sequence[tuple[str, Cell]], style: str = ".6g") -> Table:
    """Make a table of names and values, without a heading."""
    return Table(["", ""], [[name, cell_text(value, style)] for name, value in rows])


def decibel_text(value: float) -> str:
    text = cell_text(value, ".2f")
    return text if "infinite" in text else f"{text} dB"


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Give a callback that draws a bar on a terminal, and wipe the bar afterwards."""
    start, drawn = time.monotonic(), ""

    def draw(done: float) -> None:
        nonlocal drawn
        filled = int(BAR_WIDTH * done)
        text = f"{label} [{'#' * filled:<{BAR_WIDTH}}] {done:4.0%}"
        if text != drawn and sys.stderr.isatty() and time.monotonic() - start > QUIET_SECONDS:
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
            drawn = text

    try:
        yield draw
    finally:
        if drawn:
            print(f"\r{' ' * len(drawn)}\r", end="", file=sys.stderr, flush=True)


def _as_given_or_escaped(error: Any) -> tuple[str | bytes, int]:
    try:
        return codecs.lookup_error("surrogateescape")(error)
    except UnicodeError:
        return codecs.lookup_error("backslashreplace")(error)
