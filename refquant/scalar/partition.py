"""The best cells for data, by dynamic programming [Bruce].

The cells of an optimal quantizer are runs of the sorted values. The best way to put the first j
values into k cells ends in some last run i..j, and before it stands the best way to put the first
i values into k - 1 cells. So a table of best(k, j) can be filled row by row.
"""

from __future__ import annotations

from collections.abc import Callable

from ..arith import divide_rounded
from ..iteration import Progress
from .samples import Samples

Cost = Callable[[int, int], float]


def run_cost(samples: Samples, integer_levels: bool) -> Cost:
    """Make the function that gives the squared error of values[start:end] about their level."""
    masses, firsts, seconds, one = samples.running_sums()

    def about_mean(start: int, end: int) -> float:
        mass, first = masses[end] - masses[start], firsts[end] - firsts[start]
        return (mass * (seconds[end] - seconds[start]) - first * first) / mass

    def about_rounded_mean(start: int, end: int) -> float:
        mass, first = masses[end] - masses[start], firsts[end] - firsts[start]
        level = one * divide_rounded(first, mass * one)
        return seconds[end] - seconds[start] - level * (2 * first - level * mass)

    return about_rounded_mean if integer_levels else about_mean


def best_cuts(cost: Cost, count: int, cells: int, progress: Progress | None = None) -> list[int]:
    """Find edges as good as those of `textbook.partition`, in cells x count x log(count) steps."""
    spare = count - cells  # k cells hold from k to k + spare values, or later cells would starve
    errors = [0.0] + [cost(0, end) for end in range(1, spare + 2)]
    last_starts = [[0] * (count + 1)]
    for k in range(2, cells + 1):
        first_end = count if k == cells else k
        errors, starts = _add_a_cell(cost, errors, last_starts[-1], k, first_end, k + spare)
        last_starts.append(starts)
        if progress:
            progress(k / cells)
    edges = [count]
    for starts in last_starts[::-1]:
        edges.append(starts[edges[-1]])
    return edges[::-1]


def _add_a_cell(
    cost: Cost, errors: list[float], earlier: list[int], k: int, first_end: int, last_end: int
) -> tuple[list[float], list[int]]:
    """Fill one row of the table: for each end, the least error and where its last run starts.

    That start never moves left as the end moves right, nor when a cell is added. So solving the
    middle end first halves the search for the ends on either side of it.
    """
    new_errors, starts = [0.0] * (last_end + 1), [0] * len(earlier)
    waiting = [(first_end, last_end, k - 1, last_end - 1)]
    while waiting:
        low_end, high_end, low_start, high_start = waiting.pop()
        end = (low_end + high_end) // 2
        last = min(high_start, end - 1)
        first = min(max(low_start, earlier[end]), last)
        totals = [errors[start] + cost(start, end) for start in range(first, last + 1)]
        new_errors[end] = min(totals)
        starts[end] = best = first + totals.index(new_errors[end])
        if low_end < end:
            waiting.append((low_end, end - 1, low_start, best))
        if end < high_end:
            waiting.append((end + 1, high_end, best, high_start))
    return new_errors, starts
