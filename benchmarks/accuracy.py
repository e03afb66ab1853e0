"""Rates and constants of the adaptive loop on the paper's two tests."""

from collections.abc import Iterator
from itertools import product

import numpy as np

import vemlab as vl
from vemlab.pictures import Table

TANKS = {"1": vl.square_tank(), "2": vl.notched_tank()}


def _span(values: np.ndarray, spec: str) -> str:
    return f"{values.min():{spec}} to {values.max():{spec}}"


def run() -> Iterator[Table]:
    rows = []
    for (test, tank), rule in product(TANKS.items(), ("paper", "corners", "fem")):
        history = vl.adapt(tank.mesh(), rule=rule, max_dofs=15_000, progress=False)
        window = (history.n_dofs >= 500) & (history.n_dofs <= 15_000)
        N, errors = history.n_dofs[window], abs(history.eigenvalues - tank.eigenvalues[0])[window]
        least_edge = min(vl.quality(step.mesh).least_edge.min() for step in history)
        slope, effectivity = vl.fit_rate(N, errors), errors / history.eta2[window]
        spans = _span(N * errors, ".1f"), _span(effectivity, ".3f")
        rows.append((test, rule, f"{slope:.2f}", *spans, f"{least_edge:.3f}"))
    headings = "test", "rule", "slope", "N·error", "error/η²", "least edge/h_K"
    yield Table(
        dict(zip(headings, zip(*rows, strict=True), strict=True)), "k = 1, N from 500 to 15,000"
    )

    columns: dict[str, object] = {"mode": range(1, 5)}
    for name, apex in [("0.86", 0.86), ("√3/2", np.sqrt(3) / 2)]:
        tank = vl.notched_tank(apex)
        steps = [
            vl.adapt(tank.mesh(), 3, mode, "corners", max_dofs=18_000, progress=False)[-1]
            for mode in range(1, 5)
        ]
        columns[f"apex {name}: N"] = [step.n_dofs for step in steps]
        gaps = np.array([step.eigenvalue for step in steps]) - tank.eigenvalues
        columns[f"apex {name}: λ_h − reference"] = (gaps, ".0e")
    yield Table(columns, "k = 3 on Test 2")
