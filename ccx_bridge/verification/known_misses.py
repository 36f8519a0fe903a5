"""The checks that are known to miss their limits, each with its reason. docs/verification.md lists them too."""

from dataclasses import dataclass
from enum import StrEnum
from fnmatch import fnmatchcase

from .check import Comparison


class Status(StrEnum):
    PASSED = "passed"
    STATED = "stated"
    KNOWN_MISS = "known_miss"
    NEW_MISS = "new_miss"
    MISS_GONE = "miss_gone"


@dataclass(frozen=True)
class KnownMiss:
    """`check` is the check's name, in which * stands for any text.

    `figure` brackets what the miss is known to be: the check's relative error, or its value if it has no error. That is
    no limit and passes nothing. It only keeps a miss that has grown from hiding behind the known one.
    An `erratic` check hangs on round-off, and may pass on one machine and miss on another.
    """

    case: str
    check: str
    figure: tuple[float, float]
    reason: str
    erratic: bool = False

    def names(self, check: Comparison) -> bool:
        return fnmatchcase(check.name, self.check)

    def covers(self, check: Comparison) -> bool:
        low, high = self.figure
        return low <= (check.value if check.error is None else check.error) <= high


def status_of(check: Comparison, known: KnownMiss | None) -> Status:
    if not check.passed:
        return Status.KNOWN_MISS if known and known.covers(check) else Status.NEW_MISS
    if known and not (known.erratic and check.has_limit):
        return Status.MISS_GONE
    return Status.PASSED if check.has_limit else Status.STATED


UNKNOWN = "The cause is not known."
FROM_STATIC = "Static strengths do not fix a laminate's life."
LINEAR_RULE = "The default rule's error in tension is slightly larger than the linear rule's."
BOX_TEST = "Thin-walled theory misses this test by as much."
OUT_OF_RANGE = "It lies just below the range of the published models."
NRT_BAYS = "PreComp sums straight from station to station, which cuts short the heavy bays at the root."
PROGRAMS_DIFFER = "HAWC2 and OpenFAST differ by 9 % here, and ours is close to HAWC2's."
COHERENT_WIND = "The default wind is coherent over the rotor, which adds load."
NO_CONTROLLER = "Our rotor has no controller that overshoots."
UNSAFE_DEL = "It is on the unsafe side, and its cause is not known."
STOCK_ROUND_OFF = "Round-off: moving the mesh by 1 m changes stock CalculiX's own stresses by 2.6e-5."
SLB_FRONT = "G varies strongly across the front. At mid-width, it meets the limit."
SHAH_FIBRES = "It does not follow from the fibre constants that give Shah's other figures."
SHAH_ROOT = "The root's printed size and its printed mass contradict each other."
SHAH_POLAR = "Shah prints no polar, so thin-airfoil theory stands in."
DISTORTION = "The sections of these small blades distort, and the beam's cannot."
NO_PEAKS = "The beam has no local peaks of stress, as at a web's end or an abrupt root."
SHARED_COUNTS = "In long records, neighbouring cells share one rainflow count."
ABOVE_SOLID = "The shells' G is above the solid's, which is the safe side. The cause is not known."
WEB_END = "A core's transverse shear at a web's root end still rises with the mesh, which is the unsafe side."
FLAT_STRETCH = "In longer blocks more plies fail together, and the loss passes 2 % where it barely grows."
RUNAWAY = "The life ends as broken fibres spread, and the aged blade is that of whichever block was the last."
NEAR_LIMIT = "G is about 5 % above the reference, which round-off moves by 1 %."
ENERGY_ROUND_OFF = "The reference is a few joules out of 2 MJ, and is lost in round-off."

