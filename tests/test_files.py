"""Files as people save them, slips of units, limits, and what fuzzing has found."""

import re
import unicodedata
import zipfile

import fuzzing
import numpy as np
import pytest
from conftest import EXAMPLES
from made_up_blades import section

from ccx_bridge.batch.key_paths import key_path_of
from ccx_bridge.blade import polar
from ccx_bridge.blade.airfoil_files import read_airfoil
from ccx_bridge.blade.polar_files import read_polar
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.errors import InputError
from ccx_bridge.files import cells
from ccx_bridge.files.headings import conversion
from ccx_bridge.files.tables import read_table
from ccx_bridge.files.text import read_bytes, read_text
from ccx_bridge.files.yaml_file import parse_yaml, read_yaml, to_yaml
from ccx_bridge.loads.recorded.counts import read_blocks
from ccx_bridge.loads.recorded.entries import LoadFile
from ccx_bridge.loads.recorded.reading import read_series
from ccx_bridge.notes import Notes

POINTS = np.array(list(section(0.2, 0.03, 0.01, False).values())).T[::4].round(6)
UPPER, LOWER = POINTS[20::-1], POINTS[20:]
POLAR = np.array([[angle, angle / 10 + 0.25, 0.01 + angle**2 / 1e4, -0.05] for angle in range(-10, 15, 2)])
BLADE = (EXAMPLES / "small-blade.yaml").read_text(encoding="utf-8")


def lines(rows, mark=" "):
    return "".join(mark.join(f"{value:.10f}" for value in row) + "\n" for row in rows)


def refused(words):
    return pytest.raises(InputError, match=re.escape(words))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    (path := tmp_path / "a.yaml").write_bytes(f"name: Cárdenas{end}layup:\xa0'[±45°]'{end}\x1a".encode(encoding))
    assert read_yaml(path) == {"name": "Cárdenas", "layup": "[±45°]"}


def test_an_unknown_code_page_is_refused_only_where_it_matters(tmp_path):
    (path := tmp_path / "a.yaml").write_bytes("a: 1  # лопасть\n".encode("cp1251") + "b: é\n".encode())
    assert read_yaml(path) == {"a": 1, "b": "é"}
    path.write_bytes("a: 1\nname: лопасть\n".encode("cp1251"))
    with pytest.raises(InputError, match=r"line 2: .* Save the file as UTF-8"):
        read_yaml(path)


def test_paths_as_windows_and_macos_write_them(tmp_path):
    (folder := tmp_path / unicodedata.normalize("NFD", "Mes données")).mkdir()
    (folder / "Profil 1.DAT").write_text("found")
    assert read_text(tmp_path / "mes données\\profil 1.dat") == "found"
    with refused("no such file. Did you mean 'Profil 1.DAT'?"):
        read_text(folder / "Profil1.DAT")


AIRFOILS = {
    "clockwise.dat": "NACA 4412\n" + lines(POINTS[::-1]),
    "lednicer.dat": f"Name\n21. 21.\n\n{lines(UPPER)}\n{lines(LOWER)}",
    "lednicer-lower-first.dat": f"Name\n21 21\n{lines(LOWER)}\n{lines(UPPER)}",
    "lednicer-miscounted.dat": f"Name\n20 20\n{lines(UPPER)}\n{lines(LOWER)}",
    "labelled.dat": f"Upper\n{lines(UPPER)}Lower\n{lines(LOWER)}",
    "aerodyn.txt": f"42 NumCoords ! count\n! reference\n0.25 0\n! x y\n{lines(POINTS[::-1])}1 NumTabs\n{lines(POLAR)}",
    "numad.txt": "<reference>6/2/2011</reference>\n<coords>\n" + lines(POINTS[::-1], "\t") + "</coords>",
    "count.dat": "41\n" + lines(POINTS),
    "per-cent.dat": lines(100 * POINTS),
    "space.txt": lines(np.insert(POINTS, 2, 0, axis=1)),
    "both-sides.txt": "x upper lower\n" + lines(np.column_stack([UPPER, LOWER[:, 1]])),
    "commas.txt": lines(POINTS, "\t").replace(".", ","),
    "fortran.dat": lines(POINTS).replace("\n", "D+00\n").replace("-", "−"),
    "bare.csv": lines(POINTS, ";").replace(".", ","),
    "named.CSV": "My section\n\nY [mm];X [mm]\n" + lines(250 * POINTS[:, ::-1], ";").replace(".", ","),
}


