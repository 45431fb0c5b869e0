"""From bytes to text and JSON, in whatever encoding a program saved them."""

from __future__ import annotations

import codecs
import json
import re
from typing import Any

from ..errors import FormatError
from ..inputs import expect
from ..limits import MAX_JSON_DEPTH

BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
JSON_TOKENS = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[][{}]', re.DOTALL)
CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0e-\x1f]")


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """Decode by the byte order mark, else as UTF-16, UTF-8 or Windows-1252, whichever fits.

    Digits are the same in all legacy code pages, so a wrong guess can only garble a name.
    """
    encoding = encoding if encoding is None else expect(encoding, str, "the encoding")
    try:
        text = data.decode(encoding or _marked_encoding(data) or "utf-8")
    except LookupError:
        raise FormatError(f"there is no text encoding called {encoding!r}.") from None
    except UnicodeDecodeError as error:
        if encoding or error.encoding != "utf-8":
            message = f"byte {error.start:,} is not valid {error.encoding}. Try another --encoding."
            raise FormatError(message, error.start) from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")  # DOS ends a file with Ctrl-Z
    if CONTROL_CHARACTERS.search(text):
        raise FormatError(
            f"this is no format that refquant knows: it starts with {data[:8]!r}. "
            "It reads BMP, PNG, JPEG, TIFF, PBM, PGM, PPM, WAV, .npy and numbers as text.",
            0,
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def parse_json(text: str) -> Any:
    """Parse JSON, having first checked that its nesting cannot exhaust the stack."""
    depth = 0
    for token in JSON_TOKENS.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token.group(), 0)
        if depth > MAX_JSON_DEPTH:
            raise FormatError(f"the JSON is nested more than {MAX_JSON_DEPTH} deep.", token.start())
    try:
        return json.loads(text)
    except ValueError as error:
        raise FormatError(f"this is not valid JSON: {error}.") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows by the zero byte that goes with each digit.
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > max(4 * min(even, odd), len(data[:4096]) // 8):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
