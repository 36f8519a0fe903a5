"""A ply drop judged by the energy that its delamination sets free.

Behind the front, the dropped plies carry nothing. So once it is a few thicknesses long, a delamination on n faces has
G = N² (1 / A_thin - 1 / A_thick) / (2 n), whatever its length. At one strain, G goes with the dropped thickness.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..notes import Notes
from .classes import fibre_of
from .interface import Spring
from .material import Material

# From the SNL/MSU/DOE database (verification/drop_coupons.py): the medians of its DCB and ENF tests, and k in
# N = (Gc / G)^k at R = 0.1, fitted to its glass coupons with one ply dropped inside.
USUAL_TOUGHNESS = {"glass": Spring(GIc=450, GIIc=2230), "carbon": Spring(GIc=370, GIIc=1825)}
ONSET_SLOPE, ONSET_RATIO = 8.16, 0.1
FILM_MIX = 0.62  # sin² 52.1°: the share of shear where a thin layer peels off a thick one of the same material


@dataclass(frozen=True)
class Drop:
    """`thin` and `dropped` are stiffnesses along the span, in N/m. The plies part on two `faces`, or at the surface
    on one. Strains are those of the thin side."""

    thin: float
    dropped: float
    faces: int = 2

    def toughness(self, interface: Spring) -> float:
        """Gc, in J/m². Covered plies slide. Those at the surface also peel."""
        return float(interface.toughness(1.0 if self.faces == 2 else FILM_MIX))

    def release_rate(self, strain: Floats | float) -> Floats:
        """G = ε² A_thin A_dropped / (2 n A_thick), in J/m²."""
        return np.square(strain) * self.thin * self.dropped / (2 * self.faces * (self.thin + self.dropped))

    def critical_strain(self, interface: Spring, cycles: float = 1.0) -> float:
        """The peak at which it delaminates within so many cycles of R = 0.1."""
        onset_release_rate = self.toughness(interface) * cycles ** (-1 / ONSET_SLOPE)  # G = Gc N^(-1 / k)
        return float(np.sqrt(onset_release_rate / self.release_rate(1.0)))  # G goes with ε²

    def onset_damage(self, interface: Spring, mean: Floats, amplitude: Floats) -> Floats:
        """1 / N for cycles of strain: that of the cycle of R = 0.1 with the same range, but no larger a peak."""
        # The range is (1 - R) times the peak, and 1 / N = (G / Gc)^k.
        peak = np.minimum(2 * amplitude / (1 - ONSET_RATIO), np.abs(mean) + amplitude)
        return np.asarray((self.release_rate(peak) / self.toughness(interface)) ** ONSET_SLOPE)


def between_plies(material: Material, notes: Notes) -> Spring:
    """The toughness between plies of this material."""
    if material.GIc:
        return Spring(GIc=material.GIc, GIIc=material.GIIc)
    fibre = "carbon" if fibre_of(material) == "carbon" else "glass"
    usual = USUAL_TOUGHNESS[fibre]
    lacking = f"GIc = {usual.GIc:g}"
    if not material.GIIc:
        lacking += f" and GIIc = {usual.GIIc:g}"
    notes.assume(
        f"{material.name}: its ply drops take {lacking} J/m², of the SNL/MSU/DOE database's {fibre} laminates."
    )
    return Spring(GIc=usual.GIc, GIIc=material.GIIc or usual.GIIc)
