"""The twist of a gauge's axes. ElastoDyn's follow the StrcTwst of its blade file, which a result does not record.

Published models give the chord's twist there. BladeLife's export gives that of the principal axes of bending.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...blade.shape import Shape
from ...errors import InputError
from ...files.number_rows import even_blocks
from ...notes import Notes

Twist = Callable[[float], float]  # in degrees, by span
NEAR = 5.0  # degrees
MEANINGS = {"chord": "the chord's twist, as in published models", "principal": "the twist of BladeLife's export"}


@dataclass(frozen=True)
class Twists:
    """`given` is the study's choice: 'chord', 'principal', or the path of ElastoDyn's blade file from `folder`."""

    shape: Shape
    principal: Twist | None = None
    given: str | None = None
    folder: Path = Path()

    def chord(self, span: float) -> float:
        return float(self.shape.twist(self.shape.position(span)))

    def structural(self, evidence: dict[float, float], notes: Notes) -> Twist:
        """`evidence` holds the twists that the gauges seem to have. If it fits neither, the chord's is taken."""
        known: dict[str, Twist] = {"chord": self.chord} | ({"principal": self.principal} if self.principal else {})
        if self.given:
            return known.get(self.given) or self._from_file(self.folder / self.given)
        misfits = {
            name: np.abs([twist(span) - seen for span, seen in evidence.items()]) for name, twist in known.items()
        }
        is_telling = bool(evidence and min(map(np.median, misfits.values())) < NEAR)
        name = min(misfits, key=lambda name: misfits[name] @ misfits[name]) if is_telling else "chord"
        why = ", which fits their moments better" if is_telling else ""
        notes.guess(
            f"The span gauges turn with the model's structural twist. It is taken to be {MEANINGS[name]}{why}. "
            "To be sure, name ElastoDyn's blade file under recorded.structural_twist."
        )
        return known[name]

    def _from_file(self, path: Path) -> Twist:
        for block in even_blocks(path):
            names = next((line.split() for line in block.above[-2:] if "StrcTwst" in line.split()), None)
            if names and names.index("StrcTwst") < len(block.rows[0]):
                shares, twists = np.array(block.rows)[:, [0, names.index("StrcTwst")]].T
                return lambda span: float(np.interp(span / self.shape.span(1.0), shares, twists))
        raise InputError(f"{path}: this is no blade file of ElastoDyn: it has no table with a column StrcTwst")


def apparent_twist(twisted: Any, plain: Any) -> float:
    """In degrees. Each is a series of edge + i flap moments.

    The blade's weight bends every section about one axis. So the part of the twisted pair that goes with the plain
    edge moment, by least squares, points along the untwisted edge axis.
    """
    causes: Floats = np.column_stack([plain.real, plain.imag, np.ones(len(plain))])
    with_edge = np.linalg.lstsq(causes, twisted)[0][0]
    return float(np.degrees(np.angle(with_edge)))
