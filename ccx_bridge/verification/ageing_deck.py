"""The deck that ages by itself, against the life study that it was written from."""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..commands.ccx import ageing_told
from ..commands.export import export
from ..fatigue.structure import STIFFNESSES, Structure
from ..files.writing import write_text
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model
from ..solver.job import run_deck
from ..solver.results import increments
from ..solver.session import open_session
from ..studies.life import Settings
from ..studies.life.loads import Service
from ..studies.study import Run
from .check import Bench, Comparison, above, long_case, near
from .models import study_summary

PROGRAM = """flap max [kN m],flap min [kN m],edge max [kN m],edge min [kN m],cycles
190,20,20,-20,200000
150,60,15,-15,800000
"""


@long_case
def deck_against_study(bench: Bench) -> Iterator[Comparison]:
    """The 12 m blade under two blocks of flap and edge cycles: CalculiX alone, against the study."""
    write_text(bench.folder / "program.csv", PROGRAM)
    keys: dict[str, Any] = {"analysis": "life", "blade": str(shipped("examples") / "small-blade.yaml"), "years": 2}
    keys |= {
        "mesh": {"elements": 300},
        "recorded": {"files": [{"path": "program.csv", "type": "blocks", "repeats": 1}]},
    }
    summary, study, deck = study_summary(bench, **keys), bench.folder / "study.yaml", bench.folder / "life.inp"
    export(str(study), deck, 0, False)
    run_deck(deck, deck.read_text())
    ours, theirs = summary["first_failure"], ageing_told(deck.with_suffix(".log").read_text())["first_failure"]
    mesh = Service.prepare(Settings.model_validate({"format": 1} | keys), Run(study, Notes())).mesh
    ply = mesh.laminates[theirs["element"] - 1].plies[theirs["ply"] - 1].label
    is_same = (theirs["element"], ply, theirs["mode"]) == (ours["element"], ours["ply"], ours["mode"])
    yield above("the first failure has the same element, ply and mode", is_same, 1)
    yield near("years to first failure", theirs["years"], ours["years"], 0.1)
    states = deque(increments(deck, mesh), maxlen=1)[0].states
    with open_session(Model.clamped(mesh), bench.folder / "aged.inp") as session:
        left = Structure(mesh, session, np.zeros((0, *mesh.nodes.shape)), 0.5).response(states).stiffness
    for name, own in zip(STIFFNESSES, left, strict=True):
        yield near(
            f"{name} stiffness lost, by the deck's last states",
            1 - own,
            1 - summary["history"][-1][f"{name}_stiffness"],
            0.1,
        )
