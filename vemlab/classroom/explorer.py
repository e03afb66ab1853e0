"""The mechanism behind every explorer: controls that redraw one picture in place.

An explorer is shown as a single bundle of the live widget, a PNG and a fixed text. A reader
without a kernel gets the PNG, and nbval compares only the text.
"""

from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as widgets
import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotParams
from PIL import Image

from ..pictures.style import STYLE

# The word fades in late, so that quick frames do not make it blink.
BUSY = (
    "<style>@keyframes vemlab-late {from {opacity: 0}}</style>"
    '<b style="animation: vemlab-late 0.2s step-end">Working…</b>'
)


class Explorer:
    """A picture that follows its controls.

    Parameters
    ----------
    name
        What it shows, for readers who get no picture.
    render
        Takes the controls' values by name, and returns a PNG.
    controls
        The widgets, by name. One with a `play` attribute gets that button beside it.
    adjust
        Called before each picture, to fit some controls to the others.
    """

    def __init__(
        self,
        name: str,
        render: Callable[..., bytes],
        controls: dict[str, Any],
        adjust: Callable[[dict[str, Any]], None] | None = None,
    ) -> None:
        self.name, self.controls, self._render, self._adjust = name, controls, render, adjust
        self.error: Exception | None = None
        self._is_muted = False
        self.image = widgets.Image(format="png", layout={"max_width": "100%", "margin": "0"})
        self.status = widgets.HTML(layout={"min_height": "28px"})
        row = [
            widgets.HBox([control, control.play]) if hasattr(control, "play") else control
            for control in controls.values()
        ]
        self.widget = widgets.VBox(
            [widgets.HBox(row, layout={"flex_flow": "row wrap"}), self.status, self.image],
            layout={"align_items": "flex-start"},
        )
        self.widget.add_class("vemlab-explorer")
        self._draw()  # a wrong argument raises here, in the cell that gave it
        for control in controls.values():
            control.observe(lambda _: self.refresh(), "value")

    def set(self, **values: Any) -> None:
        """Move several controls, and draw once."""
        with self._muted():
            for name, value in values.items():
                self.controls[name].value = value
        self.refresh()

    def refresh(self) -> None:
        """Draw again. A failure becomes a sentence, and the last picture stays."""
        if self._is_muted:
            return
        self.status.value, self.error = BUSY, None
        try:
            self._draw()
        except KeyboardInterrupt:
            self._say("Interrupted. Move a control to go on.")
        except Exception as error:
            self.error = error
            known = isinstance(error, ValueError)
            self._say(str(error) if known else f"This setting failed: {error!r}. Try another.")
        else:
            self.status.value = ""

    def _say(self, sentence: str) -> None:
        note = "The picture shows the last setting that worked."
        self.status.value = f'<span role="alert">⚠ <b>{escape(sentence)}</b> {note}</span>'

    def _draw(self) -> None:
        with self._muted():
            if self._adjust:
                self._adjust(self.controls)
        with mpl.rc_context(STYLE):
            self.image.value = self._render(**{n: c.value for n, c in self.controls.items()})

    @contextmanager
    def _muted(self) -> Iterator[None]:
        self._is_muted = True
        try:
            yield
        finally:
            self._is_muted = False

    def __repr__(self) -> str:
        return f"Explorer: {self.name}. Run this cell to move its controls."

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        picture = b64encode(self.image.value).decode()
        live = self.widget._repr_mimebundle_(**options)
        return live | {"image/png": picture, "text/plain": repr(self)}


def drawn(
    draw: Callable[..., None], height: float = 4.2, moving: bool = False
) -> Callable[..., bytes]:
    """A `render` from `draw(figure, **values)`, which remembers its recent pictures.

    A `moving` picture gets fixed margins, which are quicker and do not jitter.
    """

    @lru_cache(maxsize=128)
    def render(**values: Any) -> bytes:
        canvas = new_canvas(height, fixed=moving)
        draw(canvas.figure, **values)
        canvas.draw()
        return png(canvas)

    return render


def new_canvas(height: float, fixed: bool) -> FigureCanvasAgg:
    """A figure of the explorers' width that pyplot does not know of, and so will not show."""
    with mpl.rc_context({"figure.constrained_layout.use": not fixed}):
        figure = Figure(figsize=(11, height), subplotpars=SubplotParams(0.05, 0.13, 0.98, 0.92))
    return FigureCanvasAgg(figure)


def png(canvas: FigureCanvasAgg) -> bytes:
    """What is on the canvas, compressed lightly: time matters more than size here."""
    file = BytesIO()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.save(file, "png", compress_level=1)
    return file.getvalue()
