"""A web that ends within a solid: beyond its end, its bricks and those of its flanges and bonds are void."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..arrays import Flags, Floats, midpoints
from ..blade.definition import Blade
from ..materials.material import Material
from .profile import Profile
from .stacks import spaced

VOID = 1e-6  # of a material's stiffness
GROWTH = 0.9
MODULI = ("E1", "E2", "E3", "G12", "G13", "G23")


def void_bricks(blade: Blade, profile: Profile, levels: Floats) -> Flags | None:
    """slices x cells. None if every web of the profile runs through."""
    bodies = np.array(profile.bodies)
    void = np.zeros((len(levels) - 1, len(profile.cells)), bool)
    cell, _, beyond = profile.neighbours.T
    in_skin = np.char.endswith(bodies, " skin")
    joined = ~in_skin[cell] & ~in_skin[beyond]
    links = coo_array((np.ones(joined.sum()), (cell[joined], beyond[joined])), shape=(len(bodies),) * 2)
    part = connected_components(links)[1]
    for web in blade.webs:
        has_ended = [not blade.has_web(web, at) for at in midpoints(levels).tolist()]
        void |= np.outer(has_ended, np.isin(part, part[bodies == f"web '{web.name}'"]))
    return void if void.any() else None


@cache
def voided(material: Material) -> Material:
    moduli = {key: VOID * getattr(material, key) for key in MODULI}
    return replace(material, name=f"void ({material.name})", assess=False, **moduli)


def levels_round_end(middle: float, half: float, size: float, longest: float) -> Floats:
    """A slice of that `size` about the `middle`, which a web's end bounds, and longer ones to either side."""
    outwards = spaced(np.array([size / 2, half]), np.array([size / 2]), size, longest, GROWTH)
    return middle + np.concatenate([-outwards[::-1], outwards])
