"""Small vibrations of a turning blade about its deflected shape in a steady wind.

The loads are the channels of the rigid rotor: air loads by station, gravity and spin. A few modes carry the inertia,
and section resultants are summed from the loads, so they miss nothing of the higher modes' static part.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .flexible_rotor import FlexibleRotor
from .rod import Pose

NUDGE = 1e-5  # radians: the size of a mode when its effect on the resultants is found by a difference


@dataclass(frozen=True)
class Vibration:
    """With the loads u and the modal coordinates q, both counted from the steady state:

        q'' + damping q' + stiffness q = u @ forcing        resultants = steady + (u, q, q'') @ to_resultants

    `to_twist` gives the stations' twist from the same (u, q, q''). `shapes` is modes x stations x (x, y, twist), in
    the sections' axes. `frequencies` are angular, and leave out the stiffening.
    """

    frequencies: Floats
    stiffness: Floats
    forcing: Floats
    shapes: Floats
    steady: Floats
    to_resultants: Floats
    to_twist: Floats


def vibration(rotor: FlexibleRotor, pose: Pose, channels: Floats, count: int) -> Vibration:
    """With `count` modes. `channels` are the loads that hold the blade in this pose: stations x (fx, fy, mz) per
    length, flattened, and then the 12 of `body_channels`."""
    rod = rotor.rod
    frequencies, motions, strains = rod.modes(pose, count)
    steady = _resultants(rotor, pose, channels)
    sizes = NUDGE / np.abs(strains[..., 3:]).sum(axis=(1, 2), keepdims=True)
    nudged = rod.posed(pose.strains + sizes * strains)
    by_shape = (_resultants(rotor, nudged, channels) - steady) / sizes  # ∂ resultants / ∂q
    by_load = _resultants(rotor, pose, np.eye(len(channels)))  # ∂ resultants / ∂u
    to_resultants = np.concatenate([by_load, by_shape, -pose.resultants(rod.inertial(pose, motions))])

    def twist(of: Floats) -> Floats:
        turns = np.cumsum(np.einsum("cei,eij->cej", of[..., 3:], pose.element_axes), axis=1)[:, :-1]
        return -np.einsum("csj,sj->cs", turns, pose.axes[1:-1, 2])

    across = np.einsum("msj,sij->msi", motions[:, 1:-1, :3], pose.axes[1:-1, :2])
    # By virtual work, a mode's force is its strains times the resultants.
    stiffness = np.diag(frequencies**2) - np.einsum("iek,jek->ij", strains, by_shape)
    forcing = np.einsum("cek,mek->cm", by_load, strains)
    shapes = np.concatenate([across, twist(strains)[..., None]], axis=2)
    return Vibration(
        frequencies,
        stiffness,
        forcing,
        shapes,
        steady.ravel(),
        to_resultants.reshape(len(to_resultants), -1),
        twist(rod.strains(to_resultants)),
    )


def _resultants(rotor: FlexibleRotor, pose: Pose, channels: Floats) -> Floats:
    cases = channels.shape[:-1]
    air = channels[..., :-12]
    gravity = channels[..., -12:-9]
    spin = channels[..., -9:].reshape(*cases, 3, 3)
    body = rotor.rod.body_loads(pose, gravity, spin, rotor.centre)
    return pose.resultants(rotor.air_loads(pose, air.reshape(*cases, -1, 3)) + body)
