"""The service spectrum that a fatigue test stands for: from a table, or counted from a life study's loads."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...errors import InputError, located
from ...files.schema import at, validate
from ...files.yaml_file import Keys, read_yaml
from ...hand_methods.equivalent_load import MomentSpectrum, counted_classes
from ...loads.unit_cases import section_resultants
from ...notes import Notes
from ...rig.statics import across, bending_axis
from .. import life
from ..life.loads import prepare
from ..study import Run, state_defaults
from .settings import CaseEntry, MomentRow, SpectrumRow
from .sources import on_blade, rows_of


def read_spectra(case: CaseEntry, tip: float, run: Run, keys: Keys) -> list[MomentSpectrum]:
    """One for each span, from the root outwards."""
    if not (fatigue := case.fatigue):
        return []
    state_defaults(
        fatigue,
        f"'{case.label}'",
        run.notes,
        {"R": "", "slope": ""} if fatigue.spectrum or fatigue.service else {"R": ""},
    )
    if fatigue.service:
        with at(run.path, *keys, "service"):
            spectra = _counted(fatigue.service, case.direction, fatigue.slope, tip, run)
    else:
        spectra = _tabled(fatigue.spectrum, tip, run, [*keys, "spectrum"])
    given = rows_of(fatigue.ultimate_moment, MomentRow, run, [*keys, "ultimate_moment"], moment="ultimate_moment")
    ultimate = sorted((each.row.span, abs(each.row.moment)) for each in given)
    if not ultimate:
        if spectra:
            run.notes.assume(f"'{case.label}' has no ultimate moment, so its equivalent load ignores mean moments.")
        return spectra
    with at(run.path, *keys, "ultimate_moment"):
        return _with_ultimate(spectra, np.array(ultimate), run)


def _with_ultimate(spectra: list[MomentSpectrum], ultimate: Floats, run: Run) -> list[MomentSpectrum]:
    spans, moments = ultimate.T
    if len(spans) == 1 < len(spectra):
        raise InputError("the spectrum has several spans, so give rows of 'span' and 'moment'")
    known = [each for each in spectra if len(spans) == 1 or spans[0] <= each.span <= spans[-1]]
    if spectra and not known:
        raise InputError(f"the spectrum has no span from {spans[0]:g} m to {spans[-1]:g} m, where these moments are")
    if len(known) < len(spectra):
        run.notes.warn(
            f"The spectrum counts only from {spans[0]:g} m to {spans[-1]:g} m, where ultimate moments are given."
        )
    known = [replace(each, ultimate=float(np.interp(each.span, spans, moments))) for each in known]
    for each in known:
        if (peak := (np.abs(each.means) + each.amplitudes).max()) >= each.ultimate:
            raise InputError(
                f"at {each.span:g} m it is {each.ultimate:.5g} N·m, but the spectrum reaches {peak:.5g} N·m"
            )
    return known


def _tabled(sources: list, tip: float, run: Run, keys: Keys) -> list[MomentSpectrum]:
    blocks = []
    for given in rows_of(sources, SpectrumRow, run, keys):
        row = given.row
        with located(given.place):
            on_blade("the spectrum", row.span, tip)
        blocks.append((row.span, row.amplitude or (row.range or 0) / 2, row.mean, row.cycles))
    table = np.array([block for block in blocks if block[1] and block[3]]).reshape(-1, 4)
    if blocks and not len(table):
        with at(run.path, *keys):
            raise InputError("the spectrum has no cycles with an amplitude")
    return [MomentSpectrum(float(span), *table[table[:, 0] == span, 1:].T) for span in np.unique(table[:, 0])]


def _counted(name: str, direction: float, slope: float, tip: float, run: Run) -> list[MomentSpectrum]:
    """The rainflow count of the bending moment at every station, over all the years of a life study."""
    path, notes = run.path.parent / name, Notes()
    if (data := read_yaml(path)).get("analysis") != "life":
        raise InputError(f"{path} is not a life study")
    study = validate(life.Settings, data, path)
    mesh, _, cases = prepare(study, Run(path, notes))
    on_blade(f"the tip of the blade in {name}", mesh.spans[-1], tip)
    run.notes.assume(f"The spectrum is the rainflow count of {study.years:g} years of the loads in {name}.")
    for texts, state in ((notes.assumptions, run.notes.assume), (notes.warnings, run.notes.warn)):
        for text in [text for text in texts if text not in run.notes.assumptions + run.notes.warnings]:
            state(f"In {name}: {text}")
    moments = section_resultants(mesh, cases.forces)[:, :, 3:] @ bending_axis(across(direction))
    classes: list[list[Floats]] = [[] for _ in moments.T]
    for record, repeats in zip(cases.records(), cases.repeats, strict=True):
        for found, series in zip(classes, (record @ moments).T, strict=True):
            found.append(counted_classes(series, slope) * [1, 1, repeats * study.years])
    tables = {float(span): np.concatenate(found) for span, found in zip(mesh.spans, classes, strict=False)}
    return [MomentSpectrum(span, *table.T) for span, table in tables.items() if len(table)]
