"""A CalculiX process that stays alive and solves linear load cases for any damage state (umat/solver/session.c)."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..errors import SolverError
from ..files.writing import write_text
from ..loads.nodal import resultant
from ..machine import takes_shortcuts
from ..materials.laws import PLY_STRESSES
from ..memory import give_back_free_memory
from .channel import SolverChannel, open_channel
from .deck import Model, deck, linear_step
from .job import UNSUPPORTED

LARGEST_IMBALANCE = 0.01
BRICK_NODES = 20  # into which CalculiX expands a shell
_FACTOR, _MOVE, _STRESS, _COORDINATES, _TIES, _FLEXIBILITY, _UPDATE = range(7)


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
    def __init__(self, model: Model, channel: SolverChannel) -> None:
        self._mesh, self._channel = model.mesh, channel
        self._held = np.unique([node for support in model.supports for node in support.nodes]).astype(int)
        nodes, points, self.equations = self._channel.receive((3,), np.int64).tolist()
        self._bond_nodes = len(self._mesh.bonds.solid.nodes) if self._mesh.bonds else 0
        if (nodes, points) != (len(self._mesh.nodes) + self._bond_nodes, self._mesh.point_count):
            raise SolverError(f"CalculiX read another model than the one in {channel.deck}")
        self.solves, self._ties = 0, 0

    def solve(self, states: Floats, forces: Floats) -> Solution:
        """`forces` is cases x nodes x 3. Raises SolverError rather than return an answer that is out of balance."""
        self.factor(states, may_iterate=takes_shortcuts())
        return self.stressed(forces)

    def factor(self, states: Floats, may_iterate: bool = False) -> None:
        """The calls below answer for these states. On a large mesh, they `may_iterate` on an older factor."""
        give_back_free_memory()
        self._ask(_UPDATE if may_iterate else _FACTOR, 0, states)
        if not self._channel.receive((1,), np.int64)[0]:
            raise SolverError(f"the stiffness matrix is singular: {UNSUPPORTED}")

    def stressed(self, forces: Floats, on_ties: Floats | None = None) -> Solution:
        """`on_ties` is cases x ties: forces along their jumps."""
        displacements, bonds, _ = self._cases(_STRESS, forces, on_ties)
        stress = self._channel.receive((self._mesh.point_count, len(PLY_STRESSES), len(forces)), np.float32)
        internal = self._channel.receive((len(forces), 6))
        reactions = internal - resultant(self._mesh.nodes[self._held], forces[:, self._held])
        imbalance = imbalance_of(self._mesh.nodes, forces, reactions)
        if not imbalance < LARGEST_IMBALANCE:
            raise SolverError(f"the reactions miss {100 * imbalance:.2g} % of the load: {UNSUPPORTED}")
        self.solves += 1
        return Solution(displacements, stress, reactions, imbalance, bonds)

    def moved(self, forces: Floats, on_ties: Floats | None = None) -> tuple[Floats, Floats]:
        """The displacements, and the ties' jumps as cases x ties."""
        displacements, _, jumps = self._cases(_MOVE, forces, on_ties)
        return displacements, jumps

    def coordinates(self, places: Ints) -> Floats:
        """Of the bricks' nodes. A place is BRICK_NODES x the element + the node's number in the brick."""
        self._ask(_COORDINATES, places.size, places.astype(np.int64))
        return np.asarray(self._channel.receive((*places.shape, 3)))

    def set_ties(self, weights: csr_array) -> None:
        """Each row makes one tie's jump of the displacements at 3 x place + direction."""
        self._ties = weights.shape[0]
        self._ask(_TIES, self._ties, weights.indptr.astype(np.int64), weights.indices.astype(np.int64), weights.data)

    def flexibility(self) -> Floats:
        """ties x ties: the jumps under a unit force on each tie."""
        self._ask(_FLEXIBILITY, 0)
        found = self._channel.receive((self._ties, self._ties))
        return np.asarray(found + np.triu(found, 1).T)

    def _ask(self, kind: int, count: int, *arrays: Floats | Ints) -> None:
        self._channel.send(np.array([kind, count], np.int64), *arrays)

    def _cases(self, kind: int, forces: Floats, on_ties: Floats | None) -> tuple[Floats, Floats, Floats]:
        """The displacements of the shells' nodes and of the bonds' own, and the ties' jumps."""
        cases, ends = len(forces), np.cumsum([forces[0].size, 3 * self._bond_nodes, self._ties])
        loads = np.zeros((cases, ends[-1]))
        loads[:, : ends[0]] = forces.reshape(cases, -1)
        loads[:, ends[1] :] = 0 if on_ties is None else on_ties
        self._ask(kind, cases, loads)
        shells, bonds, jumps = np.split(self._channel.receive(loads.shape), ends[:2], axis=1)
        return shells.reshape(forces.shape), bonds.reshape(cases, self._bond_nodes, 3), jumps


def imbalance_of(nodes: Floats, forces: Floats, reactions: Floats) -> float:
    """The largest force or moment left over in any case, over the sum of the sizes of the applied ones."""
    left = resultant(nodes, forces) + reactions
    sizes = np.sqrt(np.einsum("cni,cni->cn", forces, forces))
    scales = np.stack([sizes.sum(axis=1), sizes @ np.linalg.norm(nodes, axis=1)], axis=1)
    return float((np.linalg.norm(left.reshape(-1, 2, 3), axis=2) / np.maximum(scales, 1e-300)).max())


@contextmanager
def starting_session(model: Model, path: Path, factor_ahead: bool = False) -> Iterator[Callable[[], Session]]:
    """Writes the model's deck, with user materials, to `path`, and starts CalculiX on it. The function waits for the
    session, and may be called once. With `factor_ahead`, the new blade's matrix is factored without being asked for."""
    write_text(path, deck(model, [linear_step(None, output="", user=True)], user=True))
    with open_channel(path, "BLADELIFE_SESSION", ["BLADELIFE_FACTOR_AHEAD"] * factor_ahead) as channel:
        yield partial(Session, model, channel)


@contextmanager
def open_session(model: Model, path: Path) -> Iterator[Session]:
    """Keeps CalculiX at work on the model, whose deck is written to `path`."""
    with starting_session(model, path) as session:
        yield session()
