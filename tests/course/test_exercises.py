"""Every solution passes its check, and every check explains a plausible mistake."""

import re
from functools import cache

import nbformat
import pytest

from tools.course import LESSONS, SOLUTIONS
from vemlab.classroom import check
from vemlab.classroom.checks import EXERCISES

# The exercise, a piece of its solution, a mistake in place of it, and what the check must say.
MISTAKES = [
    ("sloshing_eigenvalue", "kappa * np.tanh", "kappa / np.tanh", "needs cosh"),
    ("sloshing_eigenvalue", "np.pi / L", "np.pi", "width is missing"),
    ("rayleigh_quotient", " - weights @ v(t, 1.0)", "", "Subtract the mean"),
    ("geometry", "c.sum() / 2", "c.sum()", "½ missing"),
    ("geometry", "c @ (P + Q) / (6 * area)", "P.mean(axis=0)", "mean of the vertices"),
    ("geometry", "(P[:, None] - P, axis=2)", "(P - Q, axis=1)", "longest edge"),
    ("count_unknowns", "(k - 1) * n_edges", "k * n_edges", "its ends are vertices"),
    ("count_unknowns", "k * (k - 1)", "k * (k + 1)", "degree k − 2"),
    ("gradients", "[dy, -dx]", "[-dy, dx]", "point inwards"),
    ("gradients", "(2 * geometry(P)[0])", "geometry(P)[0]", "½ missing"),
    ("local_stiffness", " + R.T @ R", "", "stabilisation is missing"),
    ("local_stiffness", "R.T @ R", "R @ R.T", "Rᵀ R"),
    ("local_stiffness", "P.mean(axis=0)", "geometry(P)[1]", "not by the barycentre"),
    ("surface_mass", "+=", "=", "add with +="),
    ("surface_mass", "[[2, 1], [1, 2]]", "[[3, 0], [0, 3]]", "trapezoidal"),
    ("first_mode", "1 / mu[-2] - 1", "1 / mu[-1] - 1", "constant mode"),
    ("first_mode", "1 / mu[-2] - 1", "1 / mu[-2]", "take off the shift"),
    ("first_mode", "w / np.sqrt(w @ B @ w)", "w", "Scale it"),
    ("observed_orders", "np.diff(np.log(h))", "np.log(0.5)", "halved each time"),
    ("predicted_orders", "s = min(r, k)", "s = r", "degree limits"),
    ("predicted_orders", "min(r, 1) / 2", "0.5", "gain on Γ0"),
    ("theta_squared", "v.mean() + ", "", "constant part"),
    ("indicators", "flux[b, a]) / 2", "flux[b, a])", "½ is missing"),
    ("indicators", "+ flux[b, a]) / 2", "- flux[b, a]) / 2", "jump is the sum"),
    ("indicators", "w[[a, b]] - flux", "w[[a, b]] + flux", "opposite signs"),
    ("indicators", "h * length *", "length * length *", "not the edge's length"),
    ("indicators", "Jb = -flux[a, b]", "Jb = 0", "walls"),
    ("indicators", "(Ja**2 + Ja * Jb + Jb**2) / 3", "(Ja + Jb) ** 2 / 4", "midpoint rule"),
    ("bubble_constant", "4 / (m + 2) - 4 /", "1 / (m + 2) - 1 /", "4t(1 − t)"),
    ("patch_sums", "{K} | ", "", "K itself"),
    ("maximum_marking", "np.sqrt(eta2)", "eta2", "the rule compares η_K"),
    ("maximum_marking", ">=", ">", "≥, not >"),
    ("paper_refinement", "if (a, b) not in middle", "if True", "share one midpoint"),
    ("paper_refinement", "in halves(*edge)])", "in [edge]])", "hanging node"),
    ("paper_refinement", "geometry(vertices[cell])[1]", "vertices[cell].mean(0)", "barycentre"),
    ("paper_refinement", "[half for edge in gamma0 for half in halves(*edge)]", "gamma0", "(a, m)"),
    ("paper_refinement", "1], b]])", "1], b]][::-1])", "clockwise"),
    ("adaptive_loop", "lam, w), 0.5)", "lam, w), 0.25)", "threshold 0.5"),
    ("adaptive_loop", "return N, eigenvalues", "return N[:-1], eigenvalues[:-1]", "a step early"),
    ("adaptive_loop", ">= max_dofs", "> max_dofs", "a step late"),
    ("rayleigh_quotient", "weights @ v(t, 1.0)", "v(t, 1.0).mean()", "use the weights"),
    (
        "surface_mass",
        "np.linalg.norm(vertices[b] - vertices[a])",
        "abs(vertices[b] - vertices[a])[0]",
        "should be",
    ),
    ("first_mode", "W[:, -2]", "W[-2]", "columns"),
    ("first_mode", "1 / mu[-2] - 1", "1 / abs(mu[1]) - 1", "count from the end"),
    ("theta_squared", "P.mean(axis=0)", "geometry(P)[1]", "not the barycentre"),
    ("indicators", " / np.hypot(dx, dy)", "", "unit normal"),
    (
        "patch_sums",
        "{K} | {owner[b, a] for a, b in edges[K] if (b, a) in owner}",
        "[K] + [owner[b, a] for a, b in edges[K] if (b, a) in owner]",
        "counted twice",
    ),
    ("effectivity", "/ history.eta2", "/ history.eta2**0.5", "not η"),
    ("effectivity", "abs(history", "(history", "absolute value"),
    ("unknowns_needed", "return np.exp(", "return (", "exponential"),
    ("notch_angle", "np.pi + 2", "np.pi - 2", "water's side"),
    ("extrapolate", "q = (c - b) / (b - a)", "q = 1 / 4", "find q from the data"),
    ("doerfler_marking", ") + 1", ")", "crosses the line"),
    ("doerfler_marking", "argsort(-eta2)", "argsort(eta2)", "largest"),
    ("true_corners", "abs(sine)", "sine", "re-entrant"),
    ("true_corners", "abs(sine)", "abs(cross)", "tiny cell"),
    ("true_corners", "> 1e-5", "> 0", "tolerance"),
    ("frequency", " / (2 * np.pi)", "", "radians per second"),
    ("v_channel", "gamma0=[1]", "gamma0=[2]", "surface alone"),
    ("v_channel", "(H, H), (-H, H)", "(H / 2, H), (-H / 2, H)", "45°"),
]


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def exercises_in(path):
    return re.findall(r'^check\("(\w+)"', "\n".join(c.source for c in code_cells(path)), re.M)


