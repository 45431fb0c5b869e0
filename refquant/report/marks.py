"""The SVG for a series: its line, markers or bars, and its key in the legend."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

Point = tuple[float, float]

INK = "#222"
BACKDROP = "#b9c0c8"
# Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Shapes and
# dashes differ too, for print in grey.
COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"]
MARKERS = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3-3h6v6h-6z",
    "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
    "m-4-3h8l-4 7z",
]
DASHES = ["none", "7 3", "2 2", "9 3 2 3", "4 4"]


@dataclass(frozen=True)
class Pen:
    """Draws one kind of series, in the style with this `number`; None is the grey of a backdrop."""

    kind: str
    number: int | None

    @property
    def color(self) -> str:
        return BACKDROP if self.number is None else COLORS[self.number % len(COLORS)]

    def draw(self, points: Sequence[Point], bar_width: float = 8, floor: float = 0) -> str:
        if self.kind == "bars":
            width = bar_width * 0.85 if bar_width > 6 else max(bar_width + 0.3, 0.8)
            path = "".join(
                f"M{x - width / 2:.1f} {floor}V{y:.1f}h{width:.1f}V{floor}z" for x, y in points
            )
            return f'<path d="{path}" fill="{self.color}"/>'
        if self.kind == "area":
            top = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
            return f'<path d="M{points[0][0]:.1f} {floor}L{top}V{floor}z" fill="{self.color}"/>'
        if self.kind == "cloud":
            path = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in points)
            color = "#8a939c" if self.number is None else self.color
            return f'<path d="{path}" stroke="{color}" stroke-width="2" stroke-linecap="round"/>'
        if self.kind == "outline" and len(points) == 1:
            return Pen("cloud", self.number).draw(points)
        has_markers = self.kind in ("marked", "points") or len(points) == 1
        line = "" if self.kind == "points" else self._line(points)
        return line + (self._markers(points) if has_markers else "")

    def key(self, x: float, y: float) -> str:
        """Draw a sample 24 pixels wide, for the legend."""
        if self.kind == "bars":
            return self.draw([(x + 12, y - 5)], 16, y + 5)
        if self.kind == "area":
            return self.draw([(x + 4, y - 5), (x + 20, y - 5)], floor=y + 5)
        if self.kind == "cloud":
            return self.draw([(x + 6, y + 2), (x + 12, y - 2), (x + 17, y + 1)])
        line = "" if self.kind == "points" else self._line([(x, y), (x + 24, y)])
        return line + (self._markers([(x + 12, y)]) if self.kind in ("marked", "points") else "")

    def _line(self, points: Sequence[Point]) -> str:
        dashes = {"dashed": "5 4", "line": DASHES[(self.number or 0) % len(DASHES)]}
        path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        return (
            f'<path d="M{path}" fill="none" stroke="{self.color}" stroke-linejoin="round" '
            f'stroke-width="{1.2 if self.kind == "outline" else 1.8}" '
            f'stroke-dasharray="{dashes.get(self.kind, "none")}"/>'
        )

    def _markers(self, points: Sequence[Point]) -> str:
        shape = MARKERS[(self.number or 0) % len(MARKERS)]
        path = "".join(f"M{x:.1f} {y:.1f}{shape}" for x, y in points)
        return f'<path d="{path}" fill="{self.color}"/>'


def infinity_mark(point: Point, color: str, *, upwards: bool) -> str:
    """Draw an open arrowhead, for a value that lies off the scale."""
    shape = "m-5 4h10l-5-9z" if upwards else "m-5-4h10l-5 9z"
    path = f"M{point[0]:.1f} {point[1]:.1f}{shape}"
    return f'<path d="{path}" fill="none" stroke="{color}" stroke-width="1.5"/>'
