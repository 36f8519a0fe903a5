"""What would mend a blade that fails: plies to add and their mass, confirmed by solving the blade with them."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Flags, Floats, midpoints
from ..blade.blade_file import zone_layers
from ..blade.entries import ZoneEntry
from ..design.patches import Patch, Patches, as_zone, laid_plies
from ..errors import BladeLifeError
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..loads.unit_cases import section_resultants
from ..machine import beside
from ..memory import needed_memory, usable_memory
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes
from ..report import outcome as show
from .checks import Check
from .meshing import Mesher
from .refinement import Refined
from .wording import counted, in_a_row

FILE = "remedy.yaml"
AIM, ENOUGH = 0.9, 0.97  # the utilisation that a patch aims at, and that from which a place gets one
ROUNDS = 4
MOST_ELEMENTS = 1500  # of a round's mesh, which keeps the grading of the study's last
MUCH_WORSE = 1.4
HEAVIEST = 2  # times the mass: beyond that it is another blade
BOLDER = 1.5  # the power of what is still lacking after a round: a stiffer wall draws more load
DEFLECTING = 0.85  # of the span: a blade that bends too far is stiffened up to here
Solve = Callable[[BladeMesh, Path, ExitStack], list[Check]]  # with a folder for its decks


@dataclass(frozen=True)
class Trial:
    """The blade with the `zones` added, on its own mesh."""

    zones: list[dict[str, Any]]
    rows: list[dict[str, Any]]
    checks: list[Check]
    elements: int

    def worst(self, before: Sequence[Check]) -> float:
        """What plies cannot mend counts only if they make it much worse."""
        excused = {
            check.name: MUCH_WORSE * max(check.utilisation or 0, 1) for check in before if not _is_mendable(check)
        }
        return max((check.utilisation or 0) / excused.get(check.name, 1) for check in self.checks)


Search = tuple[Trial | None, Notes]  # the best that was found, and what the search has to say


def with_remedy(
    outcome: show.Outcome, mesher: Mesher, last: Refined[Any], forces: Floats, solve: Solve, folder: Path
) -> show.Outcome:
    """`forces` is loads x nodes x 3 on the last mesh: the loads that the checks are under."""
    return shown_remedy(outcome, last, _search(mesher, last, forces, solve), mesher.run.notes, folder)


@contextmanager
def remedy_beside(mesher: Mesher, last: Refined[Any], forces: Floats, solve: Solve) -> Iterator[Callable[[], Search]]:
    """Searches while the caller goes on, if there is memory for both.

    The function waits for the end. Leaving the block ends it after its round."""
    is_left = Event()

    def stop_if_left(doing: str, share: float) -> None:
        if is_left.is_set():
            raise CancelledError

    quiet = replace(mesher, run=replace(mesher.run, progress=stop_if_left))
    search = partial(_search, quiet, last, forces, solve)
    has_room = usable_memory() > needed_memory(len(last.mesh.elements)) + needed_memory(MOST_ELEMENTS)
    try:
        yield beside(search) if has_room else search
    finally:
        is_left.set()


def _search(mesher: Mesher, last: Refined[Any], forces: Floats, solve: Solve) -> Search:
    notes = Notes()
    if not any(check.passes is False and _is_mendable(check) for check in last.checks):
        return None, notes
    best = _best_trial(replace(mesher, run=replace(mesher.run, notes=notes)), last, forces, solve)
    if best is None:
        notes.warn("No reinforcement was found that lowers the utilisations: the design needs more than plies.")
    return best, notes


def shown_remedy(outcome: show.Outcome, last: Refined[Any], search: Search, notes: Notes, folder: Path) -> show.Outcome:
    best, noted = search
    notes.take(noted)
    if best is None:
        return replace(outcome, summary=outcome.summary | {"remedy": None})
    write_text(folder / FILE, "# Add these to the study's zones.\n" + to_yaml({"zones": best.zones}))
    return _shown(outcome, last.mesh, last.checks, best)


def _is_mendable(check: Check) -> bool:
    """A joint's peel and shear ask for a wider bond, not for plies."""
    return not check.name.startswith("bond") or (check.place or {}).get("mode") == "cracking"


