"""A laminate and a fatigue law by themselves, through the laminate theory and the C laws that the studies use."""

import math
import warnings
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, choices, located
from ..files.schema import validate
from ..files.units import WEAKEST
from ..materials.audit import audited, elastic_only
from ..materials.card import card
from ..materials.defaults import with_fatigue_defaults
from ..materials.doubts import warn_of_doubts
from ..materials.entry import MaterialEntry, define, find, library
from ..materials.laminate import Laminate, Ply, plane_stress_stiffness, strain_rotation
from ..materials.laws import PLY_STRESSES, cycles_to_failure, new_states
from ..materials.material import DIRECTIONS, MODES, MODES_OF_DIRECTION, STRENGTH_KEYS, Fabric, Material, Materials
from ..materials.points import StressedPoints
from ..materials.stacking import parse_stack
from ..notes import Notes
from .blade import BladeModel
from .values import Columns, in_unit, plain

ENDLESS = 1e260  # cycles: just under the exp(600) that the laws give for a cycle that does no damage


class PlyStack:
    """A flat laminate, by classical laminate theory.

    `layup` is in stacking notation, such as `[0/±45/foam:20mm]s`, and `ply` names the material of a bare angle.
    `materials` is a dictionary like a blade file's `materials`, or a `BladeModel`. The library's need no entry.

    The first ply is at the bottom, z runs up from the mid-surface, and angles turn from x towards y. Each default and
    each doubt is given as a `UserWarning`.
    """

    def __init__(
        self, layup: str, *, ply: str | None = None, materials: Mapping[str, Any] | BladeModel | None = None
    ) -> None:
        if not isinstance(layup, str):
            raise InputError(f"layup: expected a text such as '[0/90]s', not {layup!r:.60}")
        self._layup, self._notes = layup, Notes()
        known = _defined(materials)
        with located("layup"):
            self._laminate = Laminate(tuple(_plies(layup, ply, known, self._notes)))
        _show(self._notes)

    def __repr__(self) -> str:
        return _with_notes(f"<PlyStack {self._layup}, {1e3 * self.thickness_m:.4g} mm>", self._notes)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The defaults that were taken for what its materials leave out."""
        return tuple(self._notes.assumptions)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is missing or implausible in its materials."""
        return tuple(self._notes.warnings)

    @property
    def thickness_m(self) -> float:
        """Its thickness, in m."""
        return self._laminate.thickness

    @property
    def mass_kg_m2(self) -> float:
        """Its mass per area, in kg/m². NaN if a material has no density."""
        return float(self._laminate.mass_per_area)

    @property
    def abd(self) -> NDArray[np.float64]:
        """[[A, B], [B, D]] of shape (6, 6), in N/m, N and N m. It takes (εx, εy, γxy, κx, κy, κxy) to
        (Nx, Ny, Nxy, Mx, My, Mxy)."""
        return np.array(self._laminate.abd, float)

    @property
    def constants(self) -> dict[str, float]:
        """`Ex`, `Ey` and `Gxy` in Pa, and `nuxy`, of the laminate held flat."""
        return {name: float(value) for name, value in self._laminate.in_plane_constants().items()}

    def stresses(self, *, forces: ArrayLike = (0, 0, 0), moments: ArrayLike = (0, 0, 0)) -> Columns:
        """The new plies under `forces` (Nx, Ny, Nxy) in N/m and `moments` (Mx, My, Mxy) in N m/m, each of shape (3,).

        The table has two rows for each ply, at its bottom and its top: `ply` from 1, `material`, `angle_deg` and `z_m`;
        in the ply's axes the strains `e11`, `e22` and `g12`, and the stresses `s11_pa`, `s22_pa` and `s12_pa`; and
        `hashin`, which is the load over the load at failure, without partial factors.

        That is the largest of `fibre_tension`, `fibre_compression`, `matrix_tension`, `matrix_compression` and `shear`.
        Each of Hashin's criteria counts for the mode of its larger term. A mode that has no strength is NaN.
        """
        laminate = self._laminate
        load = np.concatenate([_three(forces, "N/m", "forces"), _three(moments, "N", "moments")])
        # [N; M] = ABD [ε⁰; κ], and ε(z) = ε⁰ + z κ
        mid_strain, curvature = np.linalg.solve(laminate.abd, load).reshape(2, 3)
        heights = np.repeat(laminate.interfaces, 2)[1:-1]
        in_laminate = mid_strain + heights[:, None] * curvature
        # In a ply's axes, ε = T ε(z) and σ = Q ε
        ply_of_row = np.repeat(np.arange(len(laminate.plies)), 2)
        plies = [laminate.plies[index] for index in ply_of_row]
        strains = np.einsum("pij,pj->pi", [strain_rotation(ply.angle) for ply in plies], in_laminate)
        stresses = np.einsum("pij,pj->pi", [plane_stress_stiffness(ply.material) for ply in plies], strains)
        table: Columns = {
            "ply": ply_of_row + 1,
            "material": np.array([ply.material.name for ply in plies]),
            "angle_deg": laminate.angles[ply_of_row],
            "z_m": heights,
        }
        table |= dict(zip(("e11", "e22", "g12"), strains.T, strict=True))
        table |= dict(zip(("s11_pa", "s22_pa", "s12_pa"), stresses.T, strict=True))
        indices = _hashin(plies, stresses)
        table["hashin"] = np.fmax.reduce(indices, axis=1)
        return table | dict(zip(MODES, indices.T, strict=True))


