"""Debonds in whole blades: against the energy's derivative, a solid section, CalculiX's own steps, and finer ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..files.yaml_file import read_yaml
from ..fracture.debond_growth import Debonds, amplified
from ..fracture.debonded_blade import DebondedBlade
from ..fracture.flaws import BUCKLES, Flaw
from ..fracture.fronts import SIDES, Duty, Fronts
from ..fracture.seams import Closure, LoadedOpening
from ..fracture.vcct import RATES, growth_index
from ..loads.nodal import LoadCase
from ..loads.unit_cases import cycle_cases
from ..materials.interface import InterfaceEntry
from ..materials.laws import new_states
from ..mesh.blade_mesh import BladeMesh
from ..mesh.bond_rows import EDGE_NODES, TRAILING_EDGE, bond_rows
from ..mesh.parting import Stretch, on_stretch, parted, parted_round
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model, deck, newton_step
from ..solver.eigen import buckling_modes
from ..solver.job import run_deck
from ..solver.results import increments
from ..solver.ties import tie_axes
from ..studies import life
from ..studies.applied_loads import load_case
from ..studies.blade_study import study_blade
from ..studies.meshing import Mesher
from ..studies.study import Run
from .check import Bench, Comparison, case, long_case, near, stated
from .models import solved, study_summary

INTERFACE = {"GIc": 624, "GIIc": 3051}


@dataclass(frozen=True)
class Subject:
    """An example's blade with a debond. `loads` stand for its peak in service."""

    example: str
    elements: int
    debond: Stretch
    width: float
    loads: list[dict[str, Any]]

    @property
    def keys(self) -> dict[str, Any]:
        given = read_yaml(shipped("examples") / self.example)
        blade = given["blade"] if given["blade"].startswith("windio:") else str(shipped("examples") / given["blade"])
        kept = {key: given[key] for key in ("zones", "doubtful_values") if key in given}
        return kept | {"blade": blade, "mesh": {"elements": self.elements}, "trailing_edge": {"width": self.width}}

    def meshed(self, bench: Bench) -> tuple[BladeMesh, Floats]:
        """With its nodal forces, as one case."""
        keys = self.keys | {"format": 1, "analysis": "life", "ultimate": {"loads": self.loads}}
        study, run = life.Settings.model_validate(keys), Run(bench.folder / "study.yaml", Notes())
        mesh = Mesher(study, study_blade(study, run), run).usual
        assert study.ultimate.loads
        return mesh, load_case(study.ultimate.loads, mesh, run.notes, run.path).nodal(mesh)[None]


SMALL = Subject(
    "small-life.yaml", 1000, (TRAILING_EDGE, 4.0, 4.4), 0.03, [{"type": "point", "span": 9, "force": [8e3, 3e3, 0]}]
)
IEA_15 = Subject(
    "iea15-life.yaml", 2000, (TRAILING_EDGE, 44.5, 45.5), 0.15, [{"type": "point", "span": 80, "force": [7e5, 2e5, 0]}]
)


@contextmanager
def debonded(mesh: BladeMesh, forces: Floats, debond: Stretch, bench: Bench, fineness: float = 1) -> Iterator[Debonds]:
    """Assessed under those forces."""
    once = np.ones((1, 1))
    duty, interface = (
        Duty(cycle_cases(forces, 0 * once, once, once[0]), forces, once, once),
        InterfaceEntry.model_validate(INTERFACE),
    )
    with DebondedBlade(mesh, bench.folder, fineness) as blade:
        debonds = Debonds(blade, (interface, interface), 0.2, duty, [Flaw(debond[0], "given", [(0, *debond[1:])])], [])
        debonds.solve(new_states(mesh.point_count))
        debonds.assess()
        yield debonds


def _rate(debonds: Debonds) -> float:
    """Of the worse front."""
    return sum(debonds.flaws[0].assessed[0][f"{name}_j_m2"] for name in RATES)


