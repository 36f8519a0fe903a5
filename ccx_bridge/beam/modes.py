"""The natural modes of the beam, clamped and at rest."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .rod import Rod
from .thin_walled import Properties

STATIONS = 60
DAMPING = 0.01  # of the critical one, where nobody gives it
KINDS = ("flap", "edge", "axial", "torsion")


@dataclass(frozen=True)
class BeamMode:
    """`frequency` is in Hz, and `motion` is positions x 6. `kind` is the motion with the most kinetic energy."""

    frequency: float
    kind: str
    positions: Floats
    motion: Floats


def beam_modes(properties: Properties, count: int = 12) -> list[BeamMode]:
    return rod_modes(Rod.of(properties, np.linspace(0, 1, STATIONS + 1)), count)


def rod_modes(rod: Rod, count: int) -> list[BeamMode]:
    frequencies, motions, _ = rod.modes(rod.rest, count)
    energies = (motions * rod.inertial(rod.rest, motions)).sum(axis=1)[:, [0, 1, 2, 5]]
    return [
        BeamMode(float(frequency / (2 * np.pi)), KINDS[energy.argmax()], rod.positions, motion)
        for frequency, energy, motion in zip(frequencies, energies, motions, strict=True)
    ]
