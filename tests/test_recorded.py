"""Recorded loads: the readers, the cycles command, and the loads that a life study takes from them."""

import json
import struct
from dataclasses import replace

import numpy as np
import pytest
import rainflow
from conftest import EXAMPLES

from ccx_bridge import run_study
from ccx_bridge.beam.exports import BeamProperties
from ccx_bridge.beam.thin_walled import BeamMesh, ThinWalledBeam
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.commands.cycles import Counting, cycles
from ccx_bridge.errors import InputError
from ccx_bridge.files.schema import validate
from ccx_bridge.loads.recorded.channel_names import find_gauges, find_pitch
from ccx_bridge.loads.recorded.entries import Gauge, Recorded
from ccx_bridge.loads.recorded.gauges import gauge_loads
from ccx_bridge.loads.recorded.reading import read_series
from ccx_bridge.loads.recorded.recording import read_recording
from ccx_bridge.loads.recorded.twists import Twists
from ccx_bridge.loads.sectional import RowResultants
from ccx_bridge.loads.site import Site, Weibull, bin_shares
from ccx_bridge.loads.unit_cases import section_resultants, unit_cases
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
YEAR = 8766 * 3600


@pytest.fixture(scope="module")
def mesh():
    return mesh_blade(load_blade(str(EXAMPLES / "small-blade.yaml"), Notes()), 500, stations=[0.5])


def out_file(channels, step=1.0):
    """The text of an OpenFAST result, from {name: (unit, values)}."""
    columns = {"Time": ("s", step * np.arange(len(next(iter(channels.values()))[1])))} | channels
    rows = ("\t".join(f"{value:.6E}" for value in row) for row in zip(*(v for _, v in columns.values()), strict=True))
    return "\n".join(["", "A run", "", "\t".join(columns), "\t".join(f"({u})" for u, _ in columns.values()), *rows, ""])


def counted(path, channel, slope=4, skip=0, full=False, threshold=0, plot=None, table=None):
    return cycles(path, channel, Counting(slope, skip, full, threshold, None), plot, table)


def recording(mesh, folder, notes=None, **keys):
    (folder / "study.yaml").write_text("format: 1")
    notes, given = notes or Notes(), validate(Recorded, keys, None)
    shares = lambda winds: bin_shares(Weibull(Site()), winds, 2, notes)  # noqa: E731
    return read_recording(given, folder / "study.yaml", mesh.blade.shape, shares, notes, lambda *_: None)


def carried(mesh, history):
    """instants x rows x 6"""
    cases = unit_cases(mesh, history)
    return np.tensordot(cases.factors, section_resultants(mesh, cases.forces), 1)


def test_cycles_counts_the_standards_history(write, bladelife, tmp_path):
    path = write("a.csv", "time [s],load [kN]\n" + "".join(f"{t},{v}\n" for t, v in enumerate(ASTM)))
    done = bladelife("cycles", path, "--channel", "load", "--slope", 4, "--json", "--plot", "a.html", "--csv", "b.csv")
    damage = np.array([0.5, 1.5, 0.5, 1, 0.5]) * np.array([3, 4, 6, 8, 9]) ** 4
    result = json.loads(done.stdout)
    assert (result["equivalent_range"], result["unit"]) == (pytest.approx((damage.sum() / 8) ** 0.25), "kN")
    assert "Spectrum" in (tmp_path / "a.html").read_text()
    assert np.loadtxt(tmp_path / "b.csv", delimiter=",", skiprows=1)[:, 2].sum() == 4
    assert counted(path, "load", threshold=5)["dropped_damage_share"] == pytest.approx(damage[:2].sum() / damage.sum())
    closed = np.array([3, 4, 7, 9]) ** 4  # ASTM E1049's count of the same history when it repeats
    assert counted(path, "load", full=True)["equivalent_range"] == pytest.approx((closed.sum() / 8) ** 0.25)


