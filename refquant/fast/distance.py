"""The two definitions that the engine falls back on, typed for tuples as well as lists."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..textbook import lbg

Point = Sequence[float]

squared_distance: Callable[[Point, Point], float] = lbg.squared_distance  # type: ignore[assignment]
nearest: Callable[[Point, Sequence[Point]], int] = lbg.nearest  # type: ignore[assignment]
