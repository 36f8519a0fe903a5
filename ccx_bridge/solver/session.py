"""A CalculiX process that stays alive and solves linear load cases for any damage state (umat/solver/session.c)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..errors import SolverError
from ..files.writing import write_text
from ..loads.nodal import resultant
from ..materials.laws import PLY_STRESSES
from ..memory import give_back_free_memory
from .channel import Channel, open_channel
from .deck import Model, deck, linear_step
from .job import UNSUPPORTED

LARGEST_IMBALANCE = 0.01


@dataclass(frozen=True)
class Solution:
    """`displacements` is cases x nodes x 3, `stress` is points x PLY_STRESSES x cases, and `reactions` is cases x 6:
    the force and the moment about the origin that the supports exert. `imbalance` is the worst share of a load that
    the reactions miss. `bonds` is the displacements of the bond lines' own nodes."""

    displacements: Floats
    stress: Floats
    reactions: Floats
    imbalance: float
    bonds: Floats | None = None


class Session:
    def __init__(self, model: Model, channel: Channel) -> None:
        self._mesh, self._channel = model.mesh, channel
        self._held = np.unique([node for support in model.supports for node in support.nodes]).astype(int)
        nodes, points, self.equations = self._channel.receive((3,), np.int64).tolist()
        self._bond_nodes = len(self._mesh.bonds.solid.nodes) if self._mesh.bonds else 0
        if (nodes, points) != (len(self._mesh.nodes) + self._bond_nodes, self._mesh.point_count):
            raise SolverError(f"CalculiX read another model than the one in {channel.deck}")
        self.solves = 0

    def solve(self, states: Floats, forces: Floats) -> Solution:
        """`forces` is cases x nodes x 3. Raises SolverError rather than return an answer that is out of balance."""
        cases, everywhere = len(forces), np.pad(np.asarray(forces, np.float64), ((0, 0), (0, self._bond_nodes), (0, 0)))
        give_back_free_memory()
        self._channel.send(np.array([cases], np.int64), states, everywhere)
        if not self._channel.receive((1,), np.int64)[0]:
            raise SolverError(f"the stiffness matrix is singular: {UNSUPPORTED}")
        displacements, bonds = np.split(self._channel.receive(everywhere.shape), [forces.shape[1]], axis=1)
        internal = self._channel.receive((cases, 6))
        stress = self._channel.receive((len(states), len(PLY_STRESSES), cases), np.float32)
        reactions = internal - resultant(self._mesh.nodes[self._held], forces[:, self._held])
        imbalance = imbalance_of(self._mesh.nodes, forces, reactions)
        if not imbalance < LARGEST_IMBALANCE:
            raise SolverError(f"the reactions miss {100 * imbalance:.2g} % of the load: {UNSUPPORTED}")
        self.solves += 1
        return Solution(displacements, stress, reactions, imbalance, bonds)


def imbalance_of(nodes: Floats, forces: Floats, reactions: Floats) -> float:
    """The largest force or moment left over in any case, over the sum of the sizes of the applied ones."""
    left = resultant(nodes, forces) + reactions
    sizes = np.linalg.norm(forces, axis=2)
    scales = np.stack([sizes.sum(axis=1), sizes @ np.linalg.norm(nodes, axis=1)], axis=1)
    return float((np.linalg.norm(left.reshape(-1, 2, 3), axis=2) / np.maximum(scales, 1e-300)).max())


@contextmanager
def open_session(model: Model, path: Path) -> Iterator[Session]:
    """Write the model's deck, with user materials, to `path`, and keep CalculiX at work on it."""
    write_text(path, deck(model, [linear_step(None, output="", user=True)], user=True))
    with open_channel(path, "BLADELIFE_SESSION") as channel:
        yield Session(model, channel)
