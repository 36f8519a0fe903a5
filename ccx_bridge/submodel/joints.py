"""The bonded joints of a section, and where they lie on its skin. Places are in metres round the mould line."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..materials.laminate import Ply
from ..materials.material import Material
from ..mesh.bond_rows import TRAILING_EDGE


@dataclass(frozen=True)
class Bonding:
    """`overhang` is how far a web's flange reaches beyond each face; `tail_width` is the trailing edge bond's."""

    adhesive: Material
    thickness: float
    overhang: float
    tail_width: float

    def layer(self, thickness: float | None = None) -> Ply:
        return Ply(self.adhesive, thickness or self.thickness, label=f"adhesive ({self.adhesive.name})")


@dataclass(frozen=True)
class Joint:
    """One foot of a web, or without a web the trailing edge."""

    web: str | None = None
    on_suction_side: bool = True

    @property
    def name(self) -> str:
        side = "suction" if self.on_suction_side else "pressure"
        return TRAILING_EDGE if self.web is None else f"web '{self.web}' on the {side} side"

    @property
    def bond(self) -> str:
        """The body of its adhesive."""
        return f"bond of the {self.name}"


@dataclass(frozen=True)
class Foot:
    """`faces` are the places of the web's ply boundaries, rising, and `ends` those of its flange."""

    joint: Joint
    faces: Floats
    ends: Floats
    flange: tuple[Ply, ...]

    @property
    def lines(self) -> Floats:
        return np.union1d(self.faces, self.ends)
