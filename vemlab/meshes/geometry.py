"""Area, barycentre and diameter of every cell."""

from typing import NamedTuple

import numpy as np
import shapely

from .._support.arrays import Complexes, Floats, Mask, frozen
from .cells import Cells


class Geometry(NamedTuple):
    areas: Floats  # negative for a clockwise cell
    barycentres: Floats
    diameters: Floats


def cross(u: Floats, v: Floats) -> Floats:
    """u × v for plane vectors along the last axis."""
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def length(u: Floats) -> Floats:
    """|u| for plane vectors along the last axis."""
    return np.sqrt(u[..., 0] ** 2 + u[..., 1] ** 2)


def as_complex(points: Floats) -> Complexes:
    """x + iy for points along the last axis, without a copy if possible."""
    return np.ascontiguousarray(points, dtype=float).view(complex)[..., 0]


def on_thin_wall(boundary: Floats) -> Mask:
    """Which boundary segments, of shape (n, 2, 2), have another lying back to back with them."""
    steps, middles = boundary[:, 1] - boundary[:, 0], shapely.points(boundary.mean(axis=1))
    reach = 1e-6 * length(steps)
    i, j = shapely.STRtree(shapely.linestrings(boundary)).query(middles, "dwithin", reach)
    return np.isin(np.arange(len(steps)), i[(steps[i] * steps[j]).sum(axis=1) < 0])


def is_level_top(segments: Floats) -> bool:
    """Whether boundary segments, with the water on their left, are level and have it below."""
    steps = segments[:, 1] - segments[:, 0]
    is_level = np.ptp(segments[..., 1]) <= 1e-6 * length(steps).sum()
    return bool(is_level and (steps[:, 0] <= 0).all())


def measure(vertices: Floats, cells: Cells) -> Geometry:
    """|K| by the shoelace formula, the centre of area x_K, and h_K."""
    areas, diameters = np.empty((2, len(cells)))
    barycentres = np.empty((len(cells), 2))
    for group in cells.by_size:
        corners = np.ascontiguousarray(cells.tails[cells.half_edges(group)].T)
        x, y = vertices[:, 0][corners], vertices[:, 1][corners]
        origin = np.array([x[0], y[0]])
        x, y = x - x[0], y - y[0]  # or a tiny cell far from the origin loses its digits
        after = np.arange(1 - len(x), 1)
        x1, y1 = x[after], y[after]
        shoelace = x * y1 - x1 * y
        area = shoelace.sum(axis=0) / 2
        moments = np.array([((x + x1) * shoelace).sum(axis=0), ((y + y1) * shoelace).sum(axis=0)])
        areas[group] = area
        barycentres[group] = (origin + moments / np.where(area == 0, np.inf, 6 * area)).T
        diameters[group] = _diameters(x, y)
    return Geometry(frozen(areas), frozen(barycentres), frozen(diameters))


def _diameters(x: Floats, y: Floats) -> Floats:
    """The largest distance between two vertices; a column of `x` and `y` is a cell."""
    squared = np.zeros(x.shape[1])
    for gap in range(1, len(x)):
        distances = (x[gap:] - x[:-gap]) ** 2 + (y[gap:] - y[:-gap]) ** 2
        squared = np.maximum(squared, distances.max(axis=0))
    return np.sqrt(squared)
