"""A solver of a blade whose bond lines may be debonded. It answers on the blade's own mesh, whatever it solves on."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Self

import numpy as np

from ..arrays import Floats
from ..materials.laws import STIFFNESS_LOSS
from ..mesh.blade_mesh import BladeMesh
from ..mesh.parting import Parting, Stretch, on_stretch, parted_round
from ..solver.deck import Model
from ..solver.session import Session, Solution, starting_session
from ..solver.ties import tie_weights
from .seams import Opening, RepairPatch, Seams


class DebondedBlade:
    """Until a mesh is `planned` round some debonds, this is a plain session. Its decks are written to `folder`."""

    def __init__(self, mesh: BladeMesh, folder: Path, fineness: float = 1.0) -> None:
        self.mesh, self._folder, self._fineness, self._stack = mesh, folder, fineness, ExitStack()
        self.solves = 0
        self.planned: list[Stretch] = []
        self.debonds: list[Stretch] = []
        self.patches: list[RepairPatch] = []
        self.parting: Parting | None = None
        self._starting: Callable[[], Session] | None = None
        self._session: Session | None = None
        self._factored: tuple[Floats, Seams] | None = None

    def __enter__(self) -> Self:
        """CalculiX starts now, so that the caller can prepare the loads meanwhile."""
        self._start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stack.close()

    def plan(self, debonds: list[Stretch]) -> None:
        if debonds != self.planned:
            self._stack.close()
            self.planned, self._starting, self._session, self._factored = list(debonds), None, None, None
            self.parting = parted_round(self.mesh, debonds, self._fineness) if debonds else None

    @property
    def outline(self) -> object:
        """All but the plies that its answers depend on. None for the whole blade."""
        if not self.parting:
            return None
        pieces = [np.flatnonzero(on_stretch(self.parting.rows, debond)).tolist() for debond in self.debonds]
        return self.planned, pieces, list(self.patches)

    def _start(self) -> Callable[[], Session]:
        mesh, name = (self.parting.mesh, "debonded.inp") if self.parting else (self.mesh, "model.inp")
        starting = starting_session(Model.clamped(mesh), self._folder / name, factor_ahead=not self.parting)
        self._starting = self._stack.enter_context(starting)
        return self._starting

    @property
    def session(self) -> Session:
        if self._session is None:
            self._session = (self._starting or self._start())()
            if self.parting:
                self._session.set_ties(tie_weights(self.parting, self._session))
        return self._session

    def seams(self, states: Floats) -> Seams:
        """Of the blade in these states, for which the session then answers."""
        assert self.parting
        stiffness = states[:, STIFFNESS_LOSS.start :]
        if self._factored is None or not np.array_equal(self._factored[0], stiffness):
            self.session.factor(states[self.parting.subdivision.parent_point])
            self._factored = stiffness.copy(), Seams(self.parting, self.session.flexibility())
        return replace(self._factored[1], patches=tuple(self.patches))

    def free_jumps(self, fine_forces: Floats) -> Floats:
        """cases x ties, with every tie cut, under cases x the fine mesh's nodes x 3 in N."""
        return self.session.moved(fine_forces)[1]

    def moved(self, opening: Opening, fine_forces: Floats) -> Floats:
        """The fine mesh's displacements. The debonds' faces may overlap."""
        return self.session.moved(fine_forces, opening.closing(self.free_jumps(fine_forces)))[0]

    def solve(self, states: Floats, forces: Floats) -> Solution:
        """`forces` is cases x nodes x 3 in N. The cases are linear, so the debonds' faces may overlap."""
        self.solves += 1
        if not self.parting:
            return self.session.solve(states, forces)
        seams, subdivision = self.seams(states), self.parting.subdivision
        opening, fine_forces = seams.opening(seams.debonded(self.debonds)), subdivision.fine_forces(forces)
        fine = self.session.stressed(fine_forces, opening.closing(self.free_jumps(fine_forces)))
        displacements = subdivision.coarse_displacements(fine.displacements)
        return replace(fine, displacements=displacements, stress=subdivision.coarse_stress(fine.stress))
