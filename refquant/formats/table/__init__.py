"""Numbers as text: lists, CSV exports and JSON arrays, as people and spreadsheets save them."""

from .columns import Column, decode_column, decode_rows

__all__ = ["Column", "decode_column", "decode_rows"]
