"""Meshes, the method and the adaptive loop. Nothing here draws or needs a notebook."""
