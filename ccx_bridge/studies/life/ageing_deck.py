"""A life study as one deck, in which the user material ages the blade under a block program."""

import textwrap
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ...ageing.stages import Stage
from ...errors import InputError
from ...fatigue.equal_damage import MATTERS, MOST_BLOCKS, EquivalentProgram
from ...files.schema import at, check_format, validate
from ...files.yaml_file import read_yaml
from ...fracture.debonded_blade import DebondedBlade
from ...mesh.blade_mesh import BladeMesh
from ...mesh.bond_rows import TRAILING_EDGE
from ...solver.program_deck import Visit, program_deck
from ..bond_lines import BondsEntry, glued
from ..checks import Check
from ..meshing import state_stress_length
from ..refinement import refined
from ..study import FORMAT, Run
from .assessment import NewBlade
from .bonds import debonds_of
from .loads import Service
from .settings import Settings

VISITS = 0.6  # to blocks in a life, times the study's blocks.stiffness_change


def ageing_deck(run: Run, folder: Path) -> tuple[str, dict[str, Any]]:
    """The deck, and what is to be said of its block program. `folder` is for the solves that choose its mesh."""
    study = _life_study(run.path)
    service = Service.prepare(study, run)

    def assess(mesh: BladeMesh, stack: ExitStack) -> tuple[NewBlade, list[Check]]:
        service.take(mesh)
        new = NewBlade(study, mesh, stack.enter_context(DebondedBlade(mesh, folder)), service.cases, None)
        return new, new.checks()

    with ExitStack() as stack:
        new = refined(service.mesher, assess, stack).found
    state_stress_length(new.mesh, run.notes)
    count = max(round(VISITS / study.blocks.stiffness_change), 2)
    if stages := service.program():
        visits, said = _in_order(stages, study.years, count), ["The deck runs the study's own blocks, in their order."]
    else:
        program, said = _mixed_program(new)
        visits = _mixed(program, study.years, count)
    said += _differences(study)
    # On a coarse mesh, bricks under the web feet move ply stresses by a few per cent, so they must be asked for.
    entry = study.bonds or BondsEntry(lines=[TRAILING_EDGE])
    debonds = [flaw.stretch for flaw in debonds_of(entry.debonds, new.mesh, run, ("bonds", "debonds"), "given")]
    mesh = glued(new.mesh, entry, run, [_whole_rows(new.mesh, debond) for debond in debonds], softens=False)
    blocks = _blocks(visits)
    listed = [f"Block {block['block']}: {block['cycles']:.4g} cycles in {block['visits']} visits" for block in blocks]
    preamble = ["Run this with 'bladelife ccx'. Its step time is in years.", *listed]
    preamble += [line for text in (*said, *run.notes.assumptions) for line in textwrap.wrap(text, 115)]
    return program_deck(mesh, new.cases.forces, visits, preamble), {"verdict": said, "blocks": blocks}


def _life_study(path: Path) -> Settings:
    data = read_yaml(path)
    check_format(data, path, FORMAT)
    with at(path, "analysis"):
        if data["analysis"] != "life":
            raise InputError(
                f"only a life is written as a deck that ages. A '{data['analysis']}' leaves its own when run."
            )
    study = validate(Settings, data, path)
    for key, refused in (("model", study.on_beam), ("inspection", study.inspection)):
        if refused:
            with at(path, key):
                raise InputError(f"a deck holds shells, from their first day on: leave out '{key}'")
    return study


def _whole_rows(mesh: BladeMesh, debond: tuple[str, float, float]) -> tuple[str, float, float]:
    """Widened to the row that it lies in, if it is shorter."""
    line, start, end = debond
    row = np.searchsorted(mesh.spans[1:-1], (start + end) / 2)
    middle = float(mesh.spans[row : row + 2].mean())
    return line, min(start, middle - 1e-9), max(end, middle + 1e-9)


def _ends(years: float, count: int) -> list[float]:
    """Plies soften fastest at first."""
    return list(years * np.linspace(0, 1, count + 1) ** 3)


def _in_order(stages: list[Stage], years: float, count: int) -> list[Visit]:
    visits, blocks = [], list[Stage]()
    changes = [stage.until for stage in stages if stage.until < years * (1 - 1e-9)]
    grid = [end for end in _ends(years, count) if not np.isclose(end, changes, rtol=1e-3).any() or end == years]
    for since, until in pairwise(sorted([*grid, *changes])):
        stage = next((stage for stage in stages if (since + until) / 2 < stage.until), stages[-1])
        blocks += [stage] * all(own.cases is not stage.cases for own in blocks)
        number = next(k for k, own in enumerate(blocks, 1) if own.cases is stage.cases)
        visits.append(Visit(number, np.array(stage.cases.factors[:2]), stage.cases.repeats[0] * (until - since), until))
    return visits


def _mixed_program(new: NewBlade) -> tuple[EquivalentProgram, list[str]]:
    records = list(new.cases.records()) if len(new.cases.repeats) <= MOST_BLOCKS else []
    if records and all(len(record) == 3 and (record[0] == record[2]).all() for record in records):
        program = EquivalentProgram(np.array(records)[:, :2], new.cases.repeats, np.ones(1))
        return program, ["The deck runs the study's own blocks, in turn."]
    if not (found := new.equal_damage()):
        raise InputError("the loads do no damage that is assessed, so there is no block program of equal damage")
    low, high = np.percentile(found.ratios, [5, 95])
    return found, [
        f"The loads are {len(found.cycles)} blocks, which do the spectrum's damage at the new blade's worst point. "
        f"Where the Miner sum is above {100 * MATTERS:g} % of that, they do {low:.2g} to {high:.2g} times the "
        f"spectrum's damage at nine points in ten, and {found.ratios.min():.2g} to {found.ratios.max():.2g} times at "
        "the rest.",
        "They lack most of the rare extremes that break a weakened ply, and what small cycles add among large ones. So "
        "the deck may fail later than the study. Its loads do not follow the softening blade.",
    ]


def _mixed(program: EquivalentProgram, years: float, count: int) -> list[Visit]:
    """Each pass visits every block, for an equal share of its time."""
    blocks, visits = len(program.cycles), []
    for since, until in pairwise(_ends(years, max(count // blocks, 2))):
        for k, (peaks, cycles) in enumerate(zip(program.peaks, program.cycles, strict=True), 1):
            visits.append(Visit(k, peaks, cycles * (until - since), since + (until - since) * k / blocks))
    return visits


def _differences(study: Settings) -> list[str]:
    debonds = " Debonds fill whole rows, and do not grow." * bool(study.bonds and study.bonds.debonds)
    lines = "Its bond lines are" if study.bonds else "Its web feet are whole without 'bonds'. Its trailing edge has"
    return [f"{lines} cohesive elements, which neither soften nor age.{debonds}"]


def _blocks(visits: list[Visit]) -> list[dict[str, Any]]:
    numbers = sorted({visit.block for visit in visits})
    cycles = [[float(visit.cycles) for visit in visits if visit.block == number] for number in numbers]
    return [{"block": k, "cycles": sum(own), "visits": len(own)} for k, own in zip(numbers, cycles, strict=True)]
