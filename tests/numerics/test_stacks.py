import numpy as np
import pytest

from vemlab.numerics.stacks import arranged, solve, times


@pytest.mark.parametrize("shape", [(5, 3, 4), (200, 3, 4), (200, 3, 12), (200, 10, 15)])
def test_both_layouts_agree_with_numpy(shape):
    B = np.random.default_rng(0).standard_normal(shape)
    A = B @ B.mT + np.eye(shape[1])
    assert np.allclose(times(arranged(A), arranged(B)), A @ B)
    assert np.allclose(A @ solve(arranged(A), arranged(B)), B)
