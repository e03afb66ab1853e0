"""Checks on one cell: lessons 02 and 03."""

import numpy as np

from ...numerics.space import Space
from .. import kit
from .cases import POLYGONS, small_mesh
from .marker import Answer, call, exercise, expect


@exercise
def geometry(answer: Answer) -> str:
    for name, P in POLYGONS.items():
        area, centre, h = kit.geometry(P)
        got = call(answer, P, returns=("area", "barycentre", "diameter"))
        expect(got[0], area, f"The area of {name}")
        slips = {"That is the mean of the vertices, not the centre of area.": P.mean(axis=0)}
        expect(got[1], centre, f"The barycentre of {name}", slips)
        longest = np.linalg.norm(P - np.roll(P, 1, axis=0), axis=1).max()
        slips = {"That is the longest edge; a diagonal can be longer.": longest}
        expect(got[2], h, f"The diameter of {name}", slips)
    return "It handles convex and non-convex cells, and hanging nodes."


@exercise
def count_unknowns(answer: Answer) -> str:
    mesh = small_mesh()
    V, E, C = len(mesh.vertices), len(mesh.edges), len(mesh.cells)
    for k in (4, 3, 2, 1):
        N = Space(mesh, k).n_dofs
        slips = {
            "An edge has k − 1 points of its own; its ends are vertices.": N + E,
            "The moments go up to degree k − 2, not k − 1.": N + k * C,
            "The moments are missing.": V + (k - 1) * E,
        }
        what = f"N for {V} vertices, {E} edges, {C} cells and k = {k}"
        expect(call(answer, V, E, C, k), N, what, slips)
    return "It agrees with vemlab for k = 1 to 4."


@exercise
def gradients(answer: Answer) -> str:
    for name, P in POLYGONS.items():
        g, area = kit.gradients(P), kit.geometry(P)[0]
        slips = {
            "They point inwards: the outer normal of a step (dx, dy) is (dy, −dx).": -g,
            "Divide by the area.": g * area,
            "You have the step between the neighbours; turn it into a normal.": g[:, ::-1]
            * (-1, 1),
        }
        expect(call(answer, P), g, f"∇Πφ_i on {name}", slips)
    return "They add up to zero, as the gradients of a partition of unity must."


@exercise
def local_stiffness(answer: Answer) -> str:
    for name, P in POLYGONS.items():
        A, g, (area, centre, _) = kit.local_stiffness(P), kit.gradients(P), kit.geometry(P)
        consistency = area * g @ g.T
        rest = np.eye(len(P)) - 1 / len(P) - (P - P.mean(axis=0)) @ g.T
        off_centre = np.eye(len(P)) - 1 / len(P) - (P - centre) @ g.T
        no_mean = rest + 1 / len(P)
        slips = {
            "The stabilisation is missing.": consistency,
            "The consistency term lacks the factor |K|.": A - consistency + g @ g.T,
            "S acts on φ − Πφ, not on φ.": consistency + np.eye(len(P)),
            "Your product is R Rᵀ; with a column for each φ_i it is Rᵀ R.": consistency
            + rest @ rest.T,
            "Π is fixed by the mean of the vertices, not by the barycentre.": consistency
            + off_centre.T @ off_centre,
            "Πφ_i lacks its constant part, 1/n.": consistency + no_mean.T @ no_mean,
        }
        expect(call(answer, P), A, f"The matrix of {name}", slips)
    return "This is the whole virtual element for k = 1. Keep it for the next lesson."
