"""A beam's properties as the input files of BeamDyn, ElastoDyn and HAWC2. Each function returns the files' texts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from ..arrays import Floats, path_length
from .modes import BeamMode, beam_modes
from .thin_walled import Properties

KEY_POINTS = 41
SIGNATURE = "from BladeLife's thin-walled beam"  # in the title of every file
ROUND = 0.05  # a section whose two bending stiffnesses are within this share has no principal axes to speak of


@dataclass(frozen=True)
class BeamProperties:
    """The properties at the root, at the middle of each row and at the tip, in the axes of the twisted chord: x towards
    the suction side and y towards the trailing edge. `lengths` run along the axis. Angles are in degrees.
    `version` is the major version of OpenFAST that the files are for."""

    title: str
    properties: Properties
    damping: float
    positions: Floats
    lengths: Floats
    twist: Floats
    stiffness: Floats
    inertia: Floats
    version: int = 4

    @classmethod
    def of(cls, properties: Properties, age: str, damping: float, version: int = 4) -> "BeamProperties":
        blade = properties.mesh.blade
        positions = np.concatenate([[0], properties.positions, [1]])
        twist = blade.shape.twist(positions)
        rows = np.arange(-1, len(positions) - 1).clip(0, len(positions) - 3)  # root and tip take the nearest row
        stiffness, inertia = (
            in_axes(each[rows], -twist[1:-1][rows]) for each in (properties.stiffness, properties.inertia)
        )
        title = f"{' '.join(blade.name.split())}, {age}, {SIGNATURE}"
        return cls(
            title,
            properties,
            damping,
            positions,
            path_length(blade.shape.axis_point(positions)),
            twist,
            stiffness,
            inertia,
            version,
        )

    @cached_property
    def modes(self) -> list[BeamMode]:
        return beam_modes(self.properties, 100)

    @cached_property
    def structural_twist(self) -> Floats:
        """Of the principal axes of bending."""
        return self.twist - self.principal_angles()

    def principal_angles(self) -> Floats:
        """About z, from the chord's axes to the nearest principal axes of bending."""
        bending_compliance = np.linalg.inv(self.stiffness)[:, 3:5, 3:5]
        (xx, xy), (_, yy) = bending_compliance.transpose(1, 2, 0)
        principal = np.degrees(np.arctan2(2 * xy, xx - yy)) / 2  # tan 2θ = 2 xy / (xx - yy)
        nearest = (principal + 45) % 90 - 45
        is_distinct = np.hypot(2 * xy, xx - yy) > ROUND * (xx + yy) / 2
        return np.where(is_distinct, nearest, 0)


def in_axes(matrices: Floats, angles: Floats, origins: Floats | None = None) -> Floats:
    """6 x 6 stiffness or mass matrices about other origins (x, y), and then in axes turned about z by some degrees."""
    cos, sin = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    turn, shift = np.tile(np.eye(6), (2, len(matrices), 1, 1))
    for k in (0, 3):
        turn[:, k, k], turn[:, k, k + 1] = cos, sin
        turn[:, k + 1, k], turn[:, k + 1, k + 1] = -sin, cos
    if origins is not None:
        x, y = origins.T
        # M ← M - r × F
        shift[:, 3, 2] = -y
        shift[:, 4, 2] = x
        shift[:, 5, 0], shift[:, 5, 1] = y, -x
    transform = turn @ shift
    return transform @ matrices @ transform.swapaxes(1, 2)


def _row(values: Iterable[float]) -> str:
    return " ".join(f"{value + 0.0:16.8e}" for value in values)


def _heading(text: str) -> str:
    return f"---------------------- {text} ".ljust(80, "-")


def _settings(**values: object) -> list[str]:
    return [f"{value!s:<14} {key}" for key, value in values.items()]


def _text(lines: Iterable[str]) -> str:
    return "\n".join(lines) + "\n"


def beamdyn(sheet: BeamProperties, name: str) -> dict[str, str]:
    """The blade file, and a primary file with its axis and twist. Damping goes with stiffness."""
    modes = sheet.modes
    # μ = 2 ζ / ω = ζ / (π f), at the first mode of each kind
    flap, edge, torsion = (
        sheet.damping / np.pi / next((mode for mode in modes if mode.kind == kind), modes[-1]).frequency
        for kind in ("flap", "edge", "torsion")
    )
    lines = ["------- BEAMDYN V1.00.* INDIVIDUAL BLADE INPUT FILE -------", sheet.title, _heading("BLADE PARAMETERS")]
    lines += [*_settings(station_total=len(sheet.positions), damp_type=1), _heading("DAMPING COEFFICIENT")]
    lines += ["mu1 mu2 mu3 mu4 mu5 mu6", "(s) (s) (s) (s) (s) (s)", _row([flap, edge, torsion, edge, flap, torsion])]
    if sheet.version >= 5:
        lines += [_heading("MODAL DAMPING"), *_settings(n_modes=0, zeta=0)]
    lines += [_heading("DISTRIBUTED PROPERTIES")]
    for length, stiffness, inertia in zip(sheet.lengths, sheet.stiffness, sheet.inertia, strict=True):
        lines += [f"{length / sheet.lengths[-1]:.8f}", *map(_row, stiffness), "", *map(_row, inertia), ""]
    return {name: _text(lines), _beside(name, "_primary.dat"): _beamdyn_primary(sheet, name)}


