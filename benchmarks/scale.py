"""Where the time and the memory go, on large meshes."""

import tracemalloc
from collections.abc import Iterator

import vemlab as vl
from vemlab.pictures import Table

from .measuring import alone, peak_megabytes, stopwatch


def adaptive_run(rule: str, max_dofs: int) -> tuple[int, dict[str, float], float]:
    with stopwatch() as seconds:
        history = vl.adapt(vl.notched_tank().mesh(), rule=rule, max_dofs=max_dofs, progress=False)
    return history[-1].n_dofs, dict(seconds), peak_megabytes()


def uniform_run(n: int) -> tuple[int, dict[str, float], float]:
    with stopwatch() as seconds:
        solution = vl.solve(vl.subdivide(vl.notched_tank().mesh(), n))
    return solution.n_dofs, dict(seconds), peak_megabytes()


def one_step(n: int, traced: bool) -> tuple[int, dict[str, float], float]:
    """Solve, estimate, mark and refine on a mesh of Test 2 with 144 n² quadrilaterals."""
    triangles = vl.subdivide(vl.notched_tank().mesh(), n)
    mesh = vl.refine(triangles, range(len(triangles.cells)))
    if traced:
        tracemalloc.start()  # sees NumPy's arrays and not SuperLU's factors
    with stopwatch() as seconds:
        solution = vl.solve(mesh)
        vl.refine(mesh, vl.mark(vl.estimate(solution), 0.5, "doerfler"), "corners")
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6 if traced else peak_megabytes()
    return solution.n_dofs, dict(seconds), megabytes


def _best(*call: object) -> tuple[int, dict[str, float], float]:
    runs = [alone(*call) for _ in range(3)]  # type: ignore[arg-type, var-annotated]
    return min(runs, key=lambda run: run[1]["total"])


def run() -> Iterator[Table]:
    runs = {
        "adaptive, corners, to 100,000": _best(adaptive_run, "corners", 100_000),
        "adaptive, paper, to 100,000": _best(adaptive_run, "paper", 100_000),
        "adaptive, paper, to 29,403": _best(adaptive_run, "paper", 29_403),
        "uniform, 222,433": _best(uniform_run, 96),
    }
    N, seconds, megabytes = zip(*runs.values(), strict=True)
    yield Table(
        {
            "run": runs,
            "last N": N,
            "seconds": ([s["total"] for s in seconds], ".1f"),
            **{
                part: ([s[part] / s["total"] for s in seconds], ".0%")
                for part in ("factor", "solves", "rest")
            },
            "peak MB": (megabytes, ".0f"),
        },
        "Whole runs",
    )

    sizes = (26, 47, 83)
    N, seconds, megabytes = zip(*(_best(one_step, n, False) for n in sizes), strict=True)
    arrays = [alone(one_step, n, True)[2] for n in sizes]
    yield Table(
        {
            "N": N,
            **{
                f"{part}, µs per unknown": (
                    [1e6 * s[part] / n for s, n in zip(seconds, N, strict=True)],
                    ".1f",
                )
                for part in ("factor", "solves", "rest")
            },
            "arrays, bytes per unknown": (
                [1e6 * m / n for m, n in zip(arrays, N, strict=True)],
                ".0f",
            ),
            "peak MB": (megabytes, ".0f"),
        },
        "One step of the loop",
    )
