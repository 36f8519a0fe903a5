"""What a life's report shows behind its checks: their partial factors, and the fatigue of the governing places."""

from dataclasses import replace

from ...design.partial_factors import Factor, Factors
from ...materials.classes import fibre_of
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ...report import outcome as show
from ...strength.utilisation import PARTS
from ..checks import Check
from ..dossier import with_dossier
from ..partial_factors import on_loads, state_set, with_factors
from .assessment import NewBlade
from .places import fatigue_of
from .results import Assessment
from .settings import GLASS_FACTORS, USUAL_FACTORS, Settings

USUAL_SOURCE = "the default, from NuMAD's example of the shifted Goodman rule"


def state_factors(study: Settings, notes: Notes) -> None:
    safety = study.safety
    if study.partial_factors:
        state_set(study.partial_factors, study.factors, notes)
    else:
        if safety.mean is None or safety.amplitude is None:
            notes.assume(
                "The fatigue checks take the partial factors of NuMAD's example on mean and amplitude, unless 'safety' "
                "gives them: {} and {} for carbon, {} and {} for the rest.".format(
                    *USUAL_FACTORS["carbon"], *GLASS_FACTORS
                )
            )
        notes.assume(f"The ultimate checks have a partial factor of {safety.strength:g} on strength (safety.strength).")
    notes.assume(
        "Miner sums use the new blade's stresses for the whole life. The progressive life has no safety factors."
    )


def with_fatigue_dossier(outcome: show.Outcome, found: Assessment, new: NewBlade) -> show.Outcome:
    study, by_loads = found.study, show.Table()

    def fatigue(check: Check) -> show.Part | None:
        if not (spot := new.spot(check, found.miner.design)):
            return None
        part, table = fatigue_of(spot, new.cases, found.service.history.records, study.years)
        by_loads.update({"loads": table["loads"], check.name: table["design_miner_sum"]})
        return part

    outcome = with_dossier(outcome, found.all_checks, fatigue)
    outcome = replace(outcome, tables=outcome.tables | ({"damage_by_loads": by_loads} if by_loads else {}))
    source = (
        "the study" if "factor" in study.ultimate.model_fields_set else "the default, IEC 61400-1's for normal loads"
    )
    loads = on_loads(study.load_factor) | {
        "the ultimate load": Factor({"ultimate.factor": study.ultimate.factor}, source)
    }
    if study.partial_factors:
        return with_factors(outcome, study.factors, [*PARTS, "laminate_fatigue", "bond_fatigue"], loads)
    return with_factors(outcome, study.factors, PARTS, loads | _in_fatigue(study, new.mesh))


def _in_fatigue(study: Settings, mesh: BladeMesh) -> Factors:
    """Those without a named set."""
    factors = {}
    for material, pair in zip(mesh.materials, study.fatigue_factors(mesh.materials), strict=True):
        kind = "carbon" if fibre_of(material) == "carbon" else "all but carbon"
        for key, value in zip(("mean", "amplitude"), pair.tolist(), strict=True):
            source = "the study" if getattr(study.safety, key) else USUAL_SOURCE
            factors[f"the {key} in fatigue, of {kind}"] = Factor({f"safety.{key}": value}, source)
    return factors
