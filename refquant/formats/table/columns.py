"""Find the numbers among rows of cells. What is ambiguous is an error that names the remedy."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from ...arrays import NumberArray
from ...errors import FormatError, warn
from ...inputs import check_choice
from ...limits import MAX_SAMPLES, check_samples, check_text_size
from .. import npy
from ..text import decode_text
from .cells import DELIMITERS, LINES_TO_JUDGE_BY, Row, json_array, json_rows, text_rows
from .numerals import DECIMAL_MARKS, ambiguous_comma, evident_mark, is_numeral, parse_numeral, tidy

# Such a cell is a missing or mistyped value, and must not pass for a heading.
DAMAGED_VALUE = re.compile(
    r"(?i)|[+-]?(nan|inf|infinity)|n/?a|null|none|-+|\?|#[A-Z/0]+[!?]?"
    r"|[(+-]?[.,]?[0-9][0-9.,]{0,40}\S?[0-9]{0,40}|(about|approx\.?|ca\.?|[<>~$€£]) ?-?[0-9.,]+"
)
SUMMARY_LABEL = re.compile(r"(?i)((grand |sub)?totals?|sum|mean|average):?")


@dataclass(frozen=True)
class Column:
    """The numbers that were read, and the heading above them if there was one."""

    name: str | None
    values: list[float]


@dataclass(frozen=True)
class Table:
    names: list[str]
    rows: list[Row]
    numeric: list[int]  # the columns that hold numbers
    mark: str | None
    is_json: bool


def decode_column(
    data: bytes,
    *,
    column: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    max_samples: int = MAX_SAMPLES,
) -> Column:
    """Read one list of numbers: a column, a single row, a JSON array or a .npy file.

    `column` is a heading, a number counted from 1, or "all". `decimal` is "point" or "comma".
    `delimiter` is "comma", "semicolon", "tab", "bar", "space" or "none". Each is needed only
    where the text leaves a doubt, and the error then says so.

    >>> decode_column(b"site;level\\nnorth;1,5\\nsouth;-2\\n")
    Column(name='level', values=[1.5, -2])
    """
    if bytes(data[:6]) == npy.MAGIC:
        return _array_column(npy.decode_npy(bytes(data), max_samples=max_samples), column)
    table = _read_table(data, column, decimal, delimiter, encoding, max_samples)
    is_one_row = len(table.rows) == 1 and len(table.names) < len(table.rows[0].cells)
    if (column is None and is_one_row) or (column == "all" and "all" not in table.names):
        return Column(None, [number for row in _all_numbers(table, max_samples) for number in row])
    place = _choose_column(table, column)
    cells = [(row.line, row.cells[place] if place < len(row.cells) else "") for row in table.rows]
    _check_row_lengths(table)
    name = table.names[place] if place < len(table.names) else None
    return Column(name, _numbers(cells, table))


def decode_rows(
    data: bytes,
    *,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    max_samples: int = MAX_SAMPLES,
) -> list[list[float]]:
    """Read rows of equally many numbers, such as a codebook. Columns of labels are left out.

    >>> decode_rows(b"name,r,g,b\\nsky,90,160,255\\nink,0,0,0\\n")
    [[90, 160, 255], [0, 0, 0]]
    """
    if bytes(data[:6]) == npy.MAGIC:
        return _array_rows(npy.decode_npy(bytes(data), max_samples=max_samples))
    table = _read_table(data, "all", decimal, delimiter, encoding, max_samples)
    rows = _all_numbers(table, max_samples)
    for row, numbers in zip(table.rows, rows):
        if len(numbers) != len(rows[0]):
            raise FormatError(
                f"line {row.line:,} has {len(numbers)} numbers, but the first has {len(rows[0])}."
            )
    return rows


def _array_rows(found: NumberArray) -> list[list[float]]:
    """Give the vectors along an array's last axis. A flat array is one column."""
    width = found.shape[-1] if len(found.shape) > 1 else 1
    return [list(found.values[at : at + width]) for at in range(0, len(found.values), width)]


