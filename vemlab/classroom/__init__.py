"""What the lessons use in class: explorers, experiments, and help with the exercises."""

from . import experiments, kit
from . import explorers as explore
from .checks import check

__all__ = ["check", "experiments", "explore", "kit"]
