"""What the tiers of a submodel study share in showing their results."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Flags, Floats
from ...files.writing import write_text
from ...mesh.solid import SolidMesh
from ...report import outcome as show
from ...report.solid_paraview import write_solid_vtu
from ...solver.solid_deck import solid_deck, solid_step
from ...submodel.criteria import CRITERIA, least
from ...submodel.profile import Profile
from ...submodel.sweep import Driven


def joined(parts: Sequence[show.Outcome]) -> show.Outcome:
    """One outcome with all that the parts have, in their order."""
    merged: dict[str, Any] = {}
    for name in (field.name for field in fields(show.Outcome)):
        values = [getattr(part, name) for part in parts]
        if isinstance(values[0], dict):
            merged[name] = {key: value for part in values for key, value in part.items()}
        else:
            merged[name] = list(chain(*values)) if isinstance(values[0], list) else next(filter(None, values), None)
    return show.Outcome(**merged)


def finite(value: Any) -> float | None:
    """For a summary, which holds null for what is not assessed or never comes."""
    return float(value) if value is not None and abs(value) < 1e100 else None


def figure(value: Any, unit: str = "", otherwise: str = "not assessed") -> str:
    return otherwise if finite(value) is None else show.rounded(value) + unit


def first_failure(profile: Profile, factors: Floats) -> dict[str, Any] | None:
    """From the load factors at failure, as cells x criteria."""
    if finite(least(factors)) is None:
        return None
    cell, mode = np.unravel_index(np.nanargmin(factors), factors.shape)
    place = {"ply": profile.plies[cell].label, "body": profile.bodies[cell]}
    return {"load_factor": least(factors), "mode": CRITERIA[mode], **place}


def section_cut(title: str, profile: Profile, values: Floats | None = None, millimetres: bool = False) -> show.Cut:
    """With the suction side up. Without values, it shows the materials."""
    unit, scale = ("mm", 1e3) if millimetres else ("m", 1.0)
    names = [ply.material.name if values is None else ply.label for ply in profile.plies]
    axes = f"Towards the trailing edge ({unit})", f"Towards the suction side ({unit})"
    return show.Cut(title, *axes, scale * profile.corners[..., ::-1], names, values)


def write_solid(path: Path, mesh: SolidMesh, held: Flags, displacements: Floats, cracked: Flags | None = None) -> None:
    """One load case as a deck and as a file for ParaView."""
    write_text(path, solid_deck(path.stem, mesh, [solid_step(held, prescribed=displacements)], cracked))
    write_solid_vtu(path.with_suffix(".vtu"), mesh, displacements)


def write_case(path: Path, driven: Driven, factors: Floats) -> None:
    write_solid(path, driven.sweep.mesh, driven.held, np.tensordot(factors, driven.displacements, 1))