def _array_column(found: NumberArray, column: str | int | None) -> Column:
    if column in (None, "all"):
        return Column(None, list(found.values))
    width = found.shape[-1] if len(found.shape) > 1 else 1
    if str(column) not in map(str, range(1, width + 1)):
        raise FormatError(f"there is no column {column!r}. The array's are 1 to {width:,}.")
    return Column(None, list(found.values[int(column or 1) - 1 :: width]))


def _read_table(
    data: bytes,
    column: str | int | None,
    decimal: str | None,
    delimiter: str | None,
    encoding: str | None,
    max_samples: int,
) -> Table:
    check_choice(decimal, "the decimal mark", [None, *DECIMAL_MARKS])
    check_choice(delimiter, "the delimiter", [None, *DELIMITERS])
    check_text_size(len(data))
    text = decode_text(bytes(data), encoding)
    mark = DECIMAL_MARKS.get(decimal or "")
    array = json_array(text)
    if array:
        rows = json_rows(array)
        names = rows.pop(0).cells if rows and rows[0].line == 0 else []
        numeric, mark = _numeric_columns(rows), "."
    else:
        if text.count("\n") > max_samples + LINES_TO_JUDGE_BY:
            check_samples(text.count("\n") - LINES_TO_JUDGE_BY, max_samples)
        rows, comment = text_rows(text, DELIMITERS.get(delimiter or ""), mark, column is not None)
        numeric = _numeric_columns(rows)
        names, rows = _split_off_heading(rows, numeric, column)
        names = names or (comment if len(comment) == len(rows[0].cells) > 1 else [])
    check_samples(len(rows), max_samples)
    if any(SUMMARY_LABEL.fullmatch(cell) for cell in rows[-1].cells[:2]):
        raise FormatError(
            f"line {rows[-1].line:,} is a summary of the others, not a sample. "
            "Delete it, or put # in front of it."
        )
    return Table(names, rows, numeric, mark, bool(array))


def _numeric_columns(rows: list[Row]) -> list[int]:
    """Find the columns in which numbers are not outnumbered by words, below any heading."""
    sample = rows[len(rows) // 2 :][:LINES_TO_JUDGE_BY]
    votes: Counter[int] = Counter()
    found = set()
    for row in sample:
        for place, cell in enumerate(row.cells):
            if is_numeral(cell):
                found.add(place)
                votes[place] += 1
            elif not DAMAGED_VALUE.fullmatch(cell):
                votes[place] -= 1
    numeric = sorted(place for place in found if votes[place] >= 0)
    numeric = numeric or sorted({p for r in rows for p, c in enumerate(r.cells) if is_numeral(c)})
    if not numeric:
        example = f": line {rows[-1].line:,} is {rows[-1].cells[:4]}"[:80] if rows else ""
        raise FormatError(f"there are no numbers in it{example}.")
    return numeric


def _split_off_heading(
    rows: list[Row], numeric: list[int], column: str | int | None
) -> tuple[list[str], list[Row]]:
    """Separate the column names from the data. Lines above the names are a title."""

    def cells_of(row: Row) -> list[str]:
        return [row.cells[place] if place < len(row.cells) else "" for place in numeric]

    def is_heading(row: Row) -> bool:
        if isinstance(column, str) and not column.isdigit() and tidy(column) in row.cells:
            return True
        return not all(is_numeral(cell) or DAMAGED_VALUE.fullmatch(cell) for cell in cells_of(row))

    first_number = next(i for i, row in enumerate(rows) if any(map(is_numeral, cells_of(row))))
    # A heading may hold numbers too, such as years, if it is the first row that has any.
    mixed = is_heading(rows[first_number]) and not any(
        map(is_numeral, rows[first_number].cells[:1])
    )
    candidates = rows[: first_number + (mixed and first_number + 1 < len(rows))]
    headings = [place for place, row in enumerate(candidates) if is_heading(row)]
    if not headings:  # a title in the first column alone still is no data
        titles = [row for row in candidates if len(row.cells) == 1 and numeric != [0]]
        return [], _without_title(rows, len(titles))
    below = _without_title(rows, headings[-1])
    if mixed and any(map(is_numeral, below[0].cells)):
        warn(f"line {below[0].line:,} is taken as the heading: {', '.join(below[0].cells)[:80]}")
    return below[0].cells, below[1:]


def _without_title(rows: list[Row], count: int) -> list[Row]:
    if count:
        warn(f"the text above line {rows[count].line:,} is taken as a title.")
    return rows[count:]


def _choose_column(table: Table, column: str | int | None) -> int:
    def listed(places: list[int]) -> str:
        names = table.names + [""] * (max(places) + 1)
        return ", ".join(f"{p + 1} ({names[p]})" if names[p] else str(p + 1) for p in places[:20])

    if column is None:
        if len(table.numeric) > 1:
            raise FormatError(
                f"several columns hold numbers: {listed(table.numeric)}. Choose one with --column "
                "NAME or --column NUMBER, or take them together with --column all."
            )
        return table.numeric[0]
    wanted = tidy(str(column))
    width = max(len(row.cells) for row in table.rows)
    for spelling in (str, str.casefold):
        places = [p for p, name in enumerate(table.names) if spelling(name) == spelling(wanted)]
        if len(places) > 1:
            raise FormatError(f"columns {listed(places)} share a name. Give --column NUMBER.")
        if places and not isinstance(column, int):
            return places[0]
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted[:20]) <= width:
        return int(wanted) - 1
    raise FormatError(
        f"there is no column {column!r}. Those with numbers are {listed(table.numeric)}. "
        "If a name looks garbled, give --encoding."
    )