@pytest.mark.parametrize("name", AIRFOILS)
def test_airfoil_layouts(write, name):
    assert read_airfoil(write(name, AIRFOILS[name])).points == pytest.approx(POINTS, abs=1e-7)


def test_public_airfoils_and_polars_agree_across_layouts(data):
    names = ("DU91-W-250.txt", "aerodyn15/DU25_A17_coords.txt", "aerodyn15/DU25_A17.dat", "ffaw3241.dat")
    found = [read_airfoil(data / "airfoils" / name).thickness for name in (*names, "ffaw3400fb.dat")]
    assert found == pytest.approx([0.25, 0.25, 0.25, 0.241, 0.4], rel=0.02)  # by their names
    old, new = (read_polar(data / f"airfoils/aerodyn{n}/DU25_A17.dat").coefficients for n in (13, 15))
    assert old == pytest.approx(new)
    assert not read_polar(data / "airfoils/aerodyn15/NRELS814.dat").coefficients[:, 2].any()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines(POINTS[:30]) + "0.5 -0.O4\n" + lines(POINTS[31:]), "line 31: '0.5 -0.O4' is not a row"),
        (lines(POINTS[:-1]) + "1.0 NaN\n", "line 41"),
        (lines(POINTS[:30]) + "0.5\n" + lines(POINTS[31:]), "2 separate lists"),
        (lines(UPPER), "a side is missing"),
        (lines(POINTS[np.r_[0:41:2, 1:41:2]]), "out of order"),
    ],
)
def test_a_damaged_airfoil_is_never_cut_short_in_silence(write, text, words):
    with refused(words):
        read_airfoil(write("a.dat", text))


POLARS = {
    "xfoil.txt": "XFOIL\n1 1 Reynolds\n alpha CL CD CDp CM\n ---- ----\n" + lines(np.insert(POLAR, 3, 0.004, axis=1)),
    "two-tables.dat": f"2 NumTabs\n1 Re\n! Alpha Cl Cd Cm\n{lines(POLAR)}2 Re\n25 NumAlf\n{lines(2 * POLAR)}",
    "reordered.txt": "Cm Cd Cl Alpha\n" + lines(POLAR[::-1, ::-1]),
    "radians.txt": "alpha cl cd cm\n(rad) (-) (-) (-)\n" + lines(POLAR * [np.pi / 180, 1, 1, 1]),
    "to-360.txt": lines(np.column_stack([POLAR[:, 0] % 360, POLAR[:, 1:]])),
    "sheet.csv": "Polar\nAoA [rad];CL;CD;CM\n" + lines(POLAR * [np.pi / 180, 1, 1, 1], ";").replace(".", ","),
}


@pytest.mark.parametrize("name", POLARS)
def test_polar_layouts(write, name):
    found, inside = read_polar(write(name, POLARS[name])), np.isin(polar.ANGLES, POLAR[:, 0])
    assert found.coefficients[inside] == pytest.approx(POLAR[:, 1:], abs=1e-7)
    assert "Viterna" in found.assumption