def test_skipping_agrees_with_the_rainflow_package(write):
    values = np.random.default_rng(1).normal(size=500).round(4)
    result = counted(write("a.out", out_file({"RootMyb1": ("kN-m", values)}, 0.1)), "rootmyb1", skip=10)
    damage = sum(count * size**4 for size, count in rainflow.count_cycles(values[100:]))
    assert result["equivalent_range"] == pytest.approx((damage / 39.9) ** 0.25)


def test_binary_file_with_packed_time(tmp_path):
    header = struct.pack("<hiidd2fi", 1, 1, 3, 100.0, 50.0, 2.0, 10.0, 0)
    words = b"".join(word.ljust(10) for word in (b"Time", b"RootMyb1", b"(s)", b"(kN\xb7m)"))
    (path := tmp_path / "a.outb").write_bytes(header + words + struct.pack("<3i3h", 50, 100, 150, 10, 14, 4))
    series = read_series(path, Notes())
    assert (series.time.tolist(), series.values(series.channels[1], "N*m").tolist()) == ([0, 0.5, 1], [0, 2e3, -3e3])


WHOLE = out_file({"RootMyb1": ("kN-m", ASTM), "RootMxb1": ("kN-m", ASTM)})


@pytest.mark.parametrize(
    ("text", "channel", "said"),
    [
        (WHOLE, "Thrust", "no channel 'Thrust'. The channels are Time, RootMyb1, RootMxb1"),
        (WHOLE[:-15], "RootMyb1", "line 14: 2 numbers for 3 channels: the file is truncated"),
        (WHOLE[:-3], "RootMyb1", "line 14: the file is truncated"),
        (WHOLE.replace("\t5.000000E+00\t", "\tNaN\t"), "RootMyb1", "NaN or infinite in 1 of its rows, first in row 4"),
        (WHOLE.replace("\t5.000000E+00\t", "\t******\t"), "RootMyb1", r"line 9: '\*+' in channel 2 is not a number"),
        (WHOLE.replace("\n8.000000E+00", "\n1.200000E+01"), "RootMyb1", "gap from 7 s to 12 s"),
        (WHOLE.replace("\n8.000000E+00", "\n7.000000E+00"), "RootMyb1", "does not rise in row 9"),
        (WHOLE.replace("(kN-m)", "(INVALID)"), "RootMyb1", "OpenFAST did not compute it"),
        ("nothing", "RootMyb1", "no OpenFAST result"),
    ],
)
def test_faults_of_a_file_are_named(write, text, channel, said):
    with pytest.raises(InputError, match=said):
        counted(write("a.out", text), channel)


@pytest.mark.parametrize("marks", [("\t", ","), (";", ","), (",", ".")])
def test_a_result_that_went_through_a_spreadsheet(write, marks):
    text = WHOLE.replace(".", marks[1]).replace("\t", marks[0])
    series = read_series(write("a.out", text), Notes())
    assert (series.duration, series.values(series.channel("RootMyb1")).tolist()) == (8, ASTM)


def test_the_only_channel_is_never_the_time(write):
    assert counted(write("a.csv", "M,t\n1,0\n4,1\n"), None)["channel"] == "M"
    with pytest.raises(InputError, match="choose a channel"):
        counted(write("a.csv", "time\n0\n1\n"), None)


def test_a_pattern_from_windows_in_a_folder_with_spaces_and_accents(write, mesh, tmp_path):
    (folder := tmp_path / "Essai [1] à Brême" / "cas d'été").mkdir(parents=True)
    (folder / "vent 1.OUT").write_text(WHOLE)
    history = recording(mesh, folder.parent, files=[{"path": "cas d'été\\*.OUT", "repeats": 1}])
    assert [record.name for record in history.records] == ["vent 1.OUT"]


@pytest.mark.parametrize("name", ["Test1.outb", "HAWC2_out_bin.dat", "HAWC2_out_ascii.dat"])
def test_truncated_public_files_are_refused(data, tmp_path, name):
    for source in (data / "loads").glob(name.split(".")[0] + ".*"):
        (tmp_path / source.name).write_bytes(source.read_bytes()[: -365 if source.name == name else None])
    with pytest.raises(InputError, match="truncated"):
        read_series(tmp_path / name, Notes())


