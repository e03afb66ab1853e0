"""What the benchmarks share: a fresh process for each measurement, and its clocks."""

import multiprocessing
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar
from unittest.mock import patch

from vemlab.numerics import eigen

T = TypeVar("T")


def alone(function: Callable[..., T], *arguments: Any) -> T:
    """The result of a call made in a new process, which inherits neither memory nor threads."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes(process: str = "self") -> float:
    """The most memory that a process has held."""
    # Linux's own record. getrusage would include what the parent held at the fork.
    status = Path("/proc", process, "status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


@contextmanager
def stopwatch() -> Iterator[dict[str, float]]:
    """Afterwards, the seconds inside the block: "factor", "solves", "rest" and "total"."""
    seconds: Any = Counter()
    splu = eigen.splu

    class TimedFactors:
        def __init__(self, *arguments: Any, **options: Any) -> None:
            start = perf_counter()
            self.factors = splu(*arguments, **options)
            seconds["factor"] += perf_counter() - start

        def __getattr__(self, name: str) -> Any:
            return getattr(self.factors, name)

        def solve(self, *arguments: Any, **options: Any) -> Any:
            start = perf_counter()
            result = self.factors.solve(*arguments, **options)
            seconds["solves"] += perf_counter() - start
            return result

    with patch.object(eigen, "splu", TimedFactors):
        start = perf_counter()
        yield seconds
        seconds["total"] = perf_counter() - start
    seconds["rest"] = seconds["total"] - seconds["factor"] - seconds["solves"]