def test_a_polar_in_radians_is_caught(write):
    with refused("Are they radians?"):
        read_polar(write("a.txt", lines(POLAR * [np.pi / 180, 1, 1, 1])))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("span: 12, ", "span: 12000, ", "write them as in '12000 mm'"),
        ("chord: 1.15", "chord: 1150", "write them as in '1150 mm'"),
        ("prebend: 0.15", "prebend: 150", "write them as in '150 mm'"),
        ("thickness: 0.5 mm", "thickness: 0.5", "write them as in '0.5 mm'"),
        ("thickness: 6 mm", "thickness: 6", "write them as in '6 mm'"),
        ("0.5 mm}", "0.5 mm, E1: 42}", "is '42 GPa' meant?"),
        ("0.5 mm}", "0.5 mm, E1: 42, E2: 11}", "is '42 GPa' meant?"),
        ("0.5 mm}", "0.5 mm, E1: 42e9 GPa}", "no material is as stiff"),
        ("0.5 mm}", "0.5 mm, G12: 4500}", "G12 = 4500 Pa is impossible. A bare number is in Pa: is '4500 MPa' meant?"),
        ("0.5 mm}", "0.5 mm, Xt: 900}", "line 7, materials.ud.Xt: 900 Pa is too little for any solid"),
        ("0.5 mm}", "0.5 mm, fatigue: {fibre: {curves: [{R: 0, strength: 900, slope: 9}]}}}", "is '900 MPa' meant?"),
        ("0.5 mm}", "0.5 mm, density: 1.9}", "Is '1.9 g/cm3' meant?"),
        ("0.5 mm}", "0.5 mm, density: 1.9e-9}", "Is '1.9e-09 t/mm3' meant?"),
        ("materials:", "materials:\n  pvc_foam_h80: {from: pvc_foam_h80, G: 27}", "is '27 MPa' meant?"),
        ("chord: [0.88, 1]", "chord: [88, 100]", "not 88. Is '88 %' meant?"),
        ("pitch_axis: 0.32", "pitch_axis: 32", "Is it in per cent"),
        ("thickness: 6 mm", "thickness: '0,6 cm'", "with a decimal point"),
        ("chord: 1.15", "chord: 1,15", "Is there a decimal comma before it?"),
        ("twist: 13", "twist:13", "Put a space after the colon"),
        ("twist: 13", "Twist: 13", "line 15, stations[3].Twist: unknown key 'Twist'. Did you mean 'twist'?"),
        ("name: nose,", "name: nose, side: Suction,", "Did you mean 'suction'?"),
        ("  blades: 3", "\tblades: 3", "indent with spaces"),
        ("smooth: true", "smooth: true\nsmooth: false", "line 5: the key 'smooth' is given twice"),
        ("airfoil: NACA 4430", 'airfoil: "data\\airfoil.dat"', "in single quotes"),
    ],
)
def test_slips_that_are_refused(write, old, new, words):
    with refused(words):
        load_blade(str(write("blade.yaml", BLADE.replace(old, new))), Notes())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.5 mm}", "0.5 mm, G12: 0.4 MPa}", "a modulus of 400000 Pa is implausible"),
        ("0.5 mm}", "0.5 mm, density: 190}", "a density of 190 kg/m³ is implausible"),
        (r"twist: (-?\d+)", r"twist: \1e-2", "If it is in radians"),
        ("±45", "±0.785", "If that is in radians, give 45"),
        ("tilt: 4", "tilt: 0.0698", "If that is in radians, give 4"),
        ("max_rpm: 52", "max_rpm: 5.4", "write '5.4 rad/s'"),
        ("150 kW", "150", "Is '150 kW' meant?"),
        ("hub_radius: 0.5 m", "hub_radius: 500", "'500 mm'"),
    ],
)
def test_slips_that_are_warned_of(write, old, new, words):
    load_blade(str(write("blade.yaml", re.sub(old, new, BLADE))), notes := Notes())
    assert any(words in warning for warning in notes.warnings)


def test_yaml_has_the_meanings_of_version_1_2():
    text = "a: [210e9, 8e-05, 010, no, 1:30, 2020-01-01, '1', ~, TRUE, -.inf]\n1: &b {c: 1, d: 2}\ne: {<<: *b, d: 3}"
    values = [210e9, 8e-05, 10, "no", "1:30", "2020-01-01", "1", None, True, -np.inf]
    assert parse_yaml(text, "a") == {"a": values, "1": {"c": 1, "d": 2}, "e": {"c": 1, "d": 3}}
    assert parse_yaml(to_yaml({"a": [*values, "1e5", "1_0"]}), "a") == {"a": [*values, "1e5", "1_0"]}


def doubling(first, step):
    return f"k0: &k0 {first}\n" + "".join(f"k{n + 1}: &k{n + 1} {step.replace('*', f'*k{n}')}\n" for n in range(80))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a: !!python/object/apply:builtins.print [hello]", "the tag !!python/object/apply:builtins.print is not read"),
        ("a: " + "[" * 60 + "]" * 60, "nested more than 50 deep"),
        ("a: " + "[" * 100_000, "nest"),
        (doubling("1", "[*]"), "nested more than 50 deep"),
        (doubling("1", "[*, *]"), "more than 2,000,000 values"),
        (doubling("{a: 1}", "{<<: [*, *]}"), "more than 2,000,000 values"),
        ("a: &a [*a]", "names no anchor above it"),
        ("a: 1\n---\nb: 2", "line 2: a second document"),
        ('a: "\\e[31m"', "is a control character"),
        ("a: 1\nb: \x1b", "line 2 holds a control character"),
    ],
    ids=lambda value: value[:20],
)
def test_yaml_runs_no_code_and_has_limits(text, words):
    with refused(words):
        parse_yaml(text, "a.yaml")


def test_large_files_are_refused_unread(tmp_path):
    with (path := tmp_path / "a.yaml").open("wb") as file:
        file.truncate(10**10)
    for read, size in ((read_yaml, 20), (read_airfoil, 20), (read_table, 500), (read_bytes, 2000)):
        with refused(f"may have {size} MB at most"):
            read(path)


