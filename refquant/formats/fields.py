"""Header fields, described for people."""

from __future__ import annotations

from dataclasses import dataclass

__all__ = ["Field"]


@dataclass(frozen=True)
class Field:
    """One field of a header: where it starts, its name in the standard, its value, its meaning."""

    offset: int
    name: str
    value: int | str
    meaning: str