def test_hawc2_channels_of_one_name_are_told_apart_by_number(data):
    with pytest.raises(InputError, match=r"fits 27 channels. Give the number of one: 2: WSP"):
        counted(data / "loads/HAWC2_out_bin.sel", "WSP gl. coo.,Vy")
    text, binary = (counted(data / f"loads/HAWC2_out_{kind}.sel", "4") for kind in ("ascii", "bin"))
    assert binary["equivalent_range"] == pytest.approx(text["equivalent_range"], rel=1e-4)


def test_unpitched_axes_turn_into_those_that_openfast_also_gives(data, mesh):
    series = read_series(data / "loads/DLC1.1_0_NREL5MW_OC3_spar_0.outb", Notes())
    pitch, gauge = find_pitch(series, 1), Gauge(flap="RootMyc1", edge="RootMxc1", axes="hub")
    ours = gauge_loads(series, [gauge], pitch, mesh.blade.shape, Notes())
    assert series.values(pitch).max() > 5
    assert ours["edge", 0] == pytest.approx(series.values(series.channel("RootMxb1"), "N*m"), abs=2e3)
    assert ours["flap", 0] == pytest.approx(series.values(series.channel("RootMyb1"), "N*m"), abs=2e3)


def test_elastodyns_nodes_place_themselves_and_invalid_channels_are_named(data):
    gauges, _ = find_gauges(
        read_series(data / "loads/fastout_allnodes.outb", Notes()), None, {}, 61.5, notes := Notes()
    )
    assert (len(gauges), gauges[9].span, gauges[9].flap) == (18, pytest.approx(30.75), "B1N009MLyNT")
    assert "Spn1MLxb1" in notes.warnings[0]


def test_beamdyn_gauges_are_met_in_their_own_axes(write, mesh, tmp_path):
    channels = {"B1RootMyr": ("N-m", [0, 9e4]), "B1RootMxr": ("N-m", [0, 2e4]), "B1RootFzr": ("N", [0, 3e4])}
    write(
        "a.out",
        out_file(channels | {"B1N1Myl": ("N-m", [0, 1e4]), "B1N1Mxl": ("N-m", [0, 0]), "B1N2Myl": ("N-m", [0, 1])}),
    )
    history = recording(mesh, tmp_path, notes := Notes(), files=[{"path": "a.out", "hours": 1}], spans=[6])
    loads, forces = carried(mesh, history)[1], np.tensordot(next(history.series())[1:], history.patterns(mesh), 1)
    middle, twist = np.abs(mesh.spans - 6).argmin(), np.radians(4)
    assert loads[0, 2:5] == pytest.approx([3e4, 2e4, 9e4], rel=1e-3)
    assert loads[middle, 3:5] == pytest.approx([1e4 * np.sin(twist), 1e4 * np.cos(twist)], rel=0.01)
    assert (np.diff(loads[:, 4]) < 0).all()
    assert RowResultants(mesh).carried(forces)[0, :, 0] @ np.diff(mesh.spans) == pytest.approx(9e4, rel=0.03)
    assert "number 2" in notes.warnings[0]


def test_hawc2s_axes_become_ours(write, mesh, tmp_path):
    lines = [("Time", "s", "Time"), ("bea2 angle", "deg", "pitch1 angle")]
    lines += [(f"M{a} coo: hub1", "kNm", f"MomentM{a} Mbdy:blade1 nodenr:   1 coo: hub1  root") for a in "xy"]
    listing = "".join(f"{k:6}      {name:31}{unit:11}{about}\n" for k, (name, unit, about) in enumerate(lines, 1))
    write("a.sel", f"   Scans    Channels    Time [sec]      Format\n   2   4   2.000   ASCII\n\n{listing}____\n")
    write("a.dat", "1 0 -50 10\n2 90 -50 10\n")
    history = recording(mesh, tmp_path, files=[{"path": "a.*", "repeats": 5}])
    assert carried(mesh, history)[:, 0, 3:5] == pytest.approx(np.array([[1e4, 5e4], [-5e4, 1e4]]), rel=1e-3)
    assert [record.repeats for record in history.records] == [5]


