"""What the lessons use in class: explorers, and checks for the exercises."""

from . import explorers as explore
from .checks import check

__all__ = ["check", "explore"]
