"""What a learner waits for: each lesson on one core, and the explorer in a browser."""

import os
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import nbformat
from nbclient import NotebookClient

from tools.course import LESSONS
from tools.lab import jupyterlab
from vemlab.pictures import Table

from .measuring import alone, peak_megabytes


def lesson(path: Path, full_size: bool) -> tuple[float, float]:
    """Seconds from the kernel's start to the last cell, and the kernel's peak megabytes."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("FULL_SIZE = False", f"FULL_SIZE = {full_size}")
    client: Any = NotebookClient(notebook, extra_arguments=["--log-level=ERROR"])
    start = perf_counter()
    with client.setup_kernel():
        client.execute(cleanup_kc=False)
        return perf_counter() - start, peak_megabytes(str(client.km.provisioner.pid))


def run_lessons() -> Iterator[Table]:
    runs = {path.stem: alone(lesson, path, False) for path in LESSONS}
    runs |= {f"{path.stem}, full size": alone(lesson, path, True) for path in LESSONS[9:11]}
    seconds, megabytes = zip(*runs.values(), strict=True)
    columns = {"lesson": runs, "seconds": (seconds, ".0f"), "peak MB": (megabytes, ".0f")}
    yield Table(columns, "Lessons on one core")


def run_explorer() -> Iterator[Table]:
    thresholds = [0.3, 0.7, 0.1, 0.9, 0.4, 0.6, 0.2, 0.8, 0.0, 1.0]
    rounds, frames = [], []
    with jupyterlab() as lab:
        for _ in range(3):  # each round has a new kernel, and so no stored runs
            lab.open("00_start_here.ipynb")
            lab.run_all()
            explorer = lab.explorers().last
            frames += [
                lab.move(explorer, "step", key) for key in ["ArrowLeft"] * 9 + ["ArrowRight"] * 9
            ]
            rounds.append({t: lab.drag(explorer, "threshold", t) for t in thresholds})
    waits = {f"{t:g}": ([median(r[t] for r in rounds)], ".2f") for t in sorted(thresholds)}
    yield Table({"threshold": ["seconds"]} | waits, "From releasing the slider to the new picture")
    columns = {
        "frames": [len(frames)],
        "median": ([median(frames)], ".3f"),
        "slowest": ([max(frames)], ".3f"),
    }
    yield Table(columns, "Seconds for a step through a finished run")
