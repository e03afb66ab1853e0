"""Which half-edges are *twins*: the two sides of one edge, which run in opposite directions.

Two triangles share the edge from vertex 2 to 0, as their half-edges 2 and 3:

>>> connect(Cells.from_rows(np.array([[0, 1, 2], [0, 2, 3]]))).twin
array([0, 1, 3, 2, 4, 5])

So with a value for each half-edge, `values[twin]` is what the cell across the edge has.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .._support.arrays import Ints, frozen
from .cells import Cells


class Topology(NamedTuple):
    twin: Ints  # of each half-edge: the neighbour's half-edge, or itself on the boundary
    edge: Ints  # of each half-edge: the number of its edge
    first: Ints  # of each edge: the lower-numbered of its half-edges


def connect(cells: Cells) -> Topology:
    """Pair the half-edges that join the same two vertices, and number the edges."""
    low, high = np.minimum(cells.tails, cells.heads), np.maximum(cells.tails, cells.heads)
    keys = low.astype(np.int64) * (high.max() + 1) + high
    order = np.argsort(keys, kind="stable")  # the quicker sort for keys that are partly in order
    keys = keys[order]
    pairs = np.flatnonzero(keys[1:] == keys[:-1])
    left, right = order[pairs], order[pairs + 1]

    twin = np.arange(len(keys))
    twin[left], twin[right] = right, left
    first = np.flatnonzero(twin >= np.arange(len(keys)))
    edge = np.empty_like(twin)
    edge[first] = edge[twin[first]] = np.arange(len(first))
    return Topology(frozen(twin), frozen(edge), frozen(first))


def unpaired(cells: Cells) -> Ints:
    """The half-edges without a twin. In a valid mesh they make up the boundary."""
    twin = connect(cells).twin
    return np.flatnonzero(twin == np.arange(len(twin)))


def components(n: int, one: Ints, other: Ints) -> Ints:
    """For each of n things, the number of its group, once each of `one` is tied to its `other`."""
    links = coo_array((np.ones(len(one)), (one, other)), shape=(n, n))
    return connected_components(links, directed=False)[1].astype(np.intp)