KNOWN_MISSES = [
    # Against measurements
    KnownMiss("default-curves", "share of the * times too long", (0.23, 0.28), FROM_STATIC),
    KnownMiss("default-curves", "share whose * times too short", (0.13, 0.18), FROM_STATIC),
    KnownMiss("dd16-blocks", "residual strength in tension: *", (0.21, 0.215), LINEAR_RULE),
    KnownMiss("box-beams", "6c, * at 15 in (°)", (0.15, 0.16), BOX_TEST),
    KnownMiss("box-beams", "8d, * at 15 in (°)", (0.15, 0.175), BOX_TEST),
    # Against other programs and published results
    KnownMiss("iea15", "first edge frequency (Hz)", (-0.015, 0), OUT_OF_RANGE),
    KnownMiss("iea22", "mass of the mesh (kg)", (-0.01, 0), OUT_OF_RANGE),
    KnownMiss("windio-frequencies", "IEA-15 of 2020: first edge frequency (Hz)", (-0.02, 0), OUT_OF_RANGE),
    KnownMiss("nrt-mass", "as it is built, *", (0.04, 0.06), NRT_BAYS),
    KnownMiss("iea22-flexible", "OpenFAST: tip twist (°)", (0.13, 0.19), PROGRAMS_DIFFER),
    KnownMiss("openfast-loads", "8 m/s, root flap: DEL *", (0.16, 0.26), COHERENT_WIND),
    KnownMiss("openfast-loads", "8 m/s, mid-span flap: DEL *", (0.15, 0.25), COHERENT_WIND),
    KnownMiss("openfast-loads", "18 m/s, mid-span edge: DEL *", (-0.26, -0.17), UNSAFE_DEL),
    KnownMiss("openfast-loads", "12 m/s, root flap: in OpenFAST's own field*", (-0.19, -0.1), NO_CONTROLLER),
    KnownMiss("openfast-loads", "18 m/s, root flap: in OpenFAST's own field*", (-0.15, -0.1), NO_CONTROLLER),
    KnownMiss("openfast-loads", "18 m/s, mid-span edge: in OpenFAST's own field*", (-0.2, -0.1), UNSAFE_DEL),
    KnownMiss("umat-on-iea15", "*: ply stresses, over the largest", (1e-5, 1e-4), STOCK_ROUND_OFF),
    KnownMiss("krueger-vcct", "SLB deflection, by G over the width (m)", (0.09, 0.115), SLB_FRONT),
    KnownMiss("shah-coupons", "mixtures: G12 (GPa)", (-0.23, -0.22), SHAH_FIBRES),
    KnownMiss("shah-blade", "* spar: whole mass (kg)", (0.09, 0.12), SHAH_ROOT),
    KnownMiss("shah-blade", "case 1 with his masses: flapwise force (N)", (0.09, 0.125), SHAH_POLAR),
    # One of our models against another
    KnownMiss("beam-against-shell", "IEA 15 MW: tip twist", (-0.065, -0.05), UNKNOWN),
    KnownMiss("beam-against-shell", "small-blade.yaml: edgewise tip deflection", (-0.2, -0.15), DISTORTION),
    KnownMiss("beam-against-shell", "small-blade.yaml: tip twist", (-0.23, -0.17), DISTORTION),
    KnownMiss("beam-against-shell", "small-blade.yaml: second frequency *", (0.1, 0.15), DISTORTION),
    KnownMiss("beam-against-shell", "cardenas-blade.yaml: flapwise tip deflection", (-0.08, -0.05), DISTORTION),
    KnownMiss("beam-against-shell", "cardenas-blade.yaml: edgewise tip deflection", (-0.17, -0.11), DISTORTION),
    KnownMiss("beam-against-shell", "cardenas-blade.yaml: tip twist", (-0.19, -0.13), DISTORTION),
    KnownMiss("beam-against-shell", "cardenas-blade.yaml: second frequency *", (0.05, 0.1), DISTORTION),
    KnownMiss("beam-against-shell", "cardenas-blade.yaml: fibre stresses *", (-0.17, -0.11), DISTORTION),
    KnownMiss("beam-life", "*: same zone, material and direction *", (-1, -1), NO_PEAKS),
    KnownMiss("beam-life", "IEA 15 MW: span of the largest Miner sum (m)", (-0.22, -0.13), NO_PEAKS),
    KnownMiss("beam-life", "IEA 15 MW: the same side *", (-1, -1), NO_PEAKS),
    KnownMiss("beam-life", "12 m blade: span of the largest Miner sum (m)", (3, 5), NO_PEAKS),
    KnownMiss("submodel-blades", "* at 40 % span, torque: mismatch", (0.06, 0.09), UNKNOWN),
    KnownMiss("submodel-blades", "IEA-15 at 40 % span, edgewise force: mismatch", (0.05, 0.06), UNKNOWN),
    KnownMiss("converged-iea-15", "core_ultimate (*", (-0.14, -0.05), WEB_END),
    KnownMiss("converged-iea-15", "years to 2 % loss *, against blocks *", (-0.45, -0.09), FLAT_STRETCH),
    KnownMiss("converged-small-blade", "core_ultimate_aged (*", (0.05, 0.9), RUNAWAY, erratic=True),
    KnownMiss("converged-small-blade", "bond_ultimate_aged (*", (0.05, 0.2), RUNAWAY, erratic=True),
    KnownMiss("converged-iea-22", "core_ultimate (*", (-0.1, -0.05), WEB_END),
    KnownMiss("converged-iea-22", "core_ultimate_aged (*", (-0.1, -0.05), WEB_END),
    KnownMiss("converged-iea-22", "share of the checks *", (0.8, 0.9), WEB_END),
    KnownMiss("long-counts", "Miner sum, median ratio of 200", (-0.06, -0.02), SHARED_COUNTS),
    KnownMiss("long-counts", "Miner sum, worst ratio of 200", (-0.4, -0.15), SHARED_COUNTS),
    KnownMiss("debond-energy", "G at the inner front, *", (0.05, 0.065), NEAR_LIMIT, erratic=True),
    KnownMiss("debond-small-blade", "G w of a 30 mm bond *", (0.23, 0.4), ABOVE_SOLID),
    KnownMiss("debond-iea-15", "G w of a 150 mm bond *", (0.26, 0.44), ABOVE_SOLID),
    KnownMiss("debond-iea-15", "bending: G at the * front, *", (-0.4, 0.4), ENERGY_ROUND_OFF, erratic=True),
]
