"""The model answer and the stand-ins, against vemlab and against each other."""

import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import vemlab as vl
from tools.course import NOTEBOOKS
from vemlab.classroom import kit
from vemlab.classroom.checks.cases import THIN_WALL
from vemlab.classroom.checks.marker import judge

MODEL = runpy.run_path(str(NOTEBOOKS / "solutions/model_solver.py"))
TROUGH = vl.Domain([(0, 0), (1.6, 0.2), (2, 1.4), (-0.2, 1.0)], gamma0=[2])  # Γ0 slopes
both = pytest.mark.parametrize("pieces", [MODEL, vars(kit)], ids=["model", "stand-ins"])


@pytest.mark.parametrize("name", [*kit.PIECES, "first_mode"])
def test_each_stand_in_gives_what_its_check_asks_for(name):
    verdict = judge(name, getattr(kit, name))
    assert verdict, verdict


@both
@pytest.mark.parametrize(
    ("mesh", "strategy", "rule"),
    [
        (vl.notched_tank().mesh(), "maximum", "paper"),
        (TROUGH.mesh("voronoi", cells=12), "doerfler", "corners"),
        (kit.as_mesh(*THIN_WALL), "maximum", "corners"),
    ],
)
def test_the_loop_takes_vemlabs_steps(pieces, mesh, strategy, rule):
    history = vl.adapt(mesh, rule=rule, strategy=strategy, max_dofs=200)
    mark, refine = pieces[f"{strategy}_marking"], pieces[f"{rule}_refinement"]
    N, lam, eta2, meshes = pieces["adapt"](*kit.plain(mesh), 200, mark, 0.5, refine)
    assert history.n_dofs.tolist() == N
    assert lam == pytest.approx(history.eigenvalues, rel=1e-9)
    assert eta2 == pytest.approx(history.eta2, rel=1e-7)
    assert vl.solve(kit.as_mesh(*meshes[-1])).eigenvalues[0] == pytest.approx(lam[-1], rel=1e-9)


@both
@pytest.mark.parametrize("width", [0.01, 1, 300])
def test_the_modes_of_a_tank_of_any_size(pieces, width):
    mesh = vl.rectangular_tank(width, width / 2).mesh("squares", cells=50)
    vertices, cells, gamma0 = kit.plain(mesh)
    lam, W = pieces["first_modes"](vertices, cells, gamma0, 4)
    assert lam == pytest.approx(vl.solve(mesh, modes=4).eigenvalues, rel=1e-8)
    assert W.T @ kit.mass_matrix(vertices, gamma0) @ W == pytest.approx(np.eye(4), abs=1e-8)


@given(st.sampled_from(["paper", "corners"]), st.integers(0, 10**6))
def test_any_marking_gives_vemlabs_cells(rule, seed):
    random, mesh = np.random.default_rng(seed), kit.plain(kit.as_mesh(*THIN_WALL))
    for _ in range(4):
        marked = random.random(len(mesh[1])) < 0.4
        expected = vl.refine(kit.as_mesh(*mesh), marked, rule)
        mesh = MODEL[f"{rule}_refinement"](*mesh, marked)
        got = kit.as_mesh(*mesh)
        for part in ("areas", "diameters", "gamma0_lengths"):
            assert np.sort(getattr(got, part)) == pytest.approx(np.sort(getattr(expected, part)))
        assert len(got.edges) == len(expected.edges)