class FatigueLaw:
    """The cycles to failure of one material in one direction, as a life study ages it: without partial factors.

    `material` is a name in `materials` or in the library, or a dictionary with a material's keys. `materials` is as for
    `PlyStack`. A direction without a law takes a life study's default. Each default and each doubt is given as a
    `UserWarning`.
    """

    def __init__(
        self,
        material: str | Mapping[str, Any],
        direction: Literal["fibre", "transverse", "shear"] = "fibre",
        *,
        materials: Mapping[str, Any] | BladeModel | None = None,
    ) -> None:
        if direction not in DIRECTIONS:
            raise InputError(f"direction: there is no '{direction}'. {choices(direction, DIRECTIONS)}")
        self._direction, self._notes = DIRECTIONS.index(direction), Notes()
        known, name = _defined(materials), material
        if not isinstance(name, str):
            entry = validate(MaterialEntry, plain(material, ("material",)), None, ["material"])
            name = entry.base or "material"
            known = define({name: entry}, known, None)
        found = find(name, known)
        if isinstance(found, Fabric):
            plies = ", ".join(dict.fromkeys(part.material for part in found.plies))
            raise InputError(f"'{name}' is a fabric, whose plies each have their own law. Name one: {plies}")
        if not found.has_strengths(self._direction):
            needed = " and ".join(dict.fromkeys(STRENGTH_KEYS[mode] for mode in MODES_OF_DIRECTION[self._direction]))
            cause = f"needs {needed}" if found.assess else "is switched off by 'assess: false'"
            raise InputError(f"material '{name}': its law in the direction '{direction}' {cause}")
        if not math.isnan(found.E1):  # a law needs no moduli, but they decide a default's class
            found = _audited(found, self._notes)
        self._name, self._card = name, card(with_fatigue_defaults(found, self._notes))
        _show(self._notes)

    def __repr__(self) -> str:
        return _with_notes(f"<FatigueLaw {self._name}, {DIRECTIONS[self._direction]}>", self._notes)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The defaults that were taken for what the material leaves out, in any direction."""
        return tuple(self._notes.assumptions)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is missing or implausible in the material."""
        return tuple(self._notes.warnings)

    def cycles_to_failure(self, *, amplitude: ArrayLike, mean: ArrayLike = 0.0) -> NDArray[np.float64]:
        """The life in cycles at a constant stress `amplitude` (half the range) and `mean` (tension positive), in Pa.

        The two are broadcast to one shape, which the result has. It is 1 at the least, and infinite for a cycle that
        does no damage.
        """
        amplitudes, means = in_unit(amplitude, "Pa", "amplitude"), in_unit(mean, "Pa", "mean")
        if (amplitudes < 0).any():
            raise InputError(f"amplitude: it is half the range, so it cannot be {amplitudes.min():g} Pa")
        for name, values in (("amplitude", amplitudes), ("mean", means)):
            if 0 < (largest := np.abs(values).max(initial=0)) < WEAKEST:
                warnings.warn(f"{name}: a bare number is in Pa. Is '{largest:g} MPa' meant?", stacklevel=2)
        try:
            cycles = np.broadcast(means, amplitudes)
        except ValueError:
            raise InputError(f"amplitude and mean: the shapes {amplitudes.shape} and {means.shape} differ") from None
        lives = np.array([cycles_to_failure(self._card, self._direction, *cycle) for cycle in cycles], float)
        lives[lives > ENDLESS] = np.inf
        return lives.reshape(cycles.shape)[()]


