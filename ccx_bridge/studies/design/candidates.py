"""Section types and materials, each sized on the beam, and the choice among them."""

import numpy as np

from ...design.layouts import LAYOUTS, THICKEST_WALL, Stock
from ...design.sizing import AIM, Allowed, Sized, Sizing, SizingLoads
from ...errors import InputError
from ...files.schema import at
from ...materials.audit import audited
from ...materials.entry import define, find
from ...materials.material import Material
from ...notes import Notes
from ..study import Run
from .settings import FIBRES, LIGHTEST, Settings, StructureEntry

Candidates = dict[tuple[str, str], tuple[Sized, Sized]]  # by section type and material: for stress, and for deflection


def stocks_of(study: Settings, length: float, run: Run) -> dict[str, Stock]:
    """By the name of the material of the 0° plies."""
    materials, structure = define(study.materials, {}, run.path), study.structure

    def material(name: str, kind: str, *keys: str) -> Material:
        with at(run.path, *keys):
            found = find(name if name in materials else FIBRES.get(name, name), materials)
            if not isinstance(found, Material) or found.kind != kind:
                raise InputError(f"'{name}' must be a single material of the kind '{kind}'")
            if kind == "ply" and not all(found.strengths):
                raise InputError(f"'{name}' needs all of Xt, Xc, Yt, Yc and S for walls to be sized with it")
            return audited(found, Notes())

    skin, core = (
        material(structure.skin, "ply", "structure", "skin"),
        material(structure.core, "core", "structure", "core"),
    )
    ply = structure.ply_thickness or 5e-5 * max(min(5, round(2 * length)), round(length / 5))
    places = dict.fromkeys(study.compare.materials, ("compare", "materials"))
    places |= {structure.material: ("structure", "material")} if structure.material != LIGHTEST else {}
    run.notes.assume(
        f"Walls have ±45° plies of {skin.name}, 0° plies of the material that is compared, and cores of {core.name}. "
        f"A ply is {1e3 * ply:.3g} mm thick. On the beam they are sized to a Tsai-Hill index and a panel buckling load "
        f"of {100 * AIM:g} %. Adhesive, paint and root fittings are not in the mass."
    )
    return {name: Stock(skin, material(name, "ply", *keys), core, ply) for name, keys in places.items()}


def sized_candidates(
    study: Settings, duty: SizingLoads, stocks: dict[str, Stock], run: Run
) -> tuple[dict[str, Sizing], Candidates]:
    limits = study.structure.allowable_stress, study.limits.tip_deflection, study.limits.tower_clearance
    allowed = Allowed(study.resistance, *(limit or np.inf for limit in limits))
    sections = [name for name in LAYOUTS if name in (*study.compare.sections, study.structure.section)]
    sizings = {name: Sizing(duty, LAYOUTS[name], allowed) for name in sections}
    candidates: Candidates = {}
    for number, (section, sizing) in enumerate(sizings.items()):
        run.progress(f"Sizing the section type {section}", 0.02 + 0.08 * number / len(sizings))
        candidates |= {(section, name): sizing.sized(stock) for name, stock in stocks.items()}
    return sizings, candidates


def chosen_of(structure: StructureEntry, candidates: Candidates) -> tuple[str, str]:
    def wanted(section: str, material: str, sized: Sized) -> bool:
        return sized.fits and structure.section in (section, LIGHTEST) and structure.material in (material, LIGHTEST)

    if masses := {key: sized.mass for key, (_, sized) in candidates.items() if wanted(*key, sized)}:
        return min(masses, key=masses.__getitem__)
    others = [f"{section} of {material}" for (section, material), (_, sized) in candidates.items() if sized.fits]
    raise InputError(
        f"no such blade meets the limits with walls thinner than {100 * THICKEST_WALL:g} % of its depth. Take a "
        "thicker airfoil, a lower tip-speed ratio, thinner plies or wider limits"
        + f", or one of: {', '.join(others)}"
        * bool(others)
    )