def _beside(name: str, ending: str) -> str:
    return name.rsplit(".", 1)[0] + ending


def _beamdyn_primary(sheet: BeamProperties, blade_file: str) -> str:
    shape, positions = sheet.properties.mesh.blade.shape, np.linspace(0, 1, KEY_POINTS)
    points = np.column_stack([shape.axis_point(positions) - shape.axis_point(0.0), shape.twist(positions)])
    usual = ("n_fact", "DTBeam", "load_retries", "NRMax", "stop_tol", "tngt_stf_fd", "tngt_stf_comp", "tngt_stf_pert")
    lines = ["--------- BEAMDYN with OpenFAST INPUT FILE ---------", sheet.title, _heading("SIMULATION CONTROL")]
    lines += _settings(Echo=False, QuasiStaticInit=True, rhoinf=0, quadrature=2, refine=1)
    lines += _settings(**dict.fromkeys((*usual, "tngt_stf_difftol"), '"DEFAULT"'), RotStates=True)
    lines += [_heading("GEOMETRY PARAMETER"), *_settings(member_total=1, kp_total=KEY_POINTS), f"1 {KEY_POINTS}"]
    lines += ["kp_xr kp_yr kp_zr initial_twist", "(m) (m) (m) (deg)", *map(_row, points)]
    lines += [_heading("MESH PARAMETER"), *_settings(order_elem=10)]
    lines += [_heading("MATERIAL PARAMETER"), *_settings(BldFile=f'"{blade_file}"')]
    if sheet.version < 5:
        lines += [_heading("PITCH ACTUATOR PARAMETERS"), *_settings(UsePitchAct=False, PitchJ=0, PitchK=0, PitchC=0)]
    lines += [_heading("OUTPUTS"), *_settings(SumPrint=False, OutFmt='"ES10.3E2"', NNodeOuts=0, OutNd=0, OutList="")]
    return _text([*lines, '"RootFxr, RootFyr, RootFzr"', '"RootMxr, RootMyr, RootMzr"', "END"])


def elastodyn(sheet: BeamProperties, name: str) -> dict[str, str]:
    """ElastoDyn's blade is straight, and neither shears nor twists under load. Its factors on stiffness make up for
    that, so that its first frequencies are the beam's."""
    shape, angles = sheet.properties.mesh.blade.shape, sheet.principal_angles()
    compliance = np.linalg.inv(in_axes(sheet.stiffness, angles))
    columns = [
        sheet.lengths / sheet.lengths[-1],
        shape.nose_offset(sheet.positions) / shape.chord(sheet.positions),
        sheet.structural_twist,
        sheet.inertia[:, 0, 0],
        1 / compliance[:, 4, 4],
        1 / compliance[:, 3, 3],
    ]
    flap, edge = ([mode for mode in sheet.modes if mode.kind == kind] for kind in ("flap", "edge"))
    shapes = {
        "BldFl1Sh": _polynomial(flap[0], 0),
        "BldFl2Sh": _polynomial(flap[1], 0),
        "BldEdgSh": _polynomial(edge[0], 1),
    }
    factors = {
        "AdjFlSt": (flap[0].frequency / _rayleigh(sheet, shapes["BldFl1Sh"], columns[4])) ** 2,
        "AdjEdSt": (edge[0].frequency / _rayleigh(sheet, shapes["BldEdgSh"], columns[5])) ** 2,
    }
    lines = ["------- ELASTODYN V1.00.* INDIVIDUAL BLADE INPUT FILE -------", sheet.title, _heading("BLADE PARAMETERS")]
    damping = dict.fromkeys(("BldFlDmp(1)", "BldFlDmp(2)", "BldEdDmp(1)"), f"{100 * sheet.damping:g}")
    lines += [*_settings(NBlInpSt=len(angles), **damping), _heading("BLADE ADJUSTMENT FACTORS")]
    lines += _settings(**dict.fromkeys(("FlStTunr(1)", "FlStTunr(2)", "AdjBlMs"), 1))
    lines += _settings(**{key: f"{factor:.5f}" for key, factor in factors.items()})
    lines += [_heading("DISTRIBUTED BLADE PROPERTIES"), "BlFract PitchAxis StrcTwst BMassDen FlpStff EdgStff"]
    lines += ["(-) (-) (deg) (kg/m) (Nm^2) (Nm^2)", *map(_row, zip(*columns, strict=True))]
    lines += [_heading("BLADE MODE SHAPES")]
    for key, polynomial in shapes.items():
        lines += _settings(**{f"{key}({power})": f"{polynomial.coef[power]:.8f}" for power in range(2, 7)})
    return {name: _text(lines)}


