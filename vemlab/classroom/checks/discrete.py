"""Checks on the discrete problem: lesson 04."""

from typing import Any

import numpy as np
from scipy.sparse import issparse

from .. import kit
from .cases import FOUR_CELLS, MESHES, ONE_CELL, THIN_WALL
from .marker import Answer, Wrong, as_array, call, exercise, expect, need_array


def need_sparse(matrix: Any) -> None:
    if not issparse(matrix):
        raise Wrong("It should be a SciPy sparse array: with N = 10,000 a dense one takes 800 MB.")


@exercise
def stiffness_matrix(answer: Answer) -> str:
    for vertices, cells, _ in MESHES:
        A = kit.stiffness_matrix(vertices, cells).toarray()
        overwritten, last = np.zeros((2, *A.shape))
        for cell in cells:
            overwritten[np.ix_(cell, cell)] = kit.local_stiffness(vertices[cell])
        last[np.ix_(cell, cell)] = overwritten[np.ix_(cell, cell)]
        slips = {
            "Cells share vertices, so their entries must add up.": overwritten,
            "Only the last cell is in it: extend the lists, do not start them again.": last,
            "Rows and columns are the same list: pair each i with each j.": 0,
        }
        expect(got := call(answer, vertices, cells), A, "A", slips)
    need_sparse(got)
    return "Its rows add up to zero: a constant has no energy."


@exercise
def surface_mass(answer: Answer) -> str:
    for vertices, _, gamma0 in MESHES:
        M = kit.mass_matrix(vertices, gamma0).toarray()
        overwritten, unit = M.copy(), np.zeros_like(M)
        for a, b in gamma0:
            overwritten[a, a] = overwritten[b, b] = 2 * M[a, b]
            unit[np.ix_([a, b], [a, b])] += (np.eye(2) + 1) / 6
        slips = {
            "That is the trapezoidal rule, which is not exact for a product.": np.diag(M.sum(1)),
            "Two edges meet at a vertex, so add with +=.": overwritten,
            "The entries should add up to |Γ0|: divide by 6.": 6 * M,
            "The entries between the two ends of an edge are missing.": np.diag(M.diagonal()),
            "The edge's length is missing.": unit,
            "A length is positive, but Γ0 runs from right to left.": -M,
            "φ_a² integrates to a third of the length, and φ_a φ_b to a sixth.": 2 * M
            - 1.5 * np.diag(M.diagonal()),
        }
        expect(call(answer, vertices, gamma0), M, "M", slips)
    vertices, sloping = ONE_CELL[0], [(3, 0)]
    if not np.isclose(as_array(call(answer, vertices, sloping), (4, 4), "M").sum(), np.sqrt(5)):
        return "It takes Γ0 to be level, as a water surface is. For any other Γ0, use the distance."
    return "Its entries add up to the length of Γ0."


@exercise
def mass_matrix(answer: Answer) -> str:
    confirmation = surface_mass(answer)
    need_sparse(call(answer, ONE_CELL[0], ONE_CELL[2]))
    return confirmation


def compare_modes(mesh: kit.Plain, lam: np.ndarray, W: np.ndarray) -> None:
    """Hold eigenvalues, and their modes as columns, against vemlab's."""
    count = len(lam)
    more, modes = kit.first_modes(*mesh, count + 1)
    right, modes = more[:count], modes[:, :count]
    if abs(lam).max() > 1e8:
        raise Wrong("Your μ is zero. The lowest λ belong to the largest μ: count from the end.")
    slips = {
        "You have λ_h0 = 0, the constant mode. Start with the next.": np.append(0, right[:-1]),
        "That is μ = 1/(λ + 1): convert it back.": 1 / (right + 1),
        "That is 1/μ = λ + 1: take off the shift.": right + 1,
        "That is λ_h2: you went one too far.": more[1:],
        "They should ascend, and λ falls as μ grows.": right[::-1],
    }
    expect(lam, right, "λ_h", slips)
    cosines = (W * modes).sum(axis=0) / np.linalg.norm(modes, axis=0)
    if (abs(cosines) <= 0.999 * np.linalg.norm(W, axis=0)).any():
        raise Wrong(
            "λ_h is right, but w_h is not its mode. Eigenvectors are columns, in μ's order."
        )
    M = kit.mass_matrix(mesh[0], mesh[2])
    norms = (W * (M @ W)).sum(axis=0)
    slips = {"Scale it: SciPy makes w @ (A + M) @ w = 1.": 1 / (right + 1)}
    expect(norms, np.ones(count), "The mode has the right shape, but w @ M @ w", slips)
    expect(W * np.sign(cosines), modes, "w_h", rtol=1e-4)


@exercise
def first_modes(answer: Answer) -> str:
    finer = kit.paper_refinement(*FOUR_CELLS, np.full(4, True))
    for mesh, count in [(FOUR_CELLS, 1), (FOUR_CELLS, 2), (THIN_WALL, 1), (finer, 3)]:
        lam, W = call(answer, *mesh, count, returns=("the eigenvalues", "the modes"))
        values = as_array(lam, (count,), "The array of eigenvalues, without λ_h0 = 0,")
        compare_modes(mesh, values, as_array(W, (len(mesh[0]), count), "The array of modes"))
    need_array(W, "W")
    return "Its eigenvalues and modes are vemlab's."


@exercise
def first_mode(answer: Answer) -> str:
    for mesh in (FOUR_CELLS, THIN_WALL):
        lam, w = call(answer, *mesh, returns=("λ_h1", "the vertex values of w_h"))
        lam, w = as_array(lam, (), "λ_h1"), as_array(w, (len(mesh[0]),), "w_h")
        compare_modes(mesh, lam[None], w[:, None])
    return "Its eigenvalue and mode are vemlab's."
