"""Redraw the README's picture, which is a frame of the adaptive explorer."""

from vemlab.classroom import explore

from .course import ROOT
from .notebooks import smaller

if __name__ == "__main__":
    explorer = explore.adaptivity(threshold=0)
    explorer.set(threshold=0.5)
    explorer.set(step=5)
    (ROOT / "docs/explorer.png").write_bytes(smaller(explorer.image.value))