def _polynomial(mode: BeamMode, direction: int) -> Polynomial:
    """ElastoDyn's form of a mode: the powers 2 to 6 of the share of the span, and 1 at the tip."""
    fit = np.linalg.lstsq(mode.positions[:, None] ** np.arange(2, 7), mode.motion[:, direction])[0]
    return Polynomial([0, 0, *fit / fit.sum()])


def _rayleigh(sheet: BeamProperties, shape: Polynomial, bending: Floats) -> float:
    """In Hz: ω² = ∫ EI φ''² ds / ∫ m φ² ds."""
    length = sheet.lengths[-1]
    shares = np.linspace(0, 1, 1001)
    stiffness = np.interp(shares, sheet.lengths / length, bending)
    mass = np.interp(shares, sheet.lengths / length, sheet.inertia[:, 0, 0])
    curvature = shape.deriv(2)(shares) / length**2
    strain_energy = np.trapezoid(stiffness * curvature**2)
    kinetic_energy = np.trapezoid(mass * shape(shares) ** 2)
    return float(np.sqrt(strain_energy / kinetic_energy) / (2 * np.pi))


def _line_through(sheet: BeamProperties, places: Floats) -> Floats:
    """From the root's axis to a place (x, y) in each twisted section."""
    shape, at = sheet.properties.mesh.blade.shape, sheet.positions
    untwisted = np.exp(-1j * np.radians(sheet.twist)) * (places @ [1, 1j])
    x, y = np.array([shape.axes_at(position)[:2] for position in at]).swapaxes(0, 1)
    return shape.axis_point(at) - shape.axis_point(0.0) + untwisted.real[:, None] * x + untwisted.imag[:, None] * y


def hawc2(sheet: BeamProperties, name: str) -> dict[str, str]:
    """The fully populated st file, and the c2_def block of the half-chord line to which it refers.

    HAWC2's x points to the leading edge and its y to the suction side: our axes, turned by -90°.
    """
    shape, at = sheet.properties.mesh.blade.shape, sheet.positions
    angles = sheet.principal_angles()
    half_chord = np.stack([shape.camber_offset(at), shape.chord(at) / 2 - shape.nose_offset(at)], axis=1)
    compliance = np.linalg.inv(sheet.stiffness)
    mass = sheet.inertia[:, 0, 0]
    moments = -np.linalg.solve(compliance[:, 3:5, 3:5], compliance[:, 3:5, 2:3])[..., 0]  # keep a pull from bending it
    elastic_centre = np.stack([-moments[:, 1], moments[:, 0]], axis=1)  # (x, y) = (-My, Mx) / Fz
    mass_centre = np.stack([sheet.inertia[:, 1, 5], -sheet.inertia[:, 0, 5]], axis=1) / mass[:, None]
    stiffness = in_axes(sheet.stiffness, angles - 90, elastic_centre)
    inertia = in_axes(sheet.inertia, angles - 90, elastic_centre)
    radii_of_gyration = np.sqrt(inertia[:, [3, 4], [3, 4]] / mass[:, None])
    swapped = np.array([[0, 1], [-1, 0]])
    line = _line_through(sheet, half_chord)
    columns = [path_length(line), mass, (mass_centre - half_chord) @ swapped, radii_of_gyration]
    columns += [angles, (elastic_centre - half_chord) @ swapped, stiffness[:, *np.triu_indices(6)]]
    stiffness_names = " ".join(f"K{i + 1}{j + 1}" for i, j in np.transpose(np.triu_indices(6)))
    names = "r m x_cg y_cg ri_x ri_y pitch x_e y_e " + stiffness_names
    table = ["1 ; number of sets", sheet.title.replace("#", "").replace("$", ""), "#1 ; set", names, f"$1 {len(at)}"]
    sections = np.column_stack([line[:, :2] @ swapped, line[:, 2], -sheet.twist])
    block = [f"; {sheet.title}. Read {name} with 'FPM 1;'", "begin c2_def;", f"  nsec {len(at)};"]
    block += [f"  sec {k} {_row(section)};" for k, section in enumerate(sections, 1)]
    return {
        name: _text([*table, *map(_row, np.column_stack(columns))]),
        _beside(name, "_c2_def.htc"): _text([*block, "end c2_def;"]),
    }


WRITERS: dict[str, Callable[[BeamProperties, str], dict[str, str]]] = {
    "beamdyn": beamdyn,
    "elastodyn": elastodyn,
    "hawc2": hawc2,
}
