"""The plots and tables that the labs, the commands and `show` have in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .formats.fields import Field
from .report import Plot, Series, Table
from .scalar.quantizer import Quantizer

Point = tuple[float, float]


def field_table(fields: Sequence[Field]) -> Table:
    rows = [[field.offset, field.name, field.value, field.meaning] for field in fields]
    return Table(["offset", "field", "value", "meaning"], rows)


def histogram_series(
    counts: Mapping[float, int], span: Sequence[float] = (), right: bool = False
) -> Series:
    """Make bars, with empty ones at the ends of `span` so that the axis reaches that far."""
    bars = dict(sorted({**dict.fromkeys(span, 0), **counts}.items()))
    return Series("histogram", list(bars), list(bars.values()), kind="bars", right=right)


def histogram_plot(
    title: str,
    x_label: str,
    counts: Mapping[float, int],
    span: Sequence[float] = (),
    unit: str = "pixels",
) -> Plot:
    return Plot(title, x_label, f"count ({unit})", [histogram_series(counts, span)])


def staircase(label: str, quantizer: Quantizer, low: float, high: float) -> Series:
    """Trace Q(x) from `low` to `high`."""
    edges = [
        min([low, *quantizer.thresholds]),
        *quantizer.thresholds,
        max([high, *quantizer.thresholds]),
    ]
    xs = [x for pair in zip(edges, edges[1:]) for x in pair]
    return Series(label, xs, [level for level in quantizer.levels for _ in range(2)])


def voronoi_series(codewords: Sequence[Sequence[float]], low: float, high: float) -> list[Series]:
    """Outline the cell of each two-dimensional codeword within a square, and mark the codewords."""
    xs: list[float] = []
    ys: list[float | None] = []
    for own in codewords:
        cell = [(low, low), (high, low), (high, high), (low, high)]
        for other in codewords:
            cell = _nearer_part(cell, own, other)
        xs += [x for x, _ in cell + cell[:1]] + [low]
        ys += [*(y for _, y in cell + cell[:1]), None]
    marks = Series("codewords", [c[0] for c in codewords], [c[1] for c in codewords], kind="points")
    return [Series("cell borders", xs, ys, kind="outline"), marks]


def _nearer_part(polygon: list[Point], own: Sequence[float], other: Sequence[float]) -> list[Point]:
    """Cut away the part of a convex polygon that is nearer to `other` than to `own`."""

    def lead(point: Point) -> float:
        return sum((x - b) ** 2 - (x - a) ** 2 for x, a, b in zip(point, own, other))

    kept = []
    for start, end in zip(polygon, polygon[1:] + polygon[:1]):
        if lead(start) >= 0:
            kept.append(start)
        if lead(start) * lead(end) < 0:
            share = lead(start) / (lead(start) - lead(end))
            kept.append(
                (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))
            )
    return kept


def correlation_table(pairs: Mapping[str, float | None]) -> Table:
    return Table(["pair", "correlation r"], [[k.replace(",", ", "), r] for k, r in pairs.items()])