def _best_trial(mesher: Mesher, last: Refined[Any], forces: Floats, solve: Solve) -> Trial | None:
    mesh, run = last.mesh, mesher.run
    patches = Patches(mesh, section_resultants(mesh, forces)[..., 3:5])
    needs = _needs(patches, mesh, last.checks)
    is_stubborn = dict.fromkeys(needs, mesh.wall > 0)
    best = Trial([], [], last.checks, len(mesh.elements))
    for number in range(1, ROUNDS + 1):
        run.progress(f"Trying more plies, round {number}", 0.97)
        _add(patches, {name: own ** (BOLDER if number > 1 else 1) for name, own in needs.items()}, is_stubborn)
        if not patches.all:
            break
        zones = [as_zone(patch, mesh, f"remedy {k}") for k, patch in enumerate(patches.all, 1)]
        try:
            if (patched := _patched(mesher, last, zones)).mass > HEAVIEST * mesh.mass:
                if best.zones:
                    break
                patches.all.clear()
                needs = {name: own ** (0.5 / BOLDER) for name, own in needs.items()}  # half of the way, then
                continue
            with TemporaryDirectory(prefix="bladelife-") as scratch, ExitStack() as stack:
                checks = solve(patched, Path(scratch), stack)
        except BladeLifeError as error:
            run.notes.warn(f"A reinforcement was tried, but cannot be solved: {error}")
            break
        rows = [_row(patch, mesh, zone) for patch, zone in zip(patches.all, zones, strict=True)]
        best = min(best, Trial(zones, rows, checks, len(patched.elements)), key=lambda trial: trial.worst(last.checks))
        if best.worst(last.checks) <= ENOUGH:
            break
        before, needs = needs, _needs(patches, patched, checks)
        for name, ratios in needs.items():  # it has come less than half of the way
            was_tried = before.get(name, 0 * ratios) > 1
            is_stubborn[name] = is_stubborn.get(name, mesh.wall > 0) | (was_tried & (ratios**2 > before.get(name, 0)))
    return best if best.zones else None


def _needs(patches: Patches, solved: BladeMesh, checks: Sequence[Check]) -> dict[str, Floats]:
    """By what is to be mended: each element's utilisation over the aim, on the patches' own mesh."""
    mesh, needs = patches.mesh, dict[str, Floats]()
    for check in checks:
        if not (check.utilisation and check.utilisation > ENOUGH and _is_mendable(check)):
            continue
        if check.by_element is not None:
            found = _carried_over(np.nan_to_num(check.by_element), solved, mesh)
            ratios = np.where(found > ENOUGH, found / AIM, 0)
        elif check.name.startswith("deflection"):
            ratios = _most_strained(patches) * (check.utilisation / AIM) ** 1.2
        else:
            continue
        is_of_core = check.name == "core_crimping" or (check.place or {}).get("mode") == "core_shear"
        name = "buckling" if check.name == "buckling" else "core" if is_of_core else "strain"
        needs[name] = np.maximum(needs.get(name, 0), ratios)
    return needs


def _carried_over(values: Floats, source: BladeMesh, target: BladeMesh) -> Floats:
    """Each element's value goes to the nearest of the other mesh, within its wall, and is taken from there too."""
    found = np.zeros(len(target.elements))
    apart = 10 * target.spans[-1]
    ours, theirs = (np.column_stack([mesh.centres, apart * mesh.wall]) for mesh in (target, source))
    np.maximum.at(found, KDTree(ours).query(theirs)[1], values)
    return np.maximum(found, values[KDTree(theirs).query(ours)[1]])


def _most_strained(patches: Patches) -> Flags:
    mesh, chosen = patches.mesh, np.zeros(len(patches.mesh.elements), bool)
    for row in np.flatnonzero(mesh.spans[1:] <= DEFLECTING * mesh.spans[-1]).tolist():
        elements, strains = patches.strains(row)
        chosen[elements[strains > 0.8 * strains.max()]] = True
    return chosen


def _add(patches: Patches, needs: dict[str, Floats], is_stubborn: dict[str, Flags]) -> None:
    mesh = patches.mesh
    has_core = np.array([any(ply.material.kind == "core" for ply in own.plies) for own in mesh.laminates])
    strain, core, buckling = (needs.get(name, np.zeros(len(mesh.elements))) for name in ("strain", "core", "buckling"))
    is_local = is_stubborn.get("strain", mesh.wall > 0)
    patches.add_spanwise(np.where(is_local, 0, strain))
    # A plate's buckling stress goes with the square of its thickness, and a sandwich's about with the first power.
    patches.add_own(np.maximum(is_local * strain, ~has_core * np.sqrt(buckling)), "own")
    patches.add_own(np.maximum(core, has_core * buckling), "sandwich")


