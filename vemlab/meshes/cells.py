"""Polygons of different sizes, stored in one flat array so that NumPy can work on all at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._support.arrays import Ints, frozen, ranges


@dataclass(frozen=True, eq=False, repr=False)
class Cells(Sequence[Ints]):
    """A sequence of cells, each an array of vertex numbers.

    A position in `tails` names a *half-edge*: an edge as one cell sees it, running from that
    vertex, its *tail*, to the cell's next, its *head*. An inner edge has two half-edges, a boundary
    edge one. Below, half-edge 2 runs from vertex 2 to 0 in the triangle, and half-edge 3 from 0 to
    2 in the quadrilateral. A loop over the edges of all cells becomes one array operation.

    >>> cells = Cells(tails=np.array([0, 1, 2, 0, 2, 3, 4]), sizes=np.array([3, 4]))
    >>> cells[1], cells.heads
    (array([0, 2, 3, 4]), array([1, 2, 0, 2, 3, 4, 0]))
    """

    tails: Ints
    sizes: Ints

    def __post_init__(self) -> None:
        frozen(self.tails)
        frozen(self.sizes)

    @classmethod
    def from_rows(cls, rows: Ints) -> "Cells":
        """Cells of one size, from a matrix with a row for each."""
        return cls(rows.astype(np.intp).ravel(), np.full(len(rows), rows.shape[1]))

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[cell] for cell in range(len(self))[index]]
        start = self.starts[index]
        return self.tails[start : start + self.sizes[index]]

    def __repr__(self) -> str:
        shown = ", ".join(str(cell.tolist()) for cell in self[:6])
        return f"[{shown}, ... {len(self):,} cells in all]" if len(self) > 6 else f"[{shown}]"

    @cached_property
    def starts(self) -> Ints:
        """The first half-edge of each cell."""
        return frozen(np.cumsum(self.sizes) - self.sizes)

    @cached_property
    def owner(self) -> Ints:
        """The cell of each half-edge."""
        return frozen(np.repeat(np.arange(len(self)), self.sizes))

    @cached_property
    def heads(self) -> Ints:
        """The vertex at which each half-edge ends."""
        return frozen(self.following(self.tails))

    @cached_property
    def by_size(self) -> list[Ints]:
        """The cell numbers, in one group for each number of vertices."""
        present = np.flatnonzero(np.bincount(self.sizes))
        return [frozen(np.flatnonzero(self.sizes == size)) for size in present]

    def half_edges(self, group: Ints) -> Ints:
        """The half-edges of a group of cells of one size, a row for each cell."""
        return self.starts[group, None] + np.arange(self.sizes[group[0]])

    def following(self, values: np.ndarray) -> np.ndarray:
        """For each half-edge, the value of the next one in its cell."""
        shifted = np.roll(values, -1, axis=0)
        shifted[self.starts + self.sizes - 1] = values[self.starts]
        return shifted

    def preceding(self, values: np.ndarray) -> np.ndarray:
        """For each half-edge, the value of the previous one in its cell."""
        shifted = np.roll(values, 1, axis=0)
        shifted[self.starts] = values[self.starts + self.sizes - 1]
        return shifted

    def walk(self, first: Ints, count: Ints) -> Ints:
        """From each half-edge in `first`, that many half-edges round its cell, all in one array."""
        cell = np.repeat(self.owner[first], count)
        start = self.starts[cell]
        return start + (ranges(first, count) - start) % self.sizes[cell]

    def total(self, values: np.ndarray) -> np.ndarray:
        """For each cell, the sum of the values of its half-edges."""
        return np.add.reduceat(values, self.starts)

    def select(self, numbers: Ints) -> tuple["Cells", Ints]:
        """The cells with these numbers, and where their half-edges are in `self`."""
        half_edges = ranges(self.starts[numbers], self.sizes[numbers])
        return Cells(self.tails[half_edges], self.sizes[numbers]), half_edges
