"""The table of operations. Vectors, `verify`, `answer` and `check` are all driven from it."""

from . import bitmaps, coding, pixels, scalar, vector

TABLE = bitmaps.ENTRIES + pixels.ENTRIES + scalar.ENTRIES + vector.ENTRIES + coding.ENTRIES
OPERATIONS = {operation.name: operation for operation in TABLE}
