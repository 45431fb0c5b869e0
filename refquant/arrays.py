"""Numbers in the shape of an array, as a .npy file or another library hands them over."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class NumberArray:
    """`values` with the last axis running fastest. `dtype` is NumPy's name for their type."""

    shape: tuple[int, ...]
    values: Sequence[float]
    dtype: str

    def tolist(self) -> Any:
        """Nest the values in lists, as NumPy does."""
        nested: Any = list(self.values)
        for size in self.shape[:0:-1]:
            nested = [nested[start : start + size] for start in range(0, len(nested), size)]
        return nested if self.shape else nested[0]
