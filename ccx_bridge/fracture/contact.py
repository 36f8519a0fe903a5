"""Contact without friction between a crack's faces."""

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

from ..arrays import Floats


class Contact:
    """`flexibility` holds the openings of some places under a unit force that pushes each one apart."""

    def __init__(self, flexibility: Floats) -> None:
        self._scale = flexibility.max(initial=0)
        scaled = (flexibility + flexibility.T) / (2 * self._scale or 1)
        self._root = cholesky(scaled + 1e-9 * np.eye(len(scaled)))

    def forces(self, gaps: Floats) -> Floats:
        """The forces p >= 0 that minimise p F p / 2 + p gaps: no overlap, and no force across an open gap."""
        if not (self._scale and (gaps < 0).any()):
            return np.zeros(len(gaps))
        size = np.abs(gaps).max()
        # With F = R' R, that is the least |R p + R'⁻¹ gaps|².
        target = -solve_triangular(self._root, gaps / size, trans="T")
        scaled_forces = nnls(self._root, target, maxiter=50 * len(gaps))[0]
        return np.asarray(scaled_forces * size / self._scale)