def _patched(mesher: Mesher, last: Refined[Any], zones: list[dict[str, Any]]) -> BladeMesh:
    blade, entries = mesher.blade, [ZoneEntry.model_validate(zone) for zone in zones]
    layers = zone_layers(entries, blade.materials, blade.shape, list(blade.webs), None)
    quiet = replace(mesher.run, notes=Notes())
    patched, (size, spacing) = replace(blade, layers=(*blade.layers, *layers)), last.made_from
    return replace(mesher, blade=patched, run=quiet).built(min(size, MOST_ELEMENTS), spacing)


def _row(patch: Patch, mesh: BladeMesh, zone: dict[str, Any]) -> dict[str, Any]:
    shares = midpoints(patch.thickness(mesh)) / patch.needed.max()
    area = (mesh.areas * shares[mesh.row])[patch.covers(mesh, np.arange(len(mesh.elements)))].sum()
    said, mass = [], 0.0
    for ply, (material, angle, thickness) in zip(patch.plies, laid_plies(patch, mesh), strict=True):
        one, direction = ply.material.thickness, f" at {angle:g}°" * (not ply.material.isotropic)
        count = f" ({counted(round(thickness / one), 'ply', 'plies')})" if one else ""
        said.append(f"{show.rounded(1e3 * thickness)} mm of {material}{direction}{count}")
        mass += float(area * thickness * ply.material.density)
    return {
        "name": zone["name"],
        "side": patch.side,
        "on_zone": patch.zone,
        "from_m": zone["span"][0],
        "to_m": zone["span"][1],
        "plies_where_thickest": ", ".join(said),
        "mass_kg": mass,
    }


def _shown(outcome: show.Outcome, mesh: BladeMesh, checks: Sequence[Check], best: Trial) -> show.Outcome:
    after = {check.name: check for check in best.checks}
    pairs = [(check, after[check.name]) for check in checks if check.utilisation and check.name in after]
    left = [f"{now.words} ({now.utilisation:.3g})" for _, now in pairs if (now.utilisation or 0) > 1]
    was, now = np.max([(old.utilisation or 0, new.utilisation or 0) for old, new in pairs if _is_mendable(old)], axis=0)
    added = sum(row["mass_kg"] for row in best.rows)
    patches = counted(len(best.rows), "patch", "patches")
    said = (
        f"{'What would help' if left else 'What would mend it'}: {show.rounded(added)} kg more "
        f"({show.rounded(100 * added / mesh.mass, 2)} % of the mass), in {patches}. "
        f"Solved with them on {best.elements:,} elements, the largest utilisation of the walls falls from {was:.3g} to "
        f"{now:.3g}."
    ) + f" That still leaves {in_a_row(left or [''])}." * bool(left)
    if any(not _is_mendable(now) and (now.utilisation or 0) > 1 for _, now in pairs):
        said += " Plies do not mend a bond's peel and shear: those fall in proportion as it is made wider."
    after_governing = 1 + max(
        k for k, line in enumerate(outcome.verdict) if line.startswith(("What gov", "That is at"))
    )
    rows = sorted(best.rows, key=lambda row: -row["mass_kg"])
    compared = [{"name": old.name, "before": old.utilisation, "after": new.utilisation} for old, new in pairs]
    in_words = [{"check": old.words, "before": old.utilisation, "after": new.utilisation} for old, new in pairs]
    footnote = (
        f"{FILE} holds the patches as zones for the study. They lie inside the walls, and taper along the span. The "
        "solve is linear and of the new blade, and its mesh is not refined. Loads that are not recorded include the "
        "added weight. Run the study with the patches for the errors and the ageing. A lighter mend may exist."
    )
    tables = {"Plies to add": show.as_columns(rows), "Utilisations, by a solve": show.as_columns(in_words)}
    summary = {"mends": not left, "added_mass_kg": added, "patches": rows, "checks": compared, "file": FILE}
    summary["elements"] = best.elements
    return replace(
        outcome,
        summary=outcome.summary | {"remedy": summary},
        verdict=[*outcome.verdict[:after_governing], said, *outcome.verdict[after_governing:]],
        tables=outcome.tables | {"remedy": show.as_columns(rows)},
        parts=[show.Part("What would mend it", tables=tables, footnotes=[footnote], place="lead"), *outcome.parts],
    )
