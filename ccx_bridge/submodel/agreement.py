"""How well a solid section returns the strains of the shells that drive it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, midpoints
from .driving import Shells, laminate_strains, nearest_on, shell_strains
from .section import FLANGE, SolidSection
from .sweep import Driven


@dataclass(frozen=True)
class Agreement:
    """The membrane strains (cases x elements x 3) of the shells in one row, and of the solid where each of them lies.

    `weights` is each element's membrane stiffness A times its area.
    """

    elements: Ints
    shell: Floats
    solid: Floats
    weights: Floats

    def mismatch(self, instants: Floats) -> float:
        """The difference in the energy norm, over the shells' own strains, for instants x cases taken together."""
        # Σ ε' A ε over the elements and the instants
        squares = [
            np.einsum("ab,aei,eij,bej->", instants.T @ instants, strains, self.weights, strains, optimize=True)
            for strains in (self.solid - self.shell, self.shell)
        ]
        return float(np.sqrt(squares[0] / max(squares[1], 1e-300)))

    def most_strained(self, instants: Floats) -> Floats:
        """The row of instants x cases at which the shells hold the most membrane energy."""
        energies = np.einsum("aei,eij,bej->ab", self.shell, self.weights, self.shell)
        return instants[(instants @ energies * instants).sum(axis=1).argmax()]


def agreement(shells: Shells, section: SolidSection, driven: Driven) -> Agreement:
    """Compares in the row at the section's own position. Both sides average their plies by volume and modulus.

    Adhesive, flanges and the scarfed ends of other zones' materials have no shell to compare with.
    """
    mesh, sweep, profile = shells.mesh, driven.sweep, section.profile
    row = shells.row_at(section.plan.position)
    elements = np.flatnonzero(mesh.row == row)
    overlaps = np.diff(sweep.levels.clip(*mesh.positions[row : row + 2]))
    slice_shares = overlaps / overlaps.sum()
    strains = np.einsum("s,ksci->kci", slice_shares, laminate_strains(driven))
    centres = section.column_centres(np.tensordot(slice_shares, midpoints(sweep.points), 1))
    lines = mesh.nodes[mesh.elements[elements][:, [7, 5]]]
    nearest, _ = nearest_on(lines, mesh.wall[elements], centres, section.wall[profile.cells].max(axis=1))
    moduli = np.array([ply.material.E1 for ply in profile.plies])
    densities = [ply.material.density for ply in profile.plies]  # ageing and knock-downs leave those alone
    alike = [
        np.isin(densities, [ply.material.density for ply in mesh.laminates[element].plies]) for element in elements
    ]
    shares = (nearest == np.arange(len(elements))[:, None]) * alike * (np.array(profile.bodies) != FLANGE)
    has_cells = shares.any(axis=1)
    elements = elements[has_cells]
    shares = shares[has_cells] * profile.areas * moduli  # elements x cells: E1 A
    return Agreement(
        elements,
        np.stack([_mean_strains(shells, element) for element in elements], axis=1),
        shares / shares.sum(axis=1, keepdims=True) @ strains,
        np.array([mesh.laminates[element].abd[:3, :3] * mesh.areas[element] for element in elements]),
    )


def _mean_strains(shells: Shells, element: int) -> Floats:
    laminate, strains = shells.mesh.laminates[element], shell_strains(shells, element)
    weights = [ply.material.E1 * ply.thickness for ply in laminate.plies]
    height = np.average(midpoints(laminate.interfaces), weights=weights)  # z = Σ E1 t z / Σ E1 t
    return strains[:, :3] + height * strains[:, 3:]  # ε = ε0 + z κ
