"""A session keeps its factor between updates, but its answers depend on the request alone."""

import numpy as np

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.loads.nodal import stiffness_probes
from ccx_bridge.materials.laws import STIFFNESS_LOSS, new_states
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.shipped import shipped
from ccx_bridge.solver.deck import Model
from ccx_bridge.solver.session import open_session


def test_answer_after_local_changes_equals_a_new_sessions(tmp_path, monkeypatch):
    mesh = mesh_blade(load_blade(str(shipped("examples") / "small-blade.yaml"), Notes()), 200)
    forces, states = stiffness_probes(mesh), new_states(mesh.point_count)
    monkeypatch.setenv("BLADELIFE_THREADS", "3")
    with open_session(Model.clamped(mesh), tmp_path / "kept.inp") as session:
        new = session.solve(states, forces).stress
        for ply in np.random.default_rng(1).choice(len(mesh.plies), 4):
            mesh.by_ply(states)[ply, :, STIFFNESS_LOSS] = 0.9
            kept = session.solve(states, forces).stress
    with open_session(Model.clamped(mesh), tmp_path / "fresh.inp") as session:
        assert np.array_equal(session.solve(states, forces).stress, kept)
        assert np.array_equal(session.solve(new_states(mesh.point_count), forces).stress, new)
    assert not np.allclose(kept, new)
