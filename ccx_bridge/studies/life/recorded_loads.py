"""Reading a study's recorded loads onto its blade, weighted by the wind of its site."""

from functools import cache

import numpy as np

from ...arrays import Floats
from ...beam.exports import BeamProperties
from ...beam.modes import DAMPING
from ...beam.thin_walled import BeamMesh, ThinWalledBeam
from ...loads.recorded.entries import Recorded
from ...loads.recorded.recording import read_recording
from ...loads.site import bin_shares
from ...loads.unit_cases import LoadHistory
from ...mesh.mesher import mesh_blade
from ..blade_study import USUAL_ELEMENTS
from ..study import state_defaults
from .simulation import Simulation


def recorded_loads(recorded: Recorded, simulation: Simulation) -> LoadHistory:
    run, site, blade = simulation.run, simulation.study.site, simulation.mesh.blade

    def shares(winds: Floats) -> Floats:
        state_defaults(site, "site", run.notes, {"bin_width": " m/s"})
        return bin_shares(simulation.climate, winds, site.bin_width, run.notes)

    def report(doing: str, share: float) -> None:
        run.progress(doing, 0.03 + 0.06 * share)

    @cache
    def exported() -> BeamProperties:
        """The beam as `bladelife export` writes it by default."""
        mesh = BeamMesh.of(mesh_blade(blade, USUAL_ELEMENTS))
        return BeamProperties.of(ThinWalledBeam(mesh).properties(), "new", DAMPING)

    def principal_twist(span: float) -> float:
        beam = exported()
        return float(np.interp(span, blade.shape.span(beam.positions), beam.structural_twist))

    return read_recording(recorded, run.path, blade.shape, shares, run.notes, report, principal_twist)
