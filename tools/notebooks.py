"""Run the notebooks afresh from their text twins, and store them with outputs fit to commit."""

import argparse
import os
from base64 import b64decode, b64encode
from io import BytesIO
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient
from PIL import Image

from .course import LESSONS, ROOT, SOLUTIONS, twin

# Stored, it shows as "model not found" in place of the picture beside it.
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}


def sources(notebook: Any) -> list[tuple[str, str]]:
    """What the two halves of a pair must agree on."""
    return [(cell.cell_type, cell.source) for cell in notebook.cells]


def build(path: Path) -> None:
    """Execute the twin of `path`, and write `path`."""
    notebook = jupytext.read(twin(path))
    if _has_own_edits(path, notebook):
        raise SystemExit(
            f"{path.name} was edited after its twin, and building would lose that. Run "
            f"`jupytext --sync {path.relative_to(ROOT)}` to keep the edits, or delete it."
        )
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(notebook, kernel_name="python3", timeout=900, resources=resources).execute()
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # fixed, so that an unchanged lesson gives an unchanged file
        cell.metadata.pop("execution", None)
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            data.pop(WIDGET_VIEW, None)
            if "image/png" in data:
                data["image/png"] = b64encode(smaller(b64decode(data["image/png"]))).decode()
    path.write_text(nbformat.writes(nbformat.from_dict(notebook)) + "\n", "utf-8", newline="\n")


def smaller(png: bytes) -> bytes:
    """The picture in 256 colours, at about a third of the size."""
    file = BytesIO()
    picture = Image.open(BytesIO(png)).convert("RGB")
    # Maximum coverage keeps the rare colours of thin lines; k-means then evens out the shading.
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(file, "png", optimize=True)
    return file.getvalue()


def _has_own_edits(path: Path, from_twin: Any) -> bool:
    is_newer = path.exists() and path.stat().st_mtime > twin(path).stat().st_mtime
    return is_newer and sources(nbformat.read(path, 4)) != sources(from_twin)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", help="lessons to build, such as 03; default: all")
    numbers = [number.zfill(2) for number in parser.parse_args().numbers]
    chosen = [path for path in LESSONS + SOLUTIONS if not numbers or path.name[:2] in numbers]
    if not chosen:
        parser.error(f"there is no such lesson: they run from 00 to {LESSONS[-1].name[:2]}")
    os.environ["VEMLAB_PROGRESS"] = "0"
    for path in chosen:
        print(path.relative_to(ROOT), flush=True)
        build(path)


if __name__ == "__main__":
    main()