@cache
def solution(name):
    """The namespace in which the exercise's solution runs, and the source of its cell."""
    path = next(path for path in SOLUTIONS if name in exercises_in(path))
    namespace = {}
    for cell in code_cells(path):
        exec(cell.source, namespace)
        if f'check("{name}"' in cell.source:
            return namespace, cell.source


@pytest.mark.parametrize("name", EXERCISES)
def test_the_solution_passes(name):
    verdict = check(name, solution(name)[0][name])
    assert verdict.status == "correct", verdict


@pytest.mark.parametrize(("name", "right", "wrong", "advice"), MISTAKES)
def test_a_mistake_is_explained(name, right, wrong, advice):
    namespace, source = solution(name)
    assert source.count(right) == 1
    mistaken = dict(namespace)
    exec(source.replace(right, wrong), mistaken)
    verdict = check(name, mistaken[name])
    assert verdict.status == "not right yet"
    assert advice in verdict.message


def test_every_check_is_set_and_has_met_a_mistake():
    in_lessons = {name for path in LESSONS for name in exercises_in(path)}
    assert in_lessons == set(EXERCISES) == {name for name, *_ in MISTAKES}


@pytest.mark.parametrize(
    ("lesson", "solutions"), list(zip(LESSONS[1:], SOLUTIONS, strict=True)), ids=lambda p: p.stem
)
def test_each_lesson_has_exercises_and_all_are_solved(lesson, solutions):
    text, answers = (
        "\n".join(c.source for c in nbformat.read(p, 4).cells) for p in (lesson, solutions)
    )
    found = re.findall(r"^\*\*(\d\. .*) \((code|on paper)\)\.\*\*", text, re.M)
    kinds = [kind for _, kind in found]
    assert len(found) >= 3
    assert len(found) / 2 <= kinds.count("code") == len(exercises_in(lesson)) < len(found)
    assert exercises_in(lesson) == exercises_in(solutions)
    assert all(f"## {title}\n" in answers + "\n" for title, _ in found)
    for cell in code_cells(lesson):
        if "check(" in cell.source:
            assert "not attempted yet" in cell.outputs[0].data["text/plain"]
            assert cell.source.splitlines()[0] in answers  # the same signature