def _index(debonds: Debonds) -> float:
    rates = np.array([debonds.flaws[0].assessed[0][f"{name}_j_m2"] for name in RATES])
    return float(growth_index(debonds.interfaces[0], rates))


def against_energy(mesh: BladeMesh, forces: Floats, debond: Stretch, bench: Bench) -> Iterator[Comparison]:
    """G = dU / (w da), from two plain solves on a mesh of twice the rows, with the front moved by two of those either
    way. Faces may overlap in both."""
    (line, start, end), whole = debond, parted_round(mesh, [debond], 2).whole
    rows, stations = bond_rows(whole.fine), whole.fine.spans
    ends = np.abs(stations[:, None] - [start, end]).argmin(axis=0)
    with debonded(mesh, forces, debond, bench) as debonds:
        usual = _index(debonds)
        ours = [_without_contact(debonds.fronts[0], side, *stations[ends]) for side in SIDES]
    with debonded(mesh, forces, debond, bench, 2) as debonds:
        finer = _index(debonds)
    yield near(f"{line}: G / Gc with contact, against twice the elements", usual, finer, 0.05)
    for side in SIDES:
        energies, places = [], stations[ends[side] + np.array([-2, 2])]
        for place in places:
            moved = (line, place, stations[ends[1]]) if side == 0 else (line, stations[ends[0]], place)
            cut = whole.with_fine(parted(whole.fine, on_stretch(rows, moved))[0])
            loads = cut.fine_forces(forces)
            energies.append((solved(Model.clamped(cut.fine), loads, bench).displacements * loads).sum() / 2)
        derivative = abs(np.diff(energies)[0]) / np.ptp(places) / rows.widths[rows.piece_at(line, places.mean())]
        yield near(f"G at the {('inner', 'outer')[side]} front, against dU / (w da)", ours[side], derivative, 0.05)


def _without_contact(fronts: Fronts, side: int, start: float, end: float) -> float:
    total = 0.0
    for weight, row, other in fronts.corners(side, start, end):
        closure = fronts.closure(side, row, other)
        apart = (LoadedOpening(own.opening, own.free, own.touching & False) for own in (closure.before, closure.after))
        plain = Closure(next(apart), next(apart), closure.area)
        total += weight * float(plain.rates(plain.at(np.ones((1, 1)))).sum())
    return total


def against_solid(subject: Subject, bench: Bench) -> Iterator[Comparison]:
    """By G w, because a solid's bond is as wide as its own cells make it."""
    (_, start, end), (mesh, forces) = subject.debond, subject.meshed(bench)
    with debonded(mesh, forces, subject.debond, bench) as debonds:
        ours = _rate(debonds) * subject.width
    keys = {"detail": "trailing_edge", "place": {"span": (start + end) / 2}, "loads": subject.loads}
    keys |= {"joints": {"adhesive": "ep135g3_adhesive", "tail_width": subject.width}, "interface": INTERFACE}
    keys |= {"flaw": {"length": end - start, "critical_length": 1.01 * (end - start), "sizes": 2}}
    keys |= {"solid": {"length": 4 * (end - start), "refinement": 1}}
    flaw = study_summary(bench, analysis="submodel", **subject.keys | keys)["flaw"]
    load = "a torque" if "moment" in subject.loads[0] else "forces"
    yield near(
        f"G w of a {1e3 * subject.width:g} mm bond under {load}, against the solid section (J/m)",
        ours,
        flaw["G_j_m2"] * flaw["width_m"],
        0.15,
    )


