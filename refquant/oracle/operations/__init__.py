"""The table of operations. Vectors, `verify`, `answer` and `check` are all driven from it."""

from . import bitmaps, coding, pixels, scalar, vector

__all__: list[str] = []

TABLE = bitmaps.ENTRIES + pixels.ENTRIES + scalar.ENTRIES + vector.ENTRIES + coding.ENTRIES
OPERATIONS = {operation.name: operation for operation in TABLE}
