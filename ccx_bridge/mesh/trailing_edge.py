"""The trailing edge: a bond that joins the two sides.

Where the sides meet, the two elements between their ends are adhesive, as thick as the bond is wide. Where the edge is
taller than that, as at a flatback or a round root, they are a wall with its laminate, and the bond is a lap in it.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..blade.definition import Blade, BondJoint
from ..blade.shape import Section
from ..materials.audit import MASSLESS, audited
from ..materials.entry import library
from ..materials.laminate import Laminate, Ply
from ..materials.material import Material
from ..notes import Notes

USUAL_ADHESIVE, USUAL_WIDTH = "ep135g3_adhesive", 0.03  # a material of the library, and a share of the chord
WIDEST = 0.15  # share of the chord: a given width narrows to this towards the tip
BOND = "trailing edge bond"


def adhesive_of(joint: BondJoint) -> Material:
    return joint.adhesive or _usual_adhesive()


@lru_cache(maxsize=1)
def _usual_adhesive() -> Material:
    material = library()[USUAL_ADHESIVE]
    assert isinstance(material, Material)
    return audited(material, Notes())


def bond_widths(blade: Blade, positions: Floats, joint: BondJoint) -> Floats:
    chords, given = blade.shape.chord(positions), joint.width
    return np.asarray(np.minimum(given, WIDEST * chords) if given else USUAL_WIDTH * chords)


def _gap(section: Section, width: float) -> float:
    """Between the two sides, at the middle of a bond of this width."""
    share = section.chordwise[[1, -2]].min() - width / section.chord / 2
    sides = section.at(np.array([section.arc_at(share, suction) for suction in (True, False)]))
    return float(np.linalg.norm(sides[1] - sides[0]))


def gap_over_width(blade: Blade, positions: Floats) -> Floats:
    """Below 1, the sides are bonded to each other."""
    widths = bond_widths(blade, positions, blade.tail_bond)
    return np.array([_gap(blade.shape.section(at), w) / w for at, w in zip(positions.tolist(), widths, strict=True)])


@lru_cache(maxsize=4)
def bond_ends(blade: Blade) -> list[float]:
    """The positions at which a wall closes to a bond, or the other way round."""
    positions = np.linspace(0, 1, 101)
    excess = gap_over_width(blade, positions) - 1
    before = np.flatnonzero(excess[:-1] * excess[1:] < 0)
    return (positions[before] + positions[1] * excess[before] / (excess[before] - excess[before + 1])).tolist()


@lru_cache(maxsize=4)
def _elastic(adhesive: Material) -> Material:
    """The bond is assessed by what it carries from side to side (strength/bond_stresses.py), not as a ply. The
    blade's mass stays that of its file."""
    adhesive = replace(adhesive, density=MASSLESS)
    return replace(adhesive, name=f"{adhesive.name} ({BOND})", kind="adhesive", assess=False, life=(None, None, None))


def bond_laminate(blade: Blade, width: float) -> Laminate:
    return Laminate((Ply(_elastic(adhesive_of(blade.tail_bond)), width, 0.0, BOND),))
