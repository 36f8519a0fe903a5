"""A blade whose plies can fail: its stresses and its stiffness in any damage state."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..arrays import Floats
from ..loads.nodal import stiffness_probes
from ..materials.card import card
from ..materials.laws import FAILED, mark_failed, new_states, stiffness_shares
from ..materials.points import StressedPoints
from ..mesh.blade_mesh import BladeMesh
from ..solver.session import Solution
from ..strength.stresses import assessed_stress

STIFFNESSES = ("flap", "edge", "torsion")


class Solver(Protocol):
    """A session with CalculiX, or the thin-walled beam."""

    solves: int

    def solve(self, states: Floats, forces: Floats) -> Solution: ...


@dataclass(frozen=True, eq=False)
class Response:
    """`stiffness` is flap, edge and torsion over the new blade's. `shares` is points x moduli over the new ones.
    The stresses are those at the stress length."""

    solution: Solution
    points: StressedPoints
    compliance: Floats
    stiffness: Floats
    shares: Floats


class Structure:
    """Solves the given load cases, and three more that measure the blade's stiffness by the work done on it.

    `forces` is cases x nodes x 3, in N. `collapse_stiffness` is a share of the new blade's stiffness."""

    def __init__(self, mesh: BladeMesh, session: Solver, forces: Floats, collapse_stiffness: float) -> None:
        self.mesh, self.collapse_stiffness = mesh, collapse_stiffness
        self.cards = np.array([card(material) for material in mesh.materials])
        self._session, self._probes = session, stiffness_probes(mesh)
        self._moduli = np.stack([mesh.at_points(key) for key in ("E1", "E2", "G12")], axis=1)
        self._masses = mesh.point_volumes * mesh.at_points("density")
        self._rows = np.repeat(mesh.row[mesh.element_of_ply], mesh.points_per_ply)
        self._loads: Floats | None = None
        self._outline: object = None
        self._compliance: Floats | None = None
        self.load(forces)

    def load(self, forces: Floats) -> None:
        """Takes other load cases from now on. `new` is the blade with new plies under them."""
        if forces is self._loads:
            return
        self._loads = forces
        self.cases = len(forces)
        self._forces = np.concatenate([forces, self._probes])
        self.new = self._solved(new_states(self.mesh.point_count))
        self._known = [self.new]

    def reshape(self, outline: object) -> bool:
        """Is told of the solver's debonds, and returns whether they have changed. Stiffness stays over the first."""
        changed = outline != self._outline
        self._outline = outline
        if changed:
            self._known = []
        return changed

    @property
    def solves(self) -> int:
        return self._session.solves

    def shares(self, states: Floats) -> Floats:
        """points x (E1, E2, G12), each over its new value."""
        return stiffness_shares(self.cards, self.mesh.material_of_point, states)

    def response(self, states: Floats) -> Response:
        """Solves again only if some stiffness has changed."""
        shares = self.shares(states)
        if known := next((own for own in self._known if np.array_equal(shares, own.shares)), None):
            return known
        self._known = [own for own in self._known if own is self.new]  # frees the last stresses before the next arrive
        self._known.append(self._solved(states))
        return self._known[-1]

    def _solved(self, states: Floats) -> Response:
        solution = self._session.solve(states, self._forces)
        solution = replace(solution, stress=assessed_stress(self.mesh, solution.stress, states, overwrite=True))
        # C = Σ u · f over the nodes, for each probe
        compliance = np.einsum("cni,cni->c", solution.displacements[self.cases :], self._forces[self.cases :])
        points = StressedPoints(self.cards, self.mesh.material_of_point, solution.stress, self.cases)
        if self._compliance is None:
            self._compliance = compliance
        return Response(solution, points, compliance, self._compliance / compliance, self.shares(states))

    def redistribute(
        self,
        states: Floats,
        instants: Floats,
        on_failure: Callable[[Floats], None],
        slight: Floats | None = None,
        least: Floats | None = None,
    ) -> tuple[Response, Floats]:
        """Fail what Hashin's criteria condemn and solve again, until nothing more fails or the blade has collapsed.

        Changes `states`. `on_failure` sees the indices of each round. Returns the last response and its indices.
        Failures that would take less than `slight` of each stiffness are left for the caller's next step.
        It also stops once a stiffness is below `least`.
        """
        while True:
            response = self.response(states)
            indices = response.points.leading_indices(instants, states)
            if self.collapse(response) or not (indices > 1).any():
                return response, indices
            if least is not None and (response.stiffness < least).any():
                return response, indices
            if slight is not None and (self._loss_by(response, states, indices) < slight).all():
                return response, indices
            on_failure(indices)
            mark_failed(states, indices > 1)
            del response  # its stresses are large, and are about to be replaced

    def _loss_by(self, response: Response, states: Floats, indices: Floats) -> Floats:
        failing = np.flatnonzero((indices > 1).any(axis=1))
        after = states[failing]
        mark_failed(after, indices[failing] > 1)
        return self.expected_loss(response, failing, after).sum(axis=0)

    def collapse(self, response: Response) -> str | None:
        """Why the blade counts as collapsed, if it does."""
        limit = f"{100 * self.collapse_stiffness:g} %"
        if response.stiffness.min() < self.collapse_stiffness:
            return f"the {STIFFNESSES[response.stiffness.argmin()]} stiffness fell below {limit}"
        fibres = self.mesh.point_volumes * self._moduli[:, 0]
        # Σ V E1 over each row of elements, as a share of the new row's
        left = np.bincount(self._rows, fibres * response.shares[:, 0]) / np.bincount(self._rows, fibres)
        if left.min() < self.collapse_stiffness:
            span = self.mesh.spans[left.argmin() : left.argmin() + 2].mean()
            return f"the section at {span:.3g} m has less than {limit} of its fibres' stiffness left"
        return None

    def expected_loss(self, response: Response, chosen: np.ndarray, states_after: Floats) -> Floats:
        """chosen x STIFFNESSES: the first-order loss from each point's change, by its share of the strain energy."""
        before = response.shares[chosen]
        after = stiffness_shares(self.cards, self.mesh.material_of_point[chosen], states_after)
        # ΔC / C = Σ V (1 - E' / E) σ² / E / C, over the three directions
        lost = self.mesh.point_volumes[chosen, None] * (1 - after / before) / (self._moduli[chosen] * before)
        added_compliance = np.einsum("pd,pdc->pc", lost, response.solution.stress[chosen, :3, self.cases :] ** 2)
        return added_compliance / response.compliance

    def failed_fraction(self, states: Floats) -> float:
        """The share of the blade's mass that has failed in some mode."""
        return float(self._masses @ (states[:, FAILED] != 0) / self._masses.sum())

    def record(self, response: Response, states: Floats) -> dict[str, float]:
        stiffness = {
            f"{name}_stiffness": float(value) for name, value in zip(STIFFNESSES, response.stiffness, strict=True)
        }
        return stiffness | {"failed_fraction": self.failed_fraction(states)}
