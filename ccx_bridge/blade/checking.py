"""Checking a whole blade: its sizes, its webs, its masses and its materials."""

from dataclasses import replace

import numpy as np

from ..errors import InputError, located
from ..materials.audit import audited
from ..materials.doubts import Handling
from ..materials.entry import find
from ..materials.material import Fabric, Materials
from ..notes import Notes
from .definition import Blade
from .unit_checks import check_sizes


def checked(blade: Blade, notes: Notes, doubtful: Handling = "keep") -> Blade:
    """The blade with just the materials that it uses, all audited. Raises InputError if it cannot be built."""
    check_sizes(blade, notes)
    notes.take(Notes(warnings=list(blade.warnings)))
    used: Materials = {}
    for layer in blade.layers:
        with located(f"layer '{layer.name}'"):
            for course in layer.courses:
                used[course.material] = material = find(course.material, blade.materials)
                for ply in material.plies if isinstance(material, Fabric) else ():
                    used[ply.material] = find(ply.material, blade.materials)
                    if isinstance(used[ply.material], Fabric):
                        raise InputError(f"the fabric '{material.name}' holds another fabric, '{ply.material}'")
        if min(layer.knock_down) < 1:
            factors = "{:g} along the fibres, and by {:g} across them and in shear".format(*layer.knock_down)
            notes.assume(f"In the zone '{layer.name}', the plies' strengths are multiplied by {factors}.")
    _check_webs(blade)
    _check_masses(blade)
    materials = {name: m if isinstance(m, Fabric) else audited(m, notes, doubtful) for name, m in used.items()}
    return replace(blade, materials=materials)


def _check_webs(blade: Blade) -> None:
    ends = np.union1d(np.linspace(0, 1, 41), [end for layer in blade.layers for end in layer.span_ends])
    for position in (ends[1:] + ends[:-1]) / 2:
        nose = blade.shape.section(position).leading_edge
        feet = {w.name: (w.suction(position), w.pressure(position)) for w in blade.webs if blade.has_web(w, position)}
        where = f"at {blade.shape.span(position):.3g} m span"
        for name, (suction, pressure) in feet.items():
            if not 0 < suction < nose < pressure < 1:
                raise InputError(
                    f"web '{name}' lies outside the section {where}: its feet are at the arcs {suction:.3f} and "
                    f"{pressure:.3f}, but must lie on either side of the leading edge ({nose:.3f}), between 0 and 1"
                )
            for other, (other_suction, other_pressure) in feet.items():
                if suction > other_suction + 0.005 and pressure > other_pressure + 0.005:
                    raise InputError(f"the webs '{name}' and '{other}' cross each other {where}")


def _check_masses(blade: Blade) -> None:
    for mass in (mass for mass in blade.masses if mass.web):
        web = next(web for web in blade.webs if web.name == mass.web)
        for position in np.linspace(mass.amount.grid[0], mass.amount.grid[-1], 41)[1:-1].tolist():
            if not blade.has_web(web, position):
                where = f"at {blade.shape.span(position):.3g} m span"
                raise InputError(f"the mass '{mass.name}' lies on the web '{web.name}' {where}, where that is absent")
