"""The whole adaptive loop on Test 2, to a given eigenvalue error: vemlab and its peers."""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

import vemlab as vl
from vemlab.pictures import Table

from . import peers
from .measuring import alone, stopwatch

REFERENCE = vl.notched_tank().eigenvalues[0]


class Entry(NamedTuple):
    library: str
    order: int
    variant: str

    def steps(self) -> peers.Steps:
        if self.library == "scikit-fem":
            return peers.scikit_fem(self.order, presort="presorted" in self.variant)
        if self.library == "NGSolve":
            return peers.ngsolve(self.order, "threads" in self.variant, "SuperLU" in self.variant)
        return _vemlab_steps(self.order, self.variant)


def _vemlab_steps(k: int, rule: str) -> peers.Steps:
    mesh = vl.notched_tank().mesh()
    while True:
        solution = vl.solve(mesh, k)
        yield solution.n_dofs, solution.eigenvalues[0]
        mesh = vl.refine(mesh, vl.mark(vl.estimate(solution)), rule)


def entries(ours: list[int], scikit_fem: int, ngsolve: int) -> list[Entry]:
    """Both of our rules at each degree, and every variant of the peers."""
    return [
        *(Entry("vemlab", k, rule) for k, rule in product(ours, ("corners", "paper"))),
        *(Entry("scikit-fem", scikit_fem, v) for v in ("SuperLU", "SuperLU, presorted")),
        *(
            Entry("NGSolve", ngsolve, solver + threads)
            for solver, threads in product(("Cholesky", "SuperLU"), ("", ", threads"))
        ),
    ]


def finish_line(entry: Entry, target: float) -> int:
    """The N of the first step from which the error stays below the target."""
    # For k > 1 the error can pass through zero, and that lucky step must not count.
    needed = 1 if entry.order == 1 else 4
    good: list[int] = []
    for N, eigenvalue in entry.steps():
        good = [*good, N] if abs(eigenvalue - REFERENCE) <= target else []
        if len(good) == needed:
            break
    return good[0]


def timed(entry: Entry, N: int, repeats: int) -> dict[str, float]:
    """The best of some runs to N unknowns. A short run first takes the imports off the clock."""
    list(islice(entry.steps(), 3))
    runs = []
    for _ in range(repeats):
        with stopwatch() as seconds:
            if entry.library == "vemlab":
                mesh = vl.notched_tank().mesh()
                vl.adapt(mesh, entry.order, rule=entry.variant, max_dofs=N, progress=False)
            else:
                next(n for n, _ in entry.steps() if n >= N)
        runs.append(dict(seconds))
    return min(runs, key=lambda run: run["total"])


def race(target: float, field: list[Entry], rounds: int, repeats: int) -> Table:
    """Entries take turns, so that a slow spell of the machine falls on all of them."""
    lines: dict[object, int] = {}

    def line(entry: Entry) -> int:
        same_meshes = entry if entry.library == "vemlab" else entry[:2]
        if same_meshes not in lines:
            lines[same_meshes] = alone(finish_line, entry, target)
        return lines[same_meshes]

    results = [[alone(timed, e, line(e), repeats) for e in field] for _ in range(rounds)]
    best = [min(runs, key=lambda run: run["total"]) for runs in zip(*results, strict=True)]
    ours = min(run["total"] for e, run in zip(field, best, strict=True) if e.library == "vemlab")
    in_superlu = [
        None if "Cholesky" in e.variant else run["factor"] + run["solves"]
        for e, run in zip(field, best, strict=True)
    ]
    columns = {
        "library": [entry.library for entry in field],
        "order": [entry.order for entry in field],
        "variant": [entry.variant for entry in field],
        "N": [line(entry) for entry in field],
        "seconds": ([run["total"] for run in best], ".2f"),
        "in SuperLU": (in_superlu, ".2f"),
        "against our best": ([run["total"] / ours for run in best], ".1f"),
    }
    return Table(columns, f"To an error of {target:g}")


def run() -> Iterator[Table]:
    yield race(3e-4, entries([1], 1, 1), rounds=3, repeats=2)
    yield race(1e-7, entries([3, 4], 2, 4), rounds=3, repeats=2)


def run_long() -> Iterator[Table]:
    yield race(2e-5, entries([1], 1, 1), rounds=2, repeats=1)
