"""A cross-section of a blade that is being sized, as a thin-walled beam's."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Ints, midpoints
from ..blade.shape import Shape
from ..materials.criteria import tsai_hill
from ..materials.laminate import Laminate, Ply, plane_stress_stiffness, strain_rotation
from ..materials.material import Material
from ..mesh.columns import tail_corners
from ..mesh.midsurface import mid_surface
from ..mesh.thin_walled_section import SHEAR, SLOPE, STRETCH, ThinWalledSection
from .layouts import AXIAL, BIAS, CORE, THICKEST_WALL, SectionWall, Stock

STRIPS = 40  # round the section, roughly
CURVED_KNOCK_DOWN = 0.5  # a panel is no perfect cylinder
SHEAR_OVER_DIRECT = 5.35 / 4  # the buckling coefficients of a long plate


@cache
def part_stiffnesses(stock: Stock) -> Floats:
    """parts x 3 x 3: the plane-stress stiffness of each part of a wall."""
    bias = Laminate((Ply(stock.bias, 1, 45), Ply(stock.bias, 1, -45))).ply_stiffnesses.mean(axis=0)
    return np.array([bias, plane_stress_stiffness(stock.axial), plane_stress_stiffness(stock.core)])


@dataclass(frozen=True)
class SectionResponse:
    """`compliance` is 6 x 6. `strain` is instants x strips x (along, across, shear), and `flow` has the forces per
    width that go with it. `widths` are the strips'."""

    compliance: Floats
    strain: Floats
    flow: Floats
    widths: Floats


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Straight strips between the points of `ring`, on the mould line, and then the webs between some of them.

    Each strip has a `wall` and a share of the chord. A `panel` is a wall on one side of the blade: 2 wall + side.
    """

    ring: Floats
    web_feet: Ints
    wall: Ints
    panel: Ints
    chordwise: Floats
    chord: float
    depth: float

    @classmethod
    def of(cls, shape: Shape, position: float, walls: tuple[SectionWall, ...]) -> "CrossSection":
        """At a `position` from 0 at the root to 1 at the tip. `walls` are the skin's, and then the webs."""
        section, skin = shape.section(position), [wall for wall in walls if not wall.is_web]
        first, last = tail_corners(section)
        borders = [section.arc_at(wall.start, suction) for wall in skin for suction in (True, False)]
        stretches = pairwise(np.unique([first, *borders, last]))
        arcs = np.concatenate(
            [[0], *(np.linspace(a, b, 2 + round(STRIPS * (b - a)))[:-1] for a, b in stretches), [last]]
        )
        middles = midpoints(np.append(arcs, 1))
        chordwise = np.interp(middles, section.arcs, section.chordwise)
        webs = [wall.start for wall in walls[len(skin) :]]
        feet = [np.abs(arcs - section.arc_at(at, suction)).argmin() for at in webs for suction in (True, False)]
        wall = np.searchsorted([wall.start for wall in skin[1:]], chordwise)
        wall = np.concatenate([wall, np.arange(len(skin), len(walls))])
        panel = 2 * wall + np.append(middles > section.leading_edge, np.zeros(len(webs), bool))
        ends = section.at(np.array([section.arc_at(0.35, True), section.arc_at(0.35, False)]))
        depth = float(np.linalg.norm(ends[1] - ends[0]))
        chordwise = np.append(chordwise, webs)
        return cls(section.at(arcs), np.array(feet, int).reshape(-1, 2), wall, panel, chordwise, section.chord, depth)

    @cached_property
    def joints(self) -> Ints:
        points = np.arange(len(self.ring))
        return np.concatenate([np.column_stack([points, np.roll(points, -1)]), self.web_feet])

    @cached_property
    def panels(self) -> tuple[Floats, Floats, Floats]:
        """panels x strips, to take a mean over each; their widths; and their curvatures, from the arc's rise."""
        ends = self.ring[self.joints]
        strips = ends[:, 1] - ends[:, 0]
        in_panel = self.panel == np.unique(self.panel)[:, None]
        shares = in_panel * np.linalg.norm(strips, axis=1)
        widths = shares.sum(axis=1)
        straight = np.linalg.norm((shares > 0) @ strips, axis=1)
        # A shallow arc of length b is longer than its chord by κ² b³ / 24.
        curvatures = np.sqrt(24 * (widths - straight).clip(0) / widths**3)
        return shares / widths[:, None], widths, curvatures

    @cached_property
    def _room(self) -> tuple[Floats, Floats]:
        """The ring as the shell mesh has it with no walls, and its way from there to that with the thickest."""
        even = np.ones(len(self.ring))
        outer, inner = (
            mid_surface(self.ring, at * even, even, self.chord) for at in (0, THICKEST_WALL * self.depth / 2)
        )
        return outer, inner - outer

    def _mid_surface(self, depths: Floats, weights: Floats) -> Floats:
        """As in the mesh, a point between unlike walls follows the stiffer one."""
        outer, inwards = self._room
        depth = (depths * weights + np.roll(depths * weights, 1)) / (weights + np.roll(weights, 1))
        return outer + inwards * (depth / np.maximum(np.linalg.norm(inwards, axis=1), depth))[:, None]

    def response(self, stock: Stock, thickness: Floats, forces: Floats) -> SectionResponse:
        """`thickness` is walls x parts, in m, and `forces` is instants x 6, in N and N·m. The walls are membranes, free
        of hoop force."""
        own = thickness[self.wall]
        membrane = np.tensordot(own, part_stiffnesses(stock), 1)  # A = Σ t Q
        hoop = -membrane[:, 0, 1] / membrane[:, 1, 1]  # εy / εx = -A12 / A22, for Ny = 0
        along = membrane[:, 0, 0] + hoop * membrane[:, 0, 1]  # A11 - A12² / A22
        shear = membrane[:, 2, 2]  # A66
        skin = slice(len(self.ring))
        ring = self._mid_surface(own[skin].sum(axis=1) / 2, along[skin])
        section = ThinWalledSection(ring[self.joints], self.joints, np.zeros((len(own), 2)))
        walls = np.zeros((len(own), 5, 5))
        in_plane_bending = along * section.widths**2 / 12
        walls[:, [STRETCH, SHEAR, SLOPE], [STRETCH, SHEAR, SLOPE]] = np.column_stack([along, shear, in_plane_bending])
        compliance, unit_strains = section.solved(walls)
        stretch = forces @ unit_strains[:, STRETCH].T
        slide = forces @ unit_strains[:, SHEAR].T
        strain = np.stack([stretch, hoop * stretch, slide], axis=2)
        flow = strain * np.column_stack([along, 0 * along, shear])
        return SectionResponse(compliance, strain, flow, section.widths)

    def buckling_usage(self, stock: Stock, thickness: Floats, response: SectionResponse, cores: Floats) -> Floats:
        """walls x cores: the load over the buckling load of each wall's worse panel, with each of some cores."""
        means, widths, curvatures = self.panels
        walls = np.unique(self.panel) // 2
        pushed = (-response.flow[..., 0] @ means.T).clip(0)
        sheared = np.abs(response.flow[..., 2] @ means.T) / SHEAR_OVER_DIRECT
        load = (pushed / 2 + np.hypot(pushed / 2, sheared)).max(axis=0)  # from N / Ncr + (q / qcr)² = 1
        critical = buckling_flow(stock, thickness[walls, None], cores, widths[:, None], curvatures[:, None])
        utilisation = np.zeros((len(thickness), len(cores)))
        np.maximum.at(utilisation, walls, load[:, None] / critical)
        return utilisation