def test_workbooks_and_ragged_tables_have_limits(tmp_path, write, monkeypatch):
    with refused("50,000,000 cells at most"):
        read_table(write("a.csv", "a,b" + "," * 10_000 + "\n" + "1,2\n" * 10_000))
    (tmp_path / "a.xlsx").write_bytes(fuzzing.workbook())
    with zipfile.ZipFile(tmp_path / "a.xlsx") as plain, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as far:
        for name in plain.namelist():
            far.writestr(name, plain.read(name).replace(b'<row r="4"', b'<row r="2000000000"'))
    with refused("a sheet may have 1,048,576 rows"):
        read_table(tmp_path / "b.xlsx")
    monkeypatch.setattr(cells, "LARGEST_TABLE", (tmp_path / "a.xlsx").stat().st_size)
    with refused("a workbook may unpack to"):
        read_table(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"zones": [{"name": "a", "layup": "[0]"}] * 1001}, "1,000 zones at most"),
        ({"zones": [{"name": "a", "layup": "[0_2000]"}] * 11}, "20,000 plies at most"),
        ({"zones": [{"name": "a", "layup": "[(0_999)_999]"}]}, "1 to 2000 plies"),
        ({"webs": [{"name": "a", "chord": 0.3}] * 21}, "20 webs at most"),
    ],
)
def test_blades_have_limits(write, small_blade, change, words):
    with refused(words):
        load_blade(str(write("blade.yaml", small_blade | change)), Notes())


def test_found_by_fuzzing(write, parsers, tmp_path):
    with refused("beyond the limit of 50 m"):
        load_blade(str(write("blade.yaml", BLADE.replace("chord: 0.8,", "chord: 1e25,"))), Notes())
    with refused("'1e308' in the column 'a' is not a number"):
        read_table(write("a.csv", "a [kN]\n1e308\n")).numbers("a", "N")
    with refused("check its y values"):
        read_airfoil(write("a.dat", lines(POINTS[:9]) + f"{POINTS[9, 0]} 1e6\n" + lines(POINTS[10:])))
    with refused("NaN or infinite"):
        series = read_series(write("a.out", "Time\tM\n(s)\t(kN-m)\n0\t1\n1\t1e308\n"), Notes())
        series.values(series.channel("M"), "N*m")
    with refused("a heading is no load"):
        read_blocks(write("a.csv", 'mean [kN m],10,",10,"\n0,1,2\n5,3,4\n'), LoadFile(path="a", type="markov"))
    (packed,), (sample,) = (parsers[name][1] for name in ("outb", "hawc2"))
    (tmp_path / "a.outb").write_bytes(packed[:26] + b"\x01\x00\x80\x7f" + packed[30:])  # a signalling NaN as scale
    with refused("NaN or infinite"):
        series = read_series(tmp_path / "a.outb", Notes())
        series.values(series.channel("RootMyb1"))
    for old, new in ((" 2 0.3", f" {'9' * 5000} 0.3"), ("0.3", "9" * 5000), ("1.0E+00", "1.0E+308")):
        with pytest.raises(InputError):
            fuzzing.read_hawc2(write("a.sel", sample.replace(old, new)))
    assert (
        len(read_series(write("a.txt", "flap [kNm]\n5\t\n6\t\n"), Notes()).channels) == 1
    )  # a cell beyond the headings
    with refused("the time does not rise"):
        fuzzing.count_series(write("a.csv", "time,flap\n0 s,1 kNm\n1e-320 s,2 kNm\n"))
    with refused("row 3"):
        fuzzing.count_series(write("a.txt", "# t[ms] flap[kNm]\n0 1\n" + " " * 50_000 + "1 2 3\n"))
    with refused("is no key such as"):
        key_path_of(f"zones[{'9' * 5000}]")
    with pytest.raises(ValueError, match="is not a unit"):
        conversion("kN" + " " * 50_000 + "m", "N*m")


@pytest.fixture(scope="module")
def parsers():
    return fuzzing.parsers()


@pytest.mark.parametrize(
    "name",
    [
        "yaml",
        "blade",
        "windio1",
        "windio2",
        "airfoil",
        "polar",
        "table",
        "layup",
        "logger",
        "study",
        "nmd",
        "numad",
        "bladed",
    ],
)
def test_a_little_fuzzing(parsers, name, tmp_path):
    assert [fuzzing.fault(parsers[name], seed, tmp_path) for seed in range(15)] == [None] * 15