def _defined(materials: Mapping[str, Any] | BladeModel | None) -> Materials:
    if isinstance(materials, BladeModel):
        return materials._unchecked.materials
    given = plain({} if materials is None else materials, ("materials",))
    if not isinstance(given, dict):
        raise InputError(f"materials: expected names with their keys, or a BladeModel, not {materials!r:.60}")
    entries = {name: validate(MaterialEntry, keys, None, ["materials", name]) for name, keys in given.items()}
    namesakes = {name: library()[name] for name in entries if name in library()}
    return define(entries, namesakes, None)


def _plies(layup: str, usual: str | None, known: Materials, notes: Notes) -> list[Ply]:
    """With fabrics opened up."""
    plies = []
    for item in parse_stack(layup, frozenset([*known, *library()])):
        if (name := item.material or usual) is None:
            raise InputError(f"'{layup}' has a bare angle, so name its material with 'ply'")
        material = find(name, known)
        if (thickness := item.thickness or material.thickness) is None:
            raise InputError(f"'{name}' has no thickness: give the material one, or write {name}:1mm in the layup")
        if isinstance(material, Material):
            plies.append(Ply(_audited(material, notes), thickness, item.angle))
            continue
        for part in material.plies:
            if isinstance(inner := find(part.material, known), Fabric):
                raise InputError(f"the fabric '{name}' holds another fabric, '{inner.name}'")
            plies.append(Ply(_audited(inner, notes), thickness * part.share, item.angle + part.angle))
    return plies


def _audited(material: Material, notes: Notes) -> Material:
    """As in a blade, but it may lack a density."""
    if not math.isnan(material.density):
        return audited(material, notes)
    material = elastic_only(material, notes)
    warn_of_doubts(material, notes)
    return material


def _hashin(plies: list[Ply], in_plane: NDArray[np.float64]) -> NDArray[np.float64]:
    """rows x modes, from rows x (s11, s22, s12) in Pa."""
    stress = np.zeros((len(plies), len(PLY_STRESSES), 1))
    stress[:, :3, 0] = in_plane
    points = StressedPoints(np.array([card(ply.material) for ply in plies]), np.arange(len(plies)), stress)
    indices = points.hashin(np.ones((1, 1)), points.all, new_states(len(plies)))
    strengths = np.array([ply.material.strengths for ply in plies])
    return np.where(strengths > 0, indices, np.nan)


def _three(given: ArrayLike, unit: str, what: str) -> NDArray[np.float64]:
    values = in_unit(given, unit, what)
    if values.shape != (3,):
        raise InputError(f"{what}: expected three values, for x, y and xy, not the shape {values.shape}")
    return values


def _lines(notes: Notes) -> list[str]:
    return [*(f"assumed: {text}" for text in notes.assumptions), *notes.warnings]


def _show(notes: Notes) -> None:
    for line in _lines(notes):
        warnings.warn(line, stacklevel=3)  # at the line of the script that made the object


def _with_notes(head: str, notes: Notes) -> str:
    return "\n".join([head, *_lines(notes)])