def large_deflection(subject: Subject, bench: Bench) -> Iterator[Comparison]:
    """G = δ' K δ / (2 A), for the jumps δ of the row behind a front and the linear stiffness K that closes it.

    The jumps are taken in the axes of the deflected wall. Overlaps count as shut, and the bond's turn is left free."""
    (mesh, forces), (_, start, end) = subject.meshed(bench), subject.debond
    with debonded(mesh, forces, subject.debond, bench) as debonds:
        fronts, parting, assessed = debonds.fronts[0], debonds.fronts[0].seams.parting, debonds.flaws[0].assessed[0]
        first, last = np.abs(fronts.stations[:, None] - [start, end]).argmin(axis=0).tolist()
        closures = fronts.closure(0, first, last), fronts.closure(1, last - 1, first)
    cut = parting.whole.with_fine(parted(parting.whole.fine, is_open := fronts.debonded(first, last))[0])
    loads, model, path = cut.fine_forces(forces), Model.clamped(cut.fine), bench.folder / "large.inp"
    run_deck(path, deck(model, [newton_step(LoadCase(loads[0]), 1, True, "*NODE FILE, FREQUENCY=1000\nU")]))
    large, small = list(increments(path, cut.fine))[-1].displacements, solved(model, loads, bench).displacements[0]
    deflected = replace(parting, subdivision=cut.with_fine(replace(cut.fine, nodes=cut.fine.nodes + large)))
    rows, rates = parting.rows, np.zeros((2, 2))
    for side, (closure, piece) in enumerate(zip(closures, np.flatnonzero(is_open)[[0, -1]], strict=True)):
        places = slice(1, 3) if side == 0 else slice(0, 2)
        walls = [
            cut.fine.elements[own[piece], EDGE_NODES[edge][places]]
            for own, edge in ((rows.first, -1), (rows.second, 1))
        ]
        flexibility = closure.after.opening.state(fronts.seams.flexibility[closure.ties])[:, 1, closure.ties]
        by_mode = np.kron(np.eye(2), [[0.5, 0.5, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
        for kind, (moved, shape) in enumerate(((small, parting), (large, deflected))):
            along, normal, across = np.array(tie_axes(shape, np.array([piece])))[:, 0]
            jumps = ((moved[walls[1]] - moved[walls[0]]) @ np.array([normal, along, across]).T).ravel()
            counts = (np.arange(6) % 3 > 0) | (jumps > 0)
            own = by_mode[counts] @ flexibility @ by_mode[counts].T
            rates[kind, side] = jumps[counts] @ np.linalg.solve(own, jumps[counts]) / (2 * closure.area)
    linear = np.array([assessed[f"{name}_j_m2"] for name in RATES])
    yield stated("the linear G of a life (J/m²)", linear.sum())
    yield stated("the freed panel's buckling utilisation", assessed[BUCKLES])
    yield stated("G amplified by that, as a life judges it", amplified(linear, assessed[BUCKLES]).sum())
    yield stated("G by the jumps of a linear step", rates[0].max())
    yield stated("G by the jumps under large deflection", rates[1].max())


@case
def debond_energy(bench: Bench) -> Iterator[Comparison]:
    """A debond in the 12 m blade's trailing edge: its G against the derivative of the strain energy."""
    yield from against_energy(*SMALL.meshed(bench), SMALL.debond, bench)


@long_case
def debond_small_blade(bench: Bench) -> Iterator[Comparison]:
    """The 12 m blade: a web's debond against the energy, and its edge's against a solid and large deflection."""
    yield from against_energy(*SMALL.meshed(bench), ("web, suction side", 7.0, 7.6), bench)
    yield from against_solid(SMALL, bench)
    twisted = replace(SMALL, loads=[{"type": "point", "span": 9, "moment": [0, 0, 3e3]}])
    yield from against_solid(twisted, bench)
    yield from against_solid(replace(twisted, width=0.01), bench)
    yield from large_deflection(SMALL, bench)


def _carried_between(subject: Subject, inner: float, outer: float) -> Subject:
    """Its one force is brought in at the outer span with its moment, and taken out at the inner one."""
    (load,) = subject.loads
    loads = []
    for span, sign in ((outer, 1), (inner, -1)):
        force = sign * np.array(load["force"])
        moment = np.cross([0, 0, load["span"] - span], force)
        loads.append({"type": "point", "span": span, "force": force.tolist(), "moment": moment.tolist()})
    return replace(subject, loads=loads)


@long_case
def debond_iea_15(bench: Bench) -> Iterator[Comparison]:
    """A debond of 1 m in IEA 15 MW's trailing edge, against the energy, a solid and large deflection.

    In bending, the energy's derivative is rough, as by round-off. A torque stores far less, and so does the same
    bending where only 12 m of the blade carry it."""
    twisted = replace(IEA_15, loads=[{"type": "point", "span": 80, "moment": [0, 0, 5e5]}])
    loadings = {"bending": IEA_15, "torque": twisted, "bending of 12 m": _carried_between(IEA_15, 39, 51)}
    for loading, subject in loadings.items():
        for check in against_energy(*subject.meshed(bench), subject.debond, bench):
            yield replace(check, name=f"{loading}: {check.name}")
    yield from against_solid(IEA_15, bench)
    yield from against_solid(twisted, bench)
    yield from large_deflection(IEA_15, bench)


@case
def debond_buckling(bench: Bench) -> Iterator[Comparison]:
    """The panel that a long debond frees in the 12 m blade, against CalculiX's buckling step on the whole blade."""
    subject = Subject(
        SMALL.example, 600, (TRAILING_EDGE, 4.0, 5.0), 0.03, [{"type": "point", "span": 9, "force": [0, 5e3, 0]}]
    )
    mesh, forces = subject.meshed(bench)
    whole = parted_round(mesh, [subject.debond]).whole
    cut = whole.with_fine(parted(whole.fine, on_stretch(bond_rows(whole.fine), subject.debond))[0])
    with debonded(mesh, forces, subject.debond, bench) as debonds:
        ours = debonds.flaws[0].assessed[0][BUCKLES]
    lowest = buckling_modes(
        Model.clamped(cut.fine), bench.folder / "buckle.inp", LoadCase(cut.fine_forces(forces)[0]), 1
    )[0]
    yield near("buckling utilisation", ours, 1 / lowest.value, 0.05)


def _time_to_critical(subject: Subject, toughness: float, bench: Bench) -> Iterator[Comparison]:
    """On the rigid rotor, with a toughness and a Paris law that are made up so that the debond grows until it runs."""
    line, *span = subject.debond
    site = {"records_per_bin": 1, "slow_cycles": False, "duration": 100, "bin_width": 5.5}
    found = {"age": 0, "debonds": [{"line": line, "span": span}], "repair": None, "derating": None}
    keys = subject.keys | {"site": site, "aeroelastic": False, "inspection": found, "years": 20}

    def years(refinement: float = 1, change: float = 0.01) -> float:
        bonds = {
            "interface": {"GIc": toughness, "GIIc": 2 * toughness, "paris": {"C": 3e-5, "m": 2}},
            "refinement": refinement,
        }
        blocks = {"stiffness_change": change, "longest": 500 * change}
        summary = study_summary(bench, analysis="life", **keys, bonds=bonds, blocks=blocks)
        return float(summary["cracks"][0]["years_to_critical"] or np.inf)

    usual = years()
    yield near("years to the critical size, against twice the elements at the fronts", usual, years(refinement=2), 0.2)
    yield near("against blocks of half the length", usual, years(change=0.005), 0.2)


@long_case
def debond_life_small_blade(bench: Bench) -> Iterator[Comparison]:
    """The years until a debond in the 12 m blade is critical, against finer fronts and shorter blocks."""
    subject = Subject(SMALL.example, 600, (TRAILING_EDGE, 4.0, 4.4), SMALL.width, [])
    yield from _time_to_critical(subject, 25, bench)


@long_case
def debond_life_iea_15(bench: Bench) -> Iterator[Comparison]:
    """The years until a debond in IEA 15 MW is critical, against finer fronts and shorter blocks."""
    subject = Subject(IEA_15.example, 1000, (TRAILING_EDGE, 44.6, 45.4), IEA_15.width, [])
    yield from _time_to_critical(subject, 250, bench)
