"""The meshes of a study's blade, and what the reader is told of the one that counts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..beam.thin_walled import BeamMesh
from ..blade.definition import Blade
from ..errors import located
from ..files.schema import at
from ..memory import require_memory
from ..mesh.averaging import ACROSS
from ..mesh.blade_mesh import BladeMesh
from ..mesh.mesher import SLENDER, mesh_blade
from ..mesh.rows import Spacing, usual_spacing
from ..mesh.trailing_edge import USUAL_WIDTH, adhesive_of
from ..notes import Notes
from .blade_study import BladeStudy
from .bond_lines import bonded
from .study import Run


@dataclass(frozen=True)
class Mesher:
    """`stations` are positions at which every mesh needs one. `slenderness` holds unless the study gives its own."""

    study: BladeStudy
    blade: Blade
    run: Run
    stations: Sequence[float] = ()
    slenderness: float = SLENDER
    as_beam: bool = False

    @property
    def spacing(self) -> Spacing:
        return usual_spacing(self.blade)

    @cached_property
    def usual(self) -> BladeMesh:
        """The mesh before any refinement."""
        with at(self.run.path, "mesh", "elements"):
            require_memory(self.study.mesh.size)
        self.run.progress("Meshing", 0.02)
        return self.built(self.study.mesh.size, self.spacing)

    def mesh(self, elements: int, spacing: Spacing) -> BladeMesh:
        is_usual = elements == self.study.mesh.size and spacing is self.spacing
        return self.usual if is_usual else self.built(elements, spacing)

    def built(self, elements: int, spacing: Spacing) -> BladeMesh:
        study, run = self.study, self.run
        stations = [*self.stations, *(study.bond_bricks.stations(self.blade) if study.bond_bricks else ())]
        with located(study.blade):
            mesh = mesh_blade(self.blade, elements, study.mesh.slenderness or self.slenderness, stations, spacing)
        with at(run.path, "mesh", "elements"):
            require_memory(len(mesh.elements), max(len(laminate.plies) for laminate in mesh.laminates))
        mesh = replace(mesh, stress_length=study.stress_length)
        if self.as_beam:
            return BeamMesh.of(mesh)
        return bonded(mesh, study.bond_bricks, run) if study.bond_bricks else mesh

    def state(self, mesh: BladeMesh) -> None:
        self.study.state_model(mesh, self.run.notes)
        state_mesh(mesh, self.run.notes)


def study_mesh(study: BladeStudy, blade: Blade, run: Run, stations: Sequence[float]) -> BladeMesh:
    """For a study that has no checks by which to refine it."""
    mesher = Mesher(study, blade, run, stations)
    mesher.state(mesher.usual)
    return mesher.usual


def state_mesh(mesh: BladeMesh, notes: Notes) -> None:
    """The trailing edge's bond, and wherever the mesh departs from the blade."""
    if bonded_rows := mesh.row[mesh.element_of_ply[mesh.bond_plies]].tolist():
        given, adhesive = mesh.blade.tail_bond, adhesive_of(mesh.blade.tail_bond)
        width = f"{1e3 * given.width:g} mm" if given.width else f"{100 * USUAL_WIDTH:g} % of the chord"
        source = "" if given.adhesive else f" (the library's, after {adhesive.source})"
        notes.assume(
            f"{_stretch(mesh, bonded_rows).capitalize()}, the two sides are joined at the trailing edge by a bond of "
            f"{adhesive.name}{source}, {width} wide. It has no mass and stays elastic. See 'trailing_edge'."
        )
    if names := dict.fromkeys(mass.name for mass in mesh.blade.masses):
        added = float(mesh.added_per_area @ mesh.areas)
        notes.assume(
            f"The mass includes {added:.4g} kg without stiffness, on the elements under it: {', '.join(names)}."
        )
    for layer in dict.fromkeys(misfit.layer for misfit in mesh.misfits):
        own = [misfit for misfit in mesh.misfits if misfit.layer == layer]
        scale, left_out = max(misfit.scale for misfit in own), sum(not misfit.scale for misfit in own)
        done = [f"made up to {scale:.2g} times as thick to keep its cross-section"] * bool(scale)
        done += [f"left out of {left_out} of the rows"] * bool(left_out)
        where = _stretch(mesh, [misfit.row for misfit in own])
        notes.warn(f"The layer '{layer}' is too narrow for the mesh {where}. It is {', and '.join(done)}.")
    if mesh.thinned:
        worst = min(mesh.thinned, key=mesh.thinned.__getitem__)
        notes.warn(
            f"The section has no room for its laminates {_stretch(mesh, mesh.row[list(mesh.thinned)].tolist())}. "
            f"{len(mesh.thinned)} of the elements are made thinner, down to {100 * mesh.thinned[worst]:.0f} % "
            f"({mesh.side(worst)}, zone '{mesh.zones[worst]}')."
        )


def _stretch(mesh: BladeMesh, rows: Sequence[int]) -> str:
    return f"from {mesh.spans[min(rows)]:.3g} to {mesh.spans[max(rows) + 1]:.3g} m span"


def state_stress_length(mesh: BladeMesh, notes: Notes) -> None:
    if isinstance(mesh, BeamMesh):
        return
    lengths = mesh.stress_lengths
    length = f"the sections' mean radius, {lengths.min():.2g} to {lengths.max():.2g} m ('stress_length' sets another)"
    notes.assume(
        "Plies are assessed by their strains averaged within the ply and its wall, up to the stress length away along "
        f"the span and {ACROSS:.2g} of it across. It is {f'{lengths[0]:g} m' if mesh.stress_length else length}."
    )
