"""Move codewords from where they help least to where they help most.

LBG only slides codewords, so it cannot carry one from a crowded region to a starved one. Here
the codebook breathes [Fritzke]: it grows by splitting some cells, settles, shrinks by merging the
pairs that cost least, and settles again. The result is kept if its error is lower.
"""

from __future__ import annotations

from ..iteration import Progress
from ..seeded import SeededRandom
from .clustering import Clustering, Codeword, members_of
from .splitting import best_cut

GROWN_PASSES = 4
SHRUNK_PASSES = 6
MERGE_WINDOW = 16


def relocate(
    clustering: Clustering, codewords: list[Codeword], rounds: int, progress: Progress
) -> list[Codeword]:
    """Breathe for some rounds, and give the best codewords seen."""
    size = len(codewords)
    rounds = rounds * min(6, max(1, 128 // size)) if size > 1 else 0
    random = SeededRandom(size)
    best, best_merit = codewords, clustering.merit()
    for done in range(rounds):
        progress(done / rounds)
        depth = random.integer(1 + size // 32, min(size, 4 + size // 8))
        grown = clustering.relax(_grow(clustering, best, depth, random), GROWN_PASSES)
        trial = clustering.relax(_shrink(clustering, grown, size), SHRUNK_PASSES)
        if clustering.merit() > best_merit:
            best, best_merit = trial, clustering.merit()
    return best


def _grow(
    clustering: Clustering, codewords: list[Codeword], count: int, random: SeededRandom
) -> list[Codeword]:
    """Split the cells that gain most. Chance has a say, so that no round repeats the last."""
    clustering.assign(codewords)
    cells = members_of(clustering.indices, len(codewords))
    cuts = [best_cut(clustering.points, members) for members in cells]
    ranked = [(-cut.gain * random.uniform(0.4, 1), i, cut) for i, cut in enumerate(cuts) if cut]
    grown, centroid = list(codewords), clustering.points.layout.centroid
    for _, index, cut in sorted(ranked)[:count]:
        grown[index] = centroid(cut.lower)
        grown.append(centroid(cut.upper))
    return grown


def _shrink(clustering: Clustering, codewords: list[Codeword], size: int) -> list[Codeword]:
    """Merge the pairs of cells that cost least, until `size` are left."""
    layout = clustering.points.layout
    cells = list(zip(clustering.totals, codewords))
    while len(cells) > size:
        totals = [total for total, _ in cells]
        # Neighbours have much the same brightness, so only those close in that order are paired.
        order = [
            i for _, i in sorted([(int(sum(map(int, c))), i) for i, (_, c) in enumerate(cells)])
        ]
        pairs = [
            (layout.separation(totals[a], totals[b]) if totals[a] and totals[b] else 0.0, a, b)
            for place, a in enumerate(order)
            for b in order[place + 1 : place + 1 + MERGE_WINDOW]
        ]
        touched: set[int] = set()
        gone: list[int] = []
        for _, a, b in sorted(pairs):
            if len(cells) - len(gone) == size:
                break
            if a not in touched and b not in touched:
                total = totals[a] + totals[b]
                cells[min(a, b)] = (total, layout.centroid(total) if total else cells[a][1])
                touched |= {a, b}
                gone.append(max(a, b))
        for index in sorted(gone)[::-1]:  # filling the gap from the end keeps other indices
            cells[index] = cells[-1]
            cells.pop()
    return [codeword for _, codeword in cells]
