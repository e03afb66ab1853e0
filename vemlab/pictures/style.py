"""One look for every figure: large enough for a projector, and safe for colour-blind eyes."""

from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap

# The Okabe–Ito colours. Its blue is kept for Γ0, and in pictures of meshes vermilion means marked.
VERMILION, GREEN, PURPLE, ORANGE, SKY = "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
GREY = "#777777"
COLOURS = (VERMILION, GREEN, PURPLE, ORANGE, SKY, "black")
MARKERS = "os^Dv*"
SIGNED = "PuOr_r"
AMOUNT = ListedColormap(mpl.colormaps["YlGnBu"](np.linspace(0, 0.8, 64)))

STYLE: dict[Any, Any] = {
    "font.size": 12,
    "axes.titlesize": 12,
    "legend.fontsize": 11,
    "axes.prop_cycle": cycler(color=COLOURS),
    "lines.linewidth": 2,
    "figure.figsize": (6.4, 4.4),
    "figure.dpi": 90,
    "figure.constrained_layout.use": True,
}


def use_style() -> None:
    """Give the figures that follow the course's look."""
    import matplotlib.pyplot as plt

    plt.switch_backend(plt.get_backend())  # a notebook's backend sets its own style when it starts
    mpl.rcParams.update(STYLE)


def panels(count: int, height: float = 3.8, relief: bool = False) -> list[Axes]:
    """A new figure with `count` axes in a row; with `relief`, three-dimensional ones."""
    import matplotlib.pyplot as plt

    size = (min(11, max(5.5, 1.35 * height) * count), height)
    figure = plt.figure(figsize=size, layout="constrained")
    projection = "3d" if relief else None
    return [figure.add_subplot(1, count, i + 1, projection=projection) for i in range(count)]


def given_or_new(ax: Axes | None) -> Axes:
    """`ax`, or the axes of a new figure."""
    return panels(1, height=4.4)[0] if ax is None else ax
