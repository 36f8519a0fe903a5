"""The path of a shell with an imperfection, under a rising load and large deflection."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import SolverError
from ..loads.nodal import LoadCase
from ..mesh.shell import ShellMesh
from .deck import Model, deck, newton_step
from .job import try_deck
from .results import Increment, increments


@dataclass(frozen=True)
class ImperfectionMode:
    """A mode as an imperfection. `shape` is nodes x 3, and moves the `node` by 1 along the wall's `normal`, inwards."""

    shape: Floats
    node: int
    normal: Floats
    wavelength: float

    @classmethod
    def of(cls, mesh: ShellMesh, mode: Floats) -> "ImperfectionMode":
        """For w = sin(2π s / λ), λ = 2π sqrt(∫ w² / ∫ (dw/ds)²), along the elements' second axis or their first."""
        normals = mesh.axes[:, 2]
        deflections = np.einsum("eni,ei->en", mode[mesh.elements], normals)
        element, corner = np.unravel_index(np.abs(deflections).argmax(), deflections.shape)
        wavelengths = []
        for ends in ([4, 6], [7, 5]):
            length = np.linalg.norm(np.diff(mesh.nodes[mesh.elements[:, ends]], axis=1)[:, 0], axis=1)
            slopes = np.diff(deflections[:, ends], axis=1)[:, 0] / length
            squares = (deflections[:, 4:] ** 2).mean(axis=1)
            wavelengths.append(2 * np.pi * np.sqrt(mesh.areas @ squares / (mesh.areas @ slopes**2 + 1e-300)))
        shape = mode / deflections[element, corner]
        return cls(shape, int(mesh.elements[element, corner]), normals[element], float(min(wavelengths)))


def imperfect_path(
    model: Model, imperfection: Floats, case: LoadCase, steps: int, path: Path, more: str = ""
) -> tuple[Iterator[Increment], SolverError | None]:
    """The increments in which equilibrium was found, and why they end before the whole load, if they do.

    `imperfection` moves the nodes. `more` holds further keywords of the model."""
    imperfect = replace(model, mesh=replace(model.mesh, nodes=model.mesh.nodes + imperfection))
    error = try_deck(path, deck(imperfect, [*filter(None, [more]), newton_step(case, steps, large=True)], user=True))
    return increments(path, model.mesh), error