def test_files_share_the_time_of_their_wind_bin_or_their_hours(write, mesh, tmp_path):
    for name, wind, rows in (("w8a", 7.9, 11), ("w8b", 8.1, 31), ("w10", 10, 11), ("idle1", 2, 11), ("idle2", 2, 11)):
        write(f"{name}.out", out_file({"Wind1VelX": ("m/s", [wind] * rows), "RootMyb1": ("kN-m", range(rows))}))
    history = recording(mesh, tmp_path, notes := Notes(), files=["w*.out", {"path": "idle?.out", "hours": 100}])
    beyond = np.exp(-np.pi / 4 * (np.array([7, 9, 11]) / 10) ** 2)
    at_8, at_10 = -np.diff(beyond) * YEAR
    assert [r.repeats for r in history.records] == pytest.approx([at_10 / 10, at_8 / 40, at_8 / 40, 18e3, 18e3])
    assert "7 to 9, 9 to 11 m/s" in notes.warnings[0]


@pytest.mark.parametrize(
    ("keys", "table"),
    [
        ({"type": "markov"}, "range [kN m],mean [kN m],count\n20,30,7\n10,5,0\n"),
        ({"type": "markov"}, "mean [kN m],10,20\n30,,7\n50,0,\n"),
        ({"type": "markov", "scale": "10 kN m", "zero": 1}, "from,3,5\n3,0,7\n5,7,0\n"),
        ({"type": "blocks"}, "max [MN m],R,cycles\n0.04,0.5,7\n"),
        ({"type": "blocks"}, "flap max [kNm],flap min [kNm],cycles\n40,20,7\n"),
        ({"type": "sequence", "scale": "5 kN m", "zero": 25}, "level\n" + "29\n33\n" * 7),
    ],
)
def test_every_form_of_table_gives_the_same_cycles(write, mesh, tmp_path, keys, table):
    write("a.csv", table)
    history = recording(mesh, tmp_path, files=[{"path": "a.csv", "repeats": 3} | keys])
    root = np.split(carried(mesh, history)[:, 0, 4], np.cumsum([r.instants for r in history.records])[:-1])
    found = [
        (*cycle[:2], cycle[2] * r.repeats)
        for r, own in zip(history.records, root, strict=True)
        for cycle in rainflow.extract_cycles(own)
    ]
    assert np.array(found)[:, :2] == pytest.approx(np.tile([2e4, 3e4], (len(found), 1)), rel=1e-3)
    assert np.array(found)[:, 2].sum() == 21


@pytest.mark.parametrize(
    ("table", "keys", "said"),
    [
        ("time [s],flap [furlongs]\n0,1\n1,2\n", {"hours": 1}, "'flap' has the unit 'furlongs'"),
        ("time [s],flap\n0,1\n1,2\n", {"hours": 1}, "'flap' has no unit"),
        ("time [s],strain\n0,1\n1,2\n", {"hours": 1}, "recorded.gauges. The channels are time, strain"),
        ("time [s],flap [Nm]\n0,1\n1,2\n", {}, "no channel is known as the wind"),
        ("max [Nm],min [Nm],count\n2,1,5\n", {"type": "blocks"}, "give its 'repeats' a year, or its 'duration'"),
        ("max [Nm],count\n2,5\n", {"type": "blocks", "repeats": 1}, "needs the columns max and min"),
        ("max [Nm],min [Nm],count\n2,1,5\n", {"type": "blocks", "repeats": 1, "span": 30}, "at 30 m cannot be used"),
        ("mean [Nm],1,2\n5,,3\n6,NaN,\n", {"type": "markov", "repeats": 1}, "row 3: the column '1'"),
        ("level\n1\n2\n", {"type": "sequence", "repeats": 1}, "give 'scale'"),
    ],
)
def test_what_cannot_be_used_is_named(write, mesh, tmp_path, table, keys, said):
    write("a.csv", table)
    with pytest.raises(InputError, match=said):
        recording(mesh, tmp_path, files=[{"path": "a.csv"} | keys])


