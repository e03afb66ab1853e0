"""Reading meshes from files, and writing results."""

from .reading import read_mesh
from .writing import write_csv, write_vtu

__all__ = ["read_mesh", "write_csv", "write_vtu"]