def _check_row_lengths(table: Table) -> None:
    """A row with more or fewer cells than the others may have its values in the wrong columns."""
    usual = Counter(len(row.cells) for row in table.rows).most_common(1)[0][0]
    # Spaces cannot mark an empty cell, so there a short row has lost one that may be anywhere.
    marks_empty_cells = not all(all(row.cells) for row in table.rows)
    for row in table.rows:
        is_short = len(row.cells) < usual and not marks_empty_cells
        if is_short or any(row.cells[max(usual, len(table.names)) :]):
            raise FormatError(
                f"line {row.line:,} has {len(row.cells)} cells where the others have {usual}. "
                "Mend it, or give --delimiter, or --column all."
            )


def _all_numbers(table: Table, max_samples: int) -> list[list[float]]:
    """Read every cell but those in columns of labels, and the empty ones that end a row."""
    labels = set() if len(table.rows) == 1 else set(range(table.numeric[-1])) - set(table.numeric)
    rows = []
    for row in table.rows:
        end = max((place + 1 for place, cell in enumerate(row.cells) if cell), default=0)
        kept = [
            (row.line, cell)
            for place, cell in enumerate(row.cells[:end])
            if is_numeral(cell)
            or (place not in labels and (place <= table.numeric[-1] or len(table.rows) == 1))
        ]
        rows.append(kept)
    check_samples(sum(map(len, rows)), max_samples)
    numbers = iter(_numbers([cell for row in rows for cell in row], table))
    return [[next(numbers) for _ in row] for row in rows]


def _numbers(cells: list[tuple[int, str]], table: Table) -> list[float]:
    mark = table.mark or evident_mark(cell for _, cell in cells)
    mark = mark or evident_mark(cell for row in table.rows for cell in row.cells)
    numbers = []
    for line, cell in cells:
        if mark is None and "," in cell and is_numeral(cell):
            raise ambiguous_comma(cell, line)
        number = parse_numeral(cell, mark or ".")
        if number is None:
            raise _not_a_number(cell, line, mark, table.is_json)
        numbers.append(number)
    return numbers


def _not_a_number(cell: str, line: int, mark: str | None, is_json: bool) -> FormatError:
    found = f"{cell[:40]!r} is not a finite number" if cell else "a value is missing"
    if parse_numeral(cell, "." if mark == "," else ",") is not None:
        found = f"{cell} does not have {mark!r} as its decimal mark"
    if is_json:
        return FormatError(f"item {line:,}: {found}. Mend or delete it.", None, cell)
    remedy = "Mend or delete the line, or put # in front of it."
    return FormatError(f"line {line:,}: {found}. {remedy}", None, cell)