@pytest.fixture
def tube_life(write, tmp_path):
    """A tube under blocks of pulls at its root, given as (largest stress, cycles), that run once in 10 years."""
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": 600e6, "Xc": 600e6}
    stations = [{"span": span, "chord": 1, "airfoil": "circle"} for span in (0, 10)]
    zones = [{"name": "wall", "layup": "[m:4mm]"}]
    write(
        "tube.yaml",
        {
            "format": 1,
            "materials": {"m": ply | {"fatigue": {"slope": 10, "law": "goodman"}}},
            "stations": stations,
            "zones": zones,
        },
    )

    def run(blocks, **keys):
        write("b.csv", "max [N],min [N],count\n" + "".join(f"{s * np.pi * 0.996 * 0.004},0,{n}\n" for s, n in blocks))
        recorded = {"files": [{"path": "b.csv", "type": "blocks", "component": "axial", "repeats": 0.1}]}
        study = {"format": 1, "analysis": "life", "blade": "tube.yaml", "model": "beam", "years": 10}
        study |= {"mesh": {"elements": 600, "slenderness": 3}, "blocks": {"longest": 5}, "recorded": recorded}
        return run_study(write("life.yaml", study | keys), tmp_path / "out")

    return run


def goodman(peak):
    return ((600e6 - peak / 2) / (peak / 2)) ** 10


def test_a_block_program_runs_in_its_order(tube_life):
    """The high block is far beyond its life. First, it breaks the tube early; last, only once the low one is over."""
    low, high = (100e6, 9e6), (400e6, 1e6)
    assert tube_life([high, low])["first_failure_years"] == pytest.approx(goodman(400e6) / 1e6, rel=0.1)
    assert tube_life([low, high])["first_failure_years"] == pytest.approx(9 + goodman(400e6) / 1e6, abs=2e-4)


def test_thresholds_report_the_damage_that_they_drop(tube_life):
    blocks = [(200e6, 1e3), (100e6, 1e6)]
    kept, lost = (count / goodman(peak) for peak, count in blocks)
    summary = tube_life(blocks, thresholds={"amplitude": "70 MPa"})
    assert summary["max_miner_damage"] == pytest.approx(kept, rel=0.05)
    assert summary["dropped_damage"]["share_of_max"] == pytest.approx(lost / (kept + lost), rel=0.01)
    rare = tube_life(blocks, thresholds={"share": 0.01})["dropped_damage"]
    assert rare["share_of_max"] == pytest.approx(kept / (kept + lost), rel=0.01)


def root_loads(write, shape, channels, spans=None, notes=None):
    series = read_series(write("a.out", out_file(channels)), notes := notes or Notes())
    gauges, blade = find_gauges(series, None, spans or {}, 12.0, notes)
    return gauge_loads(series, gauges, find_pitch(series, blade), shape, notes)


FLAP, EDGE, PITCH = np.array([40.0, 20, 30]), np.array([4.0, -4, 1]), np.radians(20)


@pytest.mark.parametrize(
    "channels",
    [
        {"RootMyc1": FLAP * np.cos(PITCH) - EDGE * np.sin(PITCH), "RootMxb1": EDGE},
        {"_RootMyb1": -FLAP, "mRootMxb1": -EDGE},
        {"-RootMyb1": -FLAP, "MRootMxb1": -EDGE},
    ],
    ids=["mixed axes", "reversed by _ and m", "reversed by - and M"],
)
def test_no_moment_is_dropped_or_reversed(mesh, write, channels):
    pitch = {"BldPitch1": ("deg", [20] * 3)}
    plain = root_loads(write, mesh.blade.shape, pitch | {"RootMyb1": ("kN-m", FLAP), "RootMxb1": ("kN-m", EDGE)})
    found = root_loads(write, mesh.blade.shape, pitch | {name: ("kN-m", own) for name, own in channels.items()})
    assert found["flap", 0] == pytest.approx(1e3 * FLAP, rel=1e-5)
    assert found["edge", 0] == pytest.approx(plain["edge", 0], rel=1e-5)


