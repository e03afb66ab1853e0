"""Sloshing water, as the marks of a scene."""

from collections.abc import Callable

import numpy as np
import shapely
from matplotlib.ticker import MaxNLocator

from .._support.arrays import Floats, Mask
from ..accuracy.projection import ProjectedMode
from ..meshes.geometry import is_level_top, length
from ..numerics.solve import Solution
from ..tanks.domain import Domain
from .fields import sample_mode
from .scene import Mark, Panel, field, mark, panel, strokes

Mode = Callable[[Floats], tuple[Floats, Floats]]  # at some points: w, and ∇w / λ


def computed(solution: Solution, mode: int) -> Mode:
    """Π_h w_h, at any points of the tank."""
    w, sign = ProjectedMode(solution, mode), _sign(solution, mode)

    def evaluate(points: Floats) -> tuple[Floats, Floats]:
        where = points[:, None], w.tree.nearest(shapely.points(points))
        return sign * w.values_in(*where)[:, 0], sign * w.gradients_in(*where)[:, 0] / w.eigenvalue

    return evaluate


def is_water(tank: Domain) -> bool:
    """Whether Γ0 is level, with the water just below it."""
    return is_level_top(tank._water.on_sides(tank.gamma0))


def water(tank: Domain, mode: Mode, stretch: float = 1) -> list[Mark]:
    """The surface rises by a multiple of w, and the specks travel by that multiple of ∇w / λ."""
    sides, n = tank.sides, len(tank.corners)
    is_free = np.isin(range(len(sides)), tank.gamma0)
    t = np.linspace(1e-6, 1 - 1e-6, 81)[:, None]  # short of the ends, where a thin wall may be
    outline = sides[:, :1] + t * (sides[:, 1:] - sides[:, :1])
    rise = np.zeros((*outline.shape[:2], 1))
    if is_water(tank):
        rise[is_free] = mode(outline[is_free].reshape(-1, 2))[0].reshape(-1, len(t), 1)
    specks = _specks(tank, stretch)
    travel, (width, height) = mode(specks)[1], np.ptp(tank.corners, axis=0)
    # The theory is for small waves: a larger one would throw specks through the walls.
    reach = length(travel * (1, stretch)) / max(width, height * stretch)
    far = np.quantile(reach, 0.98)
    specks, travel = specks[reach <= 1.2 * far], travel[reach <= 1.2 * far]  # not at a wall's tip
    amplitude = 1 / max(far / 0.045, abs(rise).max() / (0.2 * height))
    rise, travel = amplitude * rise, amplitude * travel

    first, last = _upwards(sides, is_free, n)
    lift = rise * (first[:, None] + t * (last - first)[:, None])
    ends, brim = sides[is_free], 1.3 * abs(rise).max()
    rims = [
        strokes(ends[beside, end], ends[beside, end] + brim * up[is_free][beside])
        for end, up in enumerate((first, last))
        for beside in [~np.roll(is_free[:n], 1 - 2 * end)[np.flatnonzero(is_free) % n]]
    ]
    wet = np.flatnonzero(is_free[:n, None] | (np.arange(len(t)) % 80 == 0))
    gap = (0, 0), (0, 1), (0, 0)
    wave = np.pad(outline[is_free], gap, constant_values=np.nan)
    return [
        mark("fill", outline.reshape(-1, 2)[wet], "water", by=lift.reshape(-1, 2)[wet]),
        *(mark("fill", hole, "paper") for hole in tank.holes),
        mark("dashed", strokes(ends[:, 0], ends[:, 1]), "faint", 1),
        mark("line", strokes(specks - travel, specks + travel), "speck", 1),
        mark("dot", specks, "ink", 1.8, by=travel),
        mark("line", wave, "gamma0", 4.5, by=np.pad(lift[is_free], gap).reshape(-1, 2)),
        mark("line", np.vstack([strokes(*sides[~is_free].swapaxes(0, 1)), *rims]), "ink", 3),
    ]


