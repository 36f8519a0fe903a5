"""What makes a life quick leaves its answers alone: iterating on an old factor, carried sums, and shared results."""

import re
import threading

import numpy as np
import pytest

from ccx_bridge import run_study
from ccx_bridge.blade.curve import Curve
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.fatigue.carried_sums import CarriedSums
from ccx_bridge.fatigue.counting import CycleCounter
from ccx_bridge.fatigue.spell import Stressing
from ccx_bridge.files import sharing
from ccx_bridge.files.spool import Spool, parked
from ccx_bridge.loads.nodal import stiffness_probes
from ccx_bridge.loads.unit_cases import UnitCases
from ccx_bridge.machine import beside
from ccx_bridge.materials.card import card
from ccx_bridge.materials.defaults import with_fatigue_defaults
from ccx_bridge.materials.entry import library
from ccx_bridge.materials.laws import FAILED, STIFFNESS_LOSS, new_states
from ccx_bridge.materials.points import StressedPoints
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.shipped import shipped
from ccx_bridge.solver.deck import Model
from ccx_bridge.solver.session import open_session


def test_iterations_give_the_stresses_of_a_new_factor(tmp_path):
    mesh = mesh_blade(load_blade(str(shipped("examples") / "small-blade.yaml"), Notes()), 2500)
    forces, states, random = stiffness_probes(mesh), new_states(mesh.point_count), np.random.default_rng(1)
    with open_session(Model.clamped(mesh), tmp_path / "model.inp") as session:
        new = session.solve(states, forces).stress
        for loss in (0.05, 0.05, 0.98):  # the last is too much for the old factor
            mesh.by_ply(states)[random.choice(len(mesh.plies), 300), :, STIFFNESS_LOSS] = loss
            iterated = session.solve(states, forces).stress
            if loss < 0.5:
                slight, at_slight = states.copy(), iterated
        for own, found in ((states, iterated), (slight, at_slight)):
            session.factor(own)
            exact = session.stressed(forces).stress
            assert np.abs(found - exact).max() < 1e-4 * np.abs(exact).max() < 0.1 * np.abs(new - exact).max()
    iterations = [int(count) for count in re.findall(r"(\d+) iterations", (tmp_path / "model.log").read_text())]
    assert iterations[0] == 0 and iterations[1] > 0 and iterations[-1] == 0


def test_carried_sums_miss_no_failure_and_no_loss():
    random, count, years = np.random.default_rng(2), 3000, 20.0
    ply = with_fatigue_defaults(library()["glass_epoxy_ud"], Notes())
    factors = np.array([1, 0, 0]) + random.standard_normal((4000, 3)) * [0.2, 0.2, 0.05]
    cases = UnitCases(np.zeros((3, 1, 3)), factors, np.array([0, 4000]), np.array([5000.0]))
    counter = CycleCounter(cases, np.tile(ply.strengths, (count, 1)))
    sizes = np.array([ply.Xc, ply.Yt, ply.S, 0, 0])[:, None] * 10 ** random.uniform(-2.5, -0.5, (count, 1, 1))
    before = sizes * random.standard_normal((count, 5, 3))
    now = before + sizes * 10 ** random.uniform(-5, 0, (count, 1, 1)) * random.standard_normal((count, 5, 3))
    new, points = (StressedPoints(card(ply)[None], np.zeros(count, int), stress) for stress in (before, now))
    instants = cases.at(counter.extreme_instants(new.stress))

    quick = CarriedSums(counter, new, instants, years).stressing(points)
    assert 0.5 < (quick.spectra.count_of < 0).mean() < 0.95
    carried = quick.spell(new_states(count), years).states
    plain = Stressing(points, counter.spectra(points.stress), instants).spell(new_states(count), years).states
    assert 0.02 < (plain[:, FAILED] > 0).mean() < 0.5
    assert np.array_equal(carried[:, FAILED], plain[:, FAILED])
    assert carried[:, :FAILED] == pytest.approx(plain[:, :FAILED], rel=0.01, abs=5e-4)


def test_lives_share_their_wind_and_give_what_they_would_alone(study, tmp_path, monkeypatch):
    def life(mean_wind, strength, seed=1):
        site = {"mean_wind": mean_wind, "duration": 20, "bin_width": 11, "seed": seed}
        return run_study(study("life", model="beam", site=site, materials={"ud": {"Yt": strength}}), tmp_path / "out")

    def kept():
        return {path.name for path in (tmp_path / "shared").iterdir() if path.stat().st_size > 1e5}

    alone = life(7, 38e6)
    monkeypatch.setenv(sharing.VARIABLE, str(tmp_path / "shared"))
    assert life(9, 45e6) != alone
    assert len(records := kept()) == 1
    assert (life(7, 38e6), kept()) == (alone, records)
    life(7, 38e6, seed=2)
    assert len(kept()) == 2


def test_a_shared_folder_that_is_broken_or_full_changes_nothing(tmp_path, monkeypatch):
    def work(notes):
        notes.warn("worked")
        return 7

    monkeypatch.setenv(sharing.VARIABLE, str(tmp_path))
    assert sharing.shared(1, Notes(), work) == 7
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:20])
    (tmp_path / "mine.txt").write_text("kept")
    monkeypatch.setattr(sharing, "MOST_BYTES", 1)
    assert (sharing.shared(1, notes := Notes(), work), notes.warnings) == (7, ["worked"])
    assert [path.name for path in tmp_path.iterdir()] == ["mine.txt"]
    monkeypatch.setenv(sharing.VARIABLE, str(tmp_path / "mine.txt" / "no folder"))
    assert sharing.shared(1, Notes(), work) == 7


def test_shared_spools_are_read_in_place_even_once_their_file_has_gone(tmp_path, monkeypatch):
    tables = [[np.arange(6.0).reshape(2, 3), np.ones((1, 3))], [np.arange(4, dtype=np.float32)]]
    calls = []

    def work(notes):
        calls.append(spools := [Spool(own[0].dtype) for own in tables])
        for spool, own in zip(spools, tables, strict=True):
            for array in own:
                spool.append(array)
        return spools

    monkeypatch.setenv(sharing.VARIABLE, str(tmp_path))
    sharing.shared(1, Notes(), work)
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:-1])
    sharing.shared(1, Notes(), work)
    found = sharing.shared(1, Notes(), work)
    stored.unlink()
    assert len(calls) == 2
    for spool, own in zip(found, tables, strict=True):
        assert [array.tolist() for array in spool] == [array.tolist() for array in own]
        assert spool.joined().tolist() == np.concatenate(own).tolist()


def test_a_parked_array_is_the_same():
    stress = np.random.default_rng(0).random((7, 5, 3), np.float32)
    assert (parked(stress).dtype, parked(stress).tolist()) == (np.float32, stress.tolist())


def test_a_smooth_curve_at_one_position_is_scipys():
    curve = Curve(np.array([0.1, 0.3, 0.35, 0.9]), np.array([1.0, 4, 3.5, -2]), smooth=True)
    positions = np.array([0, 0.1, 0.2, 0.3, 0.34, 0.8, 0.9, 1])
    assert [curve(position) for position in positions.tolist()] == pytest.approx(curve(positions), abs=1e-14)


def test_work_beside_gives_its_result_or_its_error_on_any_number_of_cores(monkeypatch):
    for threads in ("1", "2"):
        monkeypatch.setenv("BLADELIFE_THREADS", threads)
        assert (beside(threading.get_ident)() == threading.get_ident()) == (threads == "1")
        failing = beside(lambda: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            failing()