def test_qblades_channels_are_known(mesh, write):
    text = "Results\n\nTime [s]\tX_b RootBend. Mom. BLD_1 [Nm]\tY_b RootBend. Mom. BLD_1 [Nm]\n0\t4\t40\n1\t-4\t20\n"
    series = read_series(write("a.txt", text), notes := Notes())
    found = gauge_loads(series, find_gauges(series, None, {}, 12.0, notes)[0], None, mesh.blade.shape, notes)
    assert (found["flap", 0].tolist(), np.abs(found["edge", 0]).tolist()) == ([40, 20], [4, 4])


def test_moment_of_a_blade_that_is_not_known_is_a_warning(mesh, write):
    channels = {"RootMyb1": ("kN-m", FLAP), "RootMxb1": ("kN-m", EDGE), "Blade1Mom": ("kN-m", FLAP)}
    root_loads(write, mesh.blade.shape, channels, notes=(notes := Notes()))
    assert "Blade1Mom" in " ".join(notes.warnings)


@pytest.mark.parametrize("spelt", ["B1N{:03}ML{}NT", "B1N{:03}ML{}N", "B1N{:03}M{}l"], ids=["whole", "cut", "alias"])
def test_elastodyns_untwisted_nodes_are_not_turned(mesh, write, spelt):
    pairs = (("y", FLAP), ("x", EDGE))
    channels = {spelt.format(node, axis): ("kN-m", own) for node in (1, 2, 3) for axis, own in pairs}
    found = root_loads(write, mesh.blade.shape, channels)
    assert found["flap", 2.0] == pytest.approx(1e3 * FLAP)


@pytest.mark.parametrize("meant", ["chord", "principal", "file"])
def test_span_gauges_are_turned_back_by_the_twist_that_elastodyn_had(mesh, write, tmp_path, meant):
    shape, time = mesh.blade.shape, np.linspace(0, 20, 200)
    flap, edge = 30 + 8 * np.sin(0.7 * time), 3 + 10 * np.sin(2.5 * time)
    twist = {"chord": Twists(shape).chord(3.0), "principal": 25.0, "file": 40.0}[meant]
    felt = 0.5 * (edge + 1j * flap) * np.exp(1j * np.radians(twist))
    channels = {"RootMxb1": edge, "RootMyb1": flap, "Spn1MLxb1": felt.real, "Spn1MLyb1": felt.imag}
    series = read_series(write("a.out", out_file({k: ("kN-m", v) for k, v in channels.items()})), notes := Notes())
    write(
        "blade.dat", "--- ELASTODYN V1.00.* INDIVIDUAL\nBlFract PitchAxis StrcTwst\n(-) (-) (deg)\n0 0.5 50\n1 0.3 10\n"
    )
    twists = Twists(shape, lambda _: 25.0, "blade.dat" if meant == "file" else None, tmp_path)
    found = gauge_loads(series, find_gauges(series, None, {1: 3.0}, 12.0, notes)[0], None, shape, notes, twists)
    assert found["edge", 3.0] == pytest.approx(500 * edge, abs=1)
    assert bool(notes.warnings) == (meant != "file")


def test_gauges_of_a_run_with_our_own_export_agree_with_its_untwisted_nodes(data):
    series = read_series(data / "openfast/iea15_elastodyn_export_gauges_and_nodes.outb", notes := Notes())
    nodes = series.values(series.channel("B1N008MLxNT"), "N*m")
    series = replace(series, channels=[channel for channel in series.channels if "N0" not in channel.name])
    beam = BeamMesh.of(mesh_blade(load_blade("windio:IEA-15-240-RWT", notes), 2000))
    sheet, shape = BeamProperties.of(ThinWalledBeam(beam).properties(), "new", 0.01), beam.blade.shape
    twists = Twists(shape, lambda span: np.interp(shape.position(span), sheet.positions, sheet.structural_twist))
    gauges, _ = find_gauges(series, None, {1: 17.55, 2: 33.93}, 117.0, notes)
    found = gauge_loads(series, gauges, None, shape, notes, twists)
    assert found["edge", 17.55].mean() == pytest.approx(nodes.mean(), rel=0.03)