def tank_panels(tank: Domain, solution: Solution, mode: int) -> tuple[Panel, Panel]:
    """The water with its corners, side numbers and a ruler; and the mode in colours."""
    low, high = tank.corners.min(axis=0), tank.corners.max(axis=0)
    aspect = np.divide(*(high - low))
    stretch = float(f"{aspect / np.clip(aspect, 0.5, 4):.1g}")  # so that a canal is not a line
    unit = ((high - low) * (1, stretch)).max() / (1, stretch)  # the picture's size, in x and in y
    rulers = zip(low, high, (high - low) / unit, strict=True)
    xs, ys = (_ticks(start, end, 1 + round(6 * share)) for start, end, share in rulers)
    (left, bottom), (right, top) = low - 0.08 * unit, high + 0.07 * unit

    sides, w = tank.sides, computed(solution, mode)
    middles, n = sides.mean(axis=1), len(tank.corners)
    inwards = (sides[:, 1] - sides[:, 0])[:, ::-1] * (-stretch, 1)
    inwards /= np.maximum(length(inwards), 1e-300)[:, None]
    inwards *= 0.03 * unit * (1 if shapely.LinearRing(tank.corners).is_ccw else -1)
    marks = [
        mark("text", [(x, bottom) for x in xs], "faint", texts=[f"{x:.9g} m" for x in xs]),
        mark("text", [(left, y) for y in ys], "faint", texts=[f"{y:.9g} m" for y in ys]),
        *water(tank, w, stretch),
        mark("text", middles + inwards, "green", texts=list(map(str, range(len(sides))))),
        mark("plus", middles[:n], "green", 5),
        mark("dot", tank.corners, "marked", 6.5),
    ]
    box = left - 0.04 * unit[0], bottom - 0.02 * unit[1], right, top
    grid = [np.diff(_ticks(0, size, 50))[0] for size in unit]
    note = f" (heights drawn × {stretch:g})" if stretch != 1 else ""

    points, small, values = sample_mode(solution, mode, 3)
    colours = field(points, small, _sign(solution, mode) * values / abs(values).max())
    outline = mark("line", strokes(sides[:, 0], sides[:, 1]), "black")
    return (
        panel(note, box, marks, stretch=stretch, grow=2, grid=grid, pluses=middles[:n].tolist()),
        panel("", (*low, *high), [colours, outline], stretch=stretch),
    )


def _ticks(low: float, high: float, most: int) -> list[float]:
    ticks = MaxNLocator(most, steps=[1, 2, 5]).tick_values(low, high)
    return [t + 0.0 for t in ticks if abs(t - (low + high) / 2) <= 0.51 * (high - low)]


def _sign(solution: Solution, mode: int) -> float:
    """±1 to make w_h positive at the left of Γ0, so it does not turn over as a tank is redrawn."""
    mesh, w_h = solution.mesh, solution.eigenpair(mode)[1]
    surface = np.unique(mesh.gamma0_edges)
    return np.copysign(1, w_h[surface[mesh.vertices[surface, 0].argmin()]])


def _upwards(sides: Floats, is_free: Mask, n: int) -> Floats:
    """Where each end of each side goes as it rises by 1: along its wall, if that is steep."""
    dx, dy = (sides[:n, 1] - sides[:n, 0]).T
    is_steep = ~is_free[:n] & (4 * abs(dy) > abs(dx))
    slant = np.divide(dx, dy, out=np.zeros(n), where=is_steep)
    up = np.tile([0.0, 1.0], (2, len(sides), 1))
    up[:, :n, 0] = np.roll(slant, 1), np.roll(slant, -1)
    return up


def _specks(tank: Domain, stretch: float) -> Floats:
    """About 300 points of the water, in rows that are closer near the top."""
    (x0, y0), (x1, y1) = tank.corners.min(axis=0), tank.corners.max(axis=0)
    rows = int(np.clip(np.sqrt(300 * stretch * (y1 - y0) / (x1 - x0)), 2, 30))
    across = min(36, 2 * round(150 / rows))
    x = x0 + (x1 - x0) * (np.arange(across) + 0.5) / across
    y = y1 - (y1 - y0) * ((np.arange(rows) + 0.6) / rows) ** 1.3
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    shape = shapely.Polygon(tank.corners, [hole for hole in tank.holes if len(hole) > 2])
    inside = points[shapely.contains_xy(shape, *points.T)]
    return inside if len(inside) else tank.corners