@cache
def _to_stress(material: Material, angle: float) -> Floats:
    return plane_stress_stiffness(material) @ strain_rotation(angle)


def ply_index(stock: Stock, strain: Floats, has_axial: Floats) -> Floats:
    """For each strip, the largest Tsai-Hill index of its plies at any instant. `strain` is instants x strips x 3."""

    def index(material: Material, angle: float) -> Floats:
        stress = strain.reshape(-1, 3) @ _to_stress(material, angle).T
        return tsai_hill(stress, np.array([material.strengths])).reshape(strain.shape[:2]).max(axis=0)

    return np.max([index(stock.bias, 45), index(stock.bias, -45), index(stock.axial, 0) * (has_axial > 0)], axis=0)


def buckling_flow(stock: Stock, faces: Floats, core: Floats, width: Floats, curvature: Floats) -> Floats:
    """The compression per width at which a long, simply supported panel buckles: as a plate, or as a cylinder if that
    is more. The core's shear stiffness S lowers it to N / (1 + N / S).

    plate  N = 2 π² (√(D11 D22) + D12 + 2 D66) / b²      cylinder  N = 2 √(D11 (A22 - A12² / A11)) / R
    """
    stiffness = part_stiffnesses(stock)
    bias, axial = faces[..., BIAS], faces[..., AXIAL]
    # D = Σ Q (h_outer³ - h_inner³) / 12, with the ±45° plies outside the 0° plies
    cubes = [(core + axial + bias) ** 3 - (core + axial) ** 3, (core + axial) ** 3 - core**3]
    d = np.tensordot(stiffness[:CORE], np.array(cubes) / 12, (0, 0))
    plate = 2 * np.pi**2 * (np.sqrt(d[0, 0] * d[1, 1]) + d[0, 1] + 2 * d[2, 2]) / width**2
    a = np.tensordot(stiffness[:CORE], np.array([bias, axial]), (0, 0))  # A = Σ Q t
    cylinder = 2 * np.sqrt(d[0, 0] * (a[1, 1] - a[0, 1] ** 2 / a[0, 0])) * curvature
    rigid = np.maximum(plate, CURVED_KNOCK_DOWN * cylinder)
    lever = core + (bias + axial) / 2  # between the middles of the faces
    return rigid / (1 + rigid * core / (stock.core.G13 * lever**2))  # S = G13 lever² / core
