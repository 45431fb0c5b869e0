"""Tables as they are pasted from C, Python, NumPy and MATLAB.

static const float t[2] = {1.5f, 2e3f,};      [(1, 2), (3, 4)]
array([[1. 2.]                                x = [1 2; 3 4];
       [3. 4.]], dtype=float32)               (1, 2) on each line
"""

from __future__ import annotations

import re
from itertools import groupby
from typing import Any

from ...errors import FormatError
from ...limits import MAX_JSON_DEPTH

COMMENTS = re.compile(r"/\*(?:[^*]|\*(?!/))*(?:\*/)?|(?://|#|%|```|>>>)[^\n]*")
DECLARATION = re.compile(
    r"\s*(?:[A-Za-z_][\w .:<>*&,]{0,80}(?:\[[\w *]{0,20}\] ?){0,4}\w{0,20} ?="
    r"|[A-Za-z_][\w.]{0,40}(?=\())\s*"
)
CALL = re.compile(r"(?<![\w.])[A-Za-z_][\w.]{0,40}\(")
KEYWORD = re.compile(
    r""",\s*(?:dtype|device|shape|requires_grad)\s*=\s*(?:\([^()]*\)|[\w.'"<>:]+)"""
)
NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)[fFlLuU]{0,3}")
HEX_NUMBER = re.compile(r"0[xX]([0-9A-Fa-f]{1,16})[lLuU]{0,3}")
TOKEN = re.compile(r"[][(){};,\n]|[^][(){};,\s]+")
OPENING, CLOSING = "[({", "])}"
# MATLAB prints a common factor above a matrix, and cuts a wide one into blocks.
FACTOR = re.compile(r"^\s*(1\.0+e[-+][0-9]{1,3}) \*\s*$", re.MULTILINE)
BLOCK = re.compile(r"^\s*Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?\s*$", re.MULTILINE)


def pasted_tables(text: str) -> dict[str, list[list[str]]] | None:
    """Give the rows of each array in source code, by its name. None if the text is no code."""
    if FACTOR.search(text[:1000]) or BLOCK.search(text[:1000]):
        return {"": _printed_by_matlab(text)}
    start = COMMENTS.sub("", text[:10_000]).replace("\u2212", "-")
    opening = _without_declaration(start)[1]
    if not re.match(r"[\[({][\[({\s]*(?:[A-Za-z_][\w.]*\([\[(\s]*)*[-+.0-9]", opening):
        return None
    if re.match(r"\([-+.,0-9]+\)", opening) and "," not in opening.split(")")[0]:
        return None  # how an accountant writes a negative number
    if re.match(r"[\[({]\s*-?\d+,\d+[,;]? +-?\d+,\d+(?:[,;]? +-?\d+,\d+)+\s*[])}]", opening):
        raise FormatError("its commas may be decimal marks. Write points, and commas between.")
    rest, tables = KEYWORD.sub("", COMMENTS.sub("", text.replace("\u2212", "-"))), {}
    while rest.strip(" \t\n;'"):
        name, rest = _without_declaration(rest.lstrip(" \t\n;'"))
        nested, rest = _parse(
            re.sub(r"(?<=[\d,;] )\.\.\.[ \t]*\n(?=\s*[-+.\d])", "", rest) if name else rest
        )
        if name in tables:
            raise FormatError("there are several arrays in it. Keep one.")
        tables[name] = _as_rows(nested)
    return tables


def _without_declaration(text: str) -> tuple[str, str]:
    name = ""
    while found := DECLARATION.match(text):
        names = re.findall(r"[A-Za-z_]\w*", found[0].split("[")[0])
        name, text = name or (names[-1] if "=" in found[0] else ""), text[found.end() :]
    return name, text.lstrip()


def _parse(text: str) -> tuple[list[Any], str]:
    """Read one or more pairs of brackets as nested lists. Give the rest of the text too."""
    stack: list[list[Any]] = [[]]
    after_comma = False
    for found in TOKEN.finditer(text):
        token = found[0]
        if token in OPENING:
            stack.append([])
            if len(stack) > MAX_JSON_DEPTH:
                raise FormatError(f"the brackets are nested more than {MAX_JSON_DEPTH} deep.")
        elif token in CLOSING and len(stack) > 1:
            inner = stack.pop()
            stack[-1].append(inner)
        elif token == ";" or (token == "\n" and not after_comma):
            stack[-1].append(None)  # perhaps the end of a row
        elif len(stack) == 1 and token not in ",\n":
            if not stack[0]:
                raise FormatError(f"{token[:40]!r} stands outside the brackets. Delete it.")
            return stack[0], text[found.start() :]
        elif token not in ",\n" and not CALL.match(text, found.start()):
            stack[-1].append(_plain_number(token))
        after_comma = token == "," or (after_comma and token == "\n")
    if len(stack) > 1:
        raise FormatError("a bracket is opened and never closed. Is the table cut short?")
    return stack[0], ""


def _plain_number(token: str) -> str:
    if token == "...":
        raise FormatError("... stands for numbers that were not printed. Save the whole array.")
    number, in_hex = NUMBER.fullmatch(token), HEX_NUMBER.fullmatch(token)
    if not (number or in_hex):
        raise FormatError(f"{token[:40]!r} is not a finite number. Mend or delete it.", None, token)
    return number[1] if number else str(int(in_hex[1], 16)) if in_hex else ""


def _as_rows(nested: list[Any]) -> list[list[str]]:
    """A flat list is one column. So are lines of unequal length, as where NumPy wraps one."""
    items = [item for item in nested if item is not None]
    if len(items) == 1 and isinstance(items[0], list):
        return _as_rows(items[0])
    if all(isinstance(item, list) for item in items):
        return [_flat(item) for item in items]
    lines = [
        _flat(list(line)) for is_break, line in groupby(nested, lambda x: x is None) if not is_break
    ]
    is_matrix = len(lines) > 1 and len(set(map(len, lines))) == 1
    return lines if is_matrix else [[number] for line in lines for number in line]


def _flat(nested: list[Any]) -> list[str]:
    return [
        n for item in nested if item for n in (_flat(item) if isinstance(item, list) else [item])
    ]


def _printed_by_matlab(text: str) -> list[list[str]]:
    factor = FACTOR.search(text)
    body = FACTOR.sub("", _without_declaration(text)[1])
    blocks = [
        [line.split() for line in block.split("\n") if line.strip()]
        for block in BLOCK.split(body)
        if block.strip()
    ]
    if len(set(map(len, blocks))) != 1:
        raise FormatError("the blocks of columns do not have the same number of rows.")
    rows = [[_plain_number(word) for part in parts for word in part] for parts in zip(*blocks)]
    return [[repr(float(x) * float(factor[1])) for x in row] for row in rows] if factor else rows
