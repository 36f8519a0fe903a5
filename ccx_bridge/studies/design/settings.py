"""The keys of a design study."""

from typing import Annotated

from pydantic import AfterValidator, Field

from ...blade.turbine import Turbine
from ...design.layouts import LAYOUTS
from ...errors import choices
from ...files.schema import Entry, Listed
from ...files.units import PositiveLength, PositiveStress
from ...materials.entry import MaterialEntry
from ..blade_study import MeshEntry
from ..envelope.basis import Basis
from ..study import Study
from .rotor import Airfoils, PlanformEntry

FIBRES = {"glass": "glass_epoxy_ud", "carbon": "carbon_epoxy_ud", "aramid": "aramid_epoxy_ud"}
LIGHTEST = "lightest"


def _section_type(*others: str) -> AfterValidator:
    def known(name: str) -> str:
        if (plain := name.lower().replace("-", "_").replace(" ", "_")) not in (*LAYOUTS, *others):
            raise ValueError(f"unknown section type '{name:.40}'. {choices(name, [*LAYOUTS, *others])}")
        return plain

    return AfterValidator(known)


class StructureEntry(Entry):
    section: Annotated[str, _section_type(LIGHTEST)] = "box"
    material: str = "glass"
    skin: str = "glass"
    core: str = "pvc_foam_h80"
    ply_thickness: Annotated[PositiveLength, Field(ge=2e-5, le=5e-3)] | None = None
    allowable_stress: Annotated[PositiveStress, Field(ge=1e6)] | None = None


class CompareEntry(Entry):
    sections: Annotated[list[Annotated[str, _section_type()]], Listed] = Field(default=list(LAYOUTS))
    materials: Annotated[list[str], Listed] = Field(default=list(FIBRES))


class Settings(Basis, Study):
    rotor: Turbine
    airfoil: Airfoils
    planform: PlanformEntry = PlanformEntry()
    structure: StructureEntry = StructureEntry()
    compare: CompareEntry = CompareEntry()
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)
    mesh: MeshEntry = MeshEntry()
    rounds: Annotated[int, Field(ge=0, le=50)] = 15
