"""Repairs that have one right answer: repeats, orientation, copies, unlisted hanging nodes."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..._support.arrays import Floats
from ..cells import Cells
from ..geometry import length, measure
from ..topology import components, unpaired

ON_EDGE = 1e-4  # against the edge's length: wide enough for coordinates printed with six digits


def drop_repeats(points: Floats, cells: Cells) -> Cells:
    """Drop a vertex that repeats the next one, as a closing vertex does.

    Two vertices in one place that other cells use too are the ends of a very short edge. They
    both stay, because merging them would change the stabilisation.
    """
    is_private = np.bincount(cells.tails)[cells.tails] == 1
    is_last = np.roll(cells.owner, -1) != cells.owner
    is_last[-1] = True
    is_copy = (points[cells.tails] == points[cells.heads]).all(axis=1) & is_private
    keep = (cells.tails != cells.heads) & ~(is_copy & (is_last | cells.following(is_private)))
    sizes = cells.total(keep.astype(int))
    if (sizes < 3).any():
        raise ValueError(
            f"Cell {np.argmax(sizes < 3)} has fewer than 3 different vertices, and so zero area. "
            "Remove it."
        )
    return Cells(cells.tails[keep], sizes)


def orient(points: Floats, cells: Cells) -> Cells:
    """Reverse the clockwise cells."""
    is_clockwise = (measure(points, cells).areas < 0)[cells.owner]
    position = np.arange(len(cells.tails))
    mirrored = (2 * cells.starts + cells.sizes - 1)[cells.owner] - position
    return Cells(cells.tails[np.where(is_clockwise, mirrored, position)], cells.sizes)


def stitch(points: Floats, cells: Cells) -> Cells:
    """Join cells that touch along a line but do not list the same vertices on it."""
    cells = _weld(points, cells)
    for _ in range(20):  # a node very near an edge's end shows only once the edge is split
        with_nodes = _insert_hanging_nodes(points, cells)
        if len(with_nodes.tails) == len(cells.tails):
            break
        cells = _weld(points, with_nodes)
    return cells


def _weld(points: Floats, cells: Cells) -> Cells:
    """Where two unpaired half-edges coincide, merge their ends into the lower-numbered vertices."""
    loose = unpaired(cells)
    tails, heads = cells.tails[loose], cells.heads[loose]
    start, end = points[tails], points[heads]
    gap, match = KDTree(np.hstack([start, end])).query(np.hstack([end, start]))
    lengths = length(end - start)
    same = (gap <= ON_EDGE * lengths) & (lengths > 0)
    same &= cells.owner[loose] != cells.owner[loose[match]]
    if not same.any():
        return cells
    pairs = np.append(tails[same], heads[same]), np.append(heads[match[same]], tails[match[same]])
    place = components(len(points), *pairs)
    lowest = np.unique(place, return_index=True)[1]
    return drop_repeats(points, Cells(lowest[place][cells.tails], cells.sizes))


def _insert_hanging_nodes(points: Floats, cells: Cells) -> Cells:
    """List each vertex that lies inside an unpaired half-edge in that half-edge's cell."""
    loose = unpaired(cells)
    start, end = points[cells.tails[loose]], points[cells.heads[loose]]
    areas, _, diameters = measure(points, cells)
    reach = np.minimum(ON_EDGE * length(end - start), (areas / diameters)[cells.owner[loose]] / 100)
    segments = shapely.linestrings(np.stack([start, end], axis=1))
    edge, node = shapely.STRtree(shapely.points(start)).query(segments, "dwithin", reach)

    is_other = (cells.owner[loose[edge]] != cells.owner[loose[node]]) & (reach[edge] > 0)
    edge, node = edge[is_other], node[is_other]
    step = (end - start)[edge]
    t = np.einsum("ex,ex->e", start[node] - start[edge], step) / length(step) ** 2
    inside = np.flatnonzero(abs(t - 0.5) < 0.5 - ON_EDGE / 2)
    inside = inside[np.lexsort([t[inside], edge[inside]])]
    edge, node, t = edge[inside], node[inside], t[inside]
    is_new = (np.diff(edge, prepend=-1) > 0) | (np.diff(t, prepend=0) > ON_EDGE / 2)
    after, vertices = loose[edge[is_new]], cells.tails[loose[node[is_new]]]
    sizes = cells.sizes + np.bincount(cells.owner[after], minlength=len(cells))
    return Cells(np.insert(cells.tails, after + 1, vertices), sizes)
