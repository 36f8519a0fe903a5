"""Feeds damaged files to our parsers. Each must read its file, or refuse it with an InputError, and be quick.

    python tests/fuzzing.py SECONDS [PARSER ...]

fuzzes each parser for that many seconds of processor time, and leaves the files that it finds in a folder.
"""

import copy
import io
import random
import re
import resource
import signal
import struct
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path

import made_up_files
import numpy as np
import openpyxl
from conftest import EXAMPLES
from made_up_blades import layer, section, table, turbine

from ccx_bridge.batch.entries import BatchEntry
from ccx_bridge.batch.key_paths import found_at, key_path_of
from ccx_bridge.blade.airfoil_files import read_airfoil
from ccx_bridge.blade.checking import checked
from ccx_bridge.blade.layup import plies_of, segments
from ccx_bridge.blade.polar_files import read_polar
from ccx_bridge.blade.reading import blade_from, load_blade
from ccx_bridge.blade.windio_writer import to_windio
from ccx_bridge.cad.study_keys import keys_of, nested
from ccx_bridge.commands.cycles import Counting, cycles
from ccx_bridge.errors import InputError
from ccx_bridge.files.schema import validate
from ccx_bridge.files.tables import read_table
from ccx_bridge.files.text import read_text
from ccx_bridge.files.units import quantity
from ccx_bridge.files.writing import to_json
from ccx_bridge.files.yaml_file import read_yaml, to_yaml
from ccx_bridge.loads.logger import Logger, read_logger
from ccx_bridge.loads.recorded.channel_names import find_gauges, find_pitch, find_wind
from ccx_bridge.loads.recorded.counts import read_blocks
from ccx_bridge.loads.recorded.entries import LoadFile
from ccx_bridge.loads.recorded.reading import read_series
from ccx_bridge.materials.audit import audited
from ccx_bridge.materials.entry import MaterialCard, defined
from ccx_bridge.materials.interface import InterfaceCard
from ccx_bridge.materials.material import Material
from ccx_bridge.materials.stacking import parse_stack
from ccx_bridge.notes import Notes
from ccx_bridge.studies.records import Data
from ccx_bridge.studies.runner import ANALYSES, analysis_module

PATIENCE = 5  # seconds of processor time for one file
MOST_MEMORY = 3 * 2**30
WORDS = [
    *"[](){}/,;:@_#!&*\"'|%.-+^ \t\n\0eE±²µ°０",
    "1e308",
    "1e-320",
    "nan",
    "inf",
    "-1",
    "0",
    "9" * 5000,
    " " * 50000,
]
WORDS += ["(" * 5000, "1,234", "!!set", "<<: ", "*a", "&a ", "? ", "---\n", "**9", "\\x", "dB", "degC", "\u2028"]
VALUES = [None, True, 0, -1, 1, 0.5, 1e-300, 1e25, 1e300, 10**40, float("nan"), "", "x", "TE", "cap", "1e9 m", "a\nb"]
VALUES += [[], [0], [0, 0], [1, 0], [[]], [None, "x"], {}, {"fixed": "cap"}, table(0), table(1), table(-1, 2)]


def damaged_bytes(data, draw):
    for _ in range(draw.choice([1, 1, 2, 5])):
        at, size = draw.randrange(len(data) + 1), draw.choice([0, 1, 1, 3, 20, 200])
        if draw.random() < 0.3 and (figures := list(re.finditer(rb"[\d.]+", data))):
            at, end = draw.choice(figures).span()
            size = end - at
        copied = data[draw.randrange(len(data) + 1) :][: draw.randrange(80)]
        new = draw.choice([b"", draw.randbytes(size), copied, *[draw.choice(WORDS).encode()] * 4])
        data = data[:at] + new + data[at + size :] * (draw.random() > 0.05)
    return data


def damaged_values(data, draw):
    data = copy.deepcopy(data)
    for _ in range(draw.choice([1, 1, 2])):
        places, waiting = [], [data]
        while waiting:
            holder = waiting.pop()
            keys = list(holder) if isinstance(holder, dict) else range(len(holder))
            places += [(holder, key) for key in (keys if len(keys) < 20 else draw.sample(keys, 2))]
            waiting += [holder[key] for key in keys if isinstance(holder[key], dict | list)]
        (holder, key), (other, other_key) = draw.choices(places, k=2)
        if draw.random() < 0.2:
            del holder[key]
        else:
            holder[key] = copy.deepcopy(draw.choice([other[other_key], *draw.choices(VALUES, k=4)]))
    return data


def damaged_workbook(data, draw):
    source, result = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    chosen = draw.choice([draw.choice(source.namelist()), "xl/worksheets/sheet1.xml"])
    with zipfile.ZipFile(result, "w") as book:
        for name in source.namelist():
            book.writestr(name, damaged_bytes(source.read(name), draw) if name == chosen else source.read(name))
    return result.getvalue() if draw.random() < 0.9 else damaged_bytes(data, draw)


def workbook():
    book, result = openpyxl.Workbook(), io.BytesIO()
    for row in (["Test"], ["load [kN]", "strain"], [1.5, 0.01], [2, "2 %"]):
        book.active.append(row)
    book.save(result)
    return result.getvalue()


def old_turbine():
    plane = {"offset_y_pa": table(0.1), "rotation": {"fixed": "twist"}}
    layers = [layer("skin", fiber_orientation=table(0.1)), layer("cap", width=table(0.5), side="suction", **plane)]
    layers += [layer("tail", midpoint_nd_arc={"fixed": "TE"}, width=table(0.3)), layer("web", web="web")]
    layers += [layer("core", "foam", start_nd_arc={"fixed": "tail"}, end_nd_arc={"fixed": "cap"})]
    content = turbine(layers, [{"name": "web", **plane}])
    polar = {key: table(0.1, 0.5, 0.1, over=(-3, 3)) for key in ("c_l", "c_d", "c_m")}
    content["airfoils"][0]["polars"] = [{"configuration": "clean", "re": 1e6, **polar}]
    return content | {"assembly": {"hub_height": 50}, "control": {"supervisory": {"maxTS": 80, "Vin": 3}}}


def read_whole_blade(path, content=None):
    blade = checked(blade_from(content or read_yaml(path), path, Notes()), Notes())
    for segment in segments(blade, 0.3):
        for each in segment.layers:
            plies_of(blade, each, [0.3], True)
    return blade


def read_columns(path):
    found = read_table(path)
    for name in found.names:
        for unit in (None, "N", ""):
            with suppress(InputError):
                assert not np.isinf(found.numbers(name, unit, allow_blank=True)).any()


def read_channels(path):
    series = read_series(path, Notes())
    for channel in series.channels:
        with suppress(InputError):
            series.values(series.channel(channel.name), "N*m")


def count_series(path):
    series = read_series(path, Notes())
    find_pitch(series, 1), find_wind(series)
    with suppress(InputError):
        find_gauges(series, None, {1: 5.0}, 10.0, Notes())
    name = series.channels[-1].name if len(series.channels) > 2 else None
    to_json(cycles(path, name, Counting(4, 0, False, 0, None), None, None))


def read_records(path):
    for records in Data(file=path.name).specimens(path.parent, Notes()):
        for read, *arguments in (("upright", "load", "N"), ("strains", "strain"), ("flags", "run_out"), ("rises", "T")):
            with suppress(InputError):
                getattr(records, read)(*arguments)
        records.dimension("width", "m", None)


def read_keys(path, content):
    """Of a study, a batch or a card."""
    if content.get("analysis") in ANALYSES:
        validate(analysis_module(content["analysis"]).Settings, content, None)
    elif "material" in content:
        material = defined("a", validate(MaterialCard, content, None).material, {}, path)
        isinstance(material, Material) and audited(material, Notes())
    else:
        validate(InterfaceCard if "interface" in content else BatchEntry, content, None)


def read_dotted(path, keys):
    """Keys and values as the workbench's forms and a batch's sweeps have them."""
    values = dict(line.partition("=")[::2] for line in read_text(path).split("\n"))
    study = nested(values, keys)
    found_at(study, key_path_of(list(values)[-1]))


def read_hawc2(path):
    path.with_suffix(".dat").write_bytes(np.arange(6, dtype="<i2").tobytes())
    read_channels(path)


def beside(suffix, content):
    """A reader of a header whose values lie in a second file."""

    def read(path):
        path.with_suffix(suffix).write_bytes(content)
        read_channels(path)

    return read


def read_numad(path, in_place_of=None):
    """With the other files of the made-up tube beside it."""
    if not (path.parent / "tube.nmd").exists() or in_place_of:
        made_up_files.numad_folder(path.parent)
    if in_place_of:
        path.with_name(in_place_of).write_bytes(path.read_bytes())
    segments(load_blade(str(path.with_name("tube.nmd") if in_place_of else path), Notes()), 0.3)


def damaged_cells(data, draw):
    book, result = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    for _ in range(draw.choice([1, 1, 2])):
        cells = [cell for row in draw.choice(book.worksheets).iter_rows() for cell in row]
        cell = draw.choice([cell for cell in cells if cell.value is not None or draw.random() < 0.2])
        plain = [value for value in VALUES if isinstance(value, int | float | str | None) and value == value]
        cell.value = draw.choice([*plain, draw.choice(cells).value, 9999, 2, "1,1", "double", "flat", "0.5b-c", "b+9"])
    book.save(result)
    return result.getvalue()


def read_quantity(path):
    with suppress(ValueError):
        assert np.isfinite(quantity(read_text(path), "Pa"))


def parsers():
    """For each: the file's suffix, its samples, how they are damaged, and what reads them."""
    x, y = (values[::4] for values in section(0.2, 0.02, 0.01, False).values())
    points = [f"{a:.5f} {b:.5f}\n" for a, b in zip(x, y, strict=True)]
    airfoils = ["Name\n" + "".join(points), "Name\n21. 21.\n\n" + "".join([*points[20::-1], "\n", *points[20:]])]
    rows = "".join(f"{a} {a / 10} 0.01 0.004 -0.05\n" for a in range(-8, 12, 2))
    tables = ["Test\nload [kN];strain\n1,5;2 %\n1.200,5;-\n", 'a,"b (N)"\n(kN),-\n1,"2"\n3e2,4\n', "t F_kN\n0 1\n1 2\n"]
    out = "Run\n\nTime\tRootMyb1\n(s)\t(kN-m)\n0.0\t1.0E+00\n0.1\t2.0E+00\n0.2\t1.0E+00\n"
    names = b"".join(word.ljust(10) for word in (b"Time", b"RootMyb1", b"(s)", b"(kN-m)"))
    outb = struct.pack("<h2i2d2fi", 2, 1, 3, 0, 0.1, 2, 0, 3) + b"Run" + names + struct.pack("<3h", 1, 5, 2)
    channels = "".join(f"{k:6}      {name:31}{unit:11}x\n" for k, name, unit in ((1, "Time", "s"), (2, "Mx", "kNm")))
    sel = f"Scans Channels Time Format\n 3 2 0.3 BINARY\n\n{channels}Scale factors:\n 1.0E+00\n 2.0E+00\n"
    counts = ["mean [kN m],10,20\n0,1,2\n5,3,4\n", "max [kN m],R,cycles\n5,0.1,100\n6,-1,10\n"]
    layups = ["[±45/0_2/core]s", "[a/(0/90)_3/b@10:4mm]2s", "[a(1)/0₂]"]
    blade, blocks = read_yaml(EXAMPLES / "small-blade.yaml"), LoadFile(path="x", type="blocks")
    new_turbine = to_windio(read_whole_blade(Path("x.yaml"), old_turbine()), Notes())
    series = [
        "time [s];flap [kN m];B1N001MLy (N-m);wind_m_s\n0;1,5;2;8\n1;-2;3;9\n2;4;1;7\nTotal;1;1;1\n",
        "t,M\n0,1\n1,1\n",
    ]
    mast = [
        "time,avg [m/s],sd,max\n2024-01-12 23:50,8,1,11\n2024-01-13T00:00:00+01:00,9,2,14\n2024-01-13 02:00,7,1,9\n"
    ]
    mast += [
        "date;time;mean [km/h];std\n12.01.24;11:50 PM;28,5;3\n1 Feb 2024;0:10:00;30;4\n",
        "time,avg,sd\n45303.5,8,1\n",
    ]
    records = [
        "specimen,force [kN],strain [%],run out,T [°C],width_mm\nA,1,0.1,no,20,25\n,2,0.2,,21,\nB,-3,,x,22,24\nMean,1\n"
    ]
    keyed = [data for data in map(read_yaml, sorted(EXAMPLES.glob("*.yaml"))) if "stations" not in data]
    curves = {"fibre": {"curves": [{"R": 0.1, "strength": "900 MPa", "slope": 10}]}, "shear": {"A": 1, "B": 0.1}}
    keyed += [{"format": 1, "material": {"from": "glass_epoxy_ud", "E2": "9 GPa", "nu23": 0.4, "fatigue": curves}}] * 3
    keyed += [{"format": 1, "interface": {"GIc": 200, "normal_strength": 3e7, "paris": {"C": "1 mm", "m": 5}}}]
    form = "years=20\nsite.mean_wind=8 m/s\nzones={name: a, layup: '[0]'}\nrecorded.files=a.out, b.out\nzones[1].name=a"
    numad_books = [made_up_files.stations_workbook(), made_up_files.components_workbook()]
    series += [
        '"TOA5","M"\n"TIMESTAMP","M"\n"TS","kNm"\n"","Smp"\n"2024-05-06 00:00:00",1\n"2024-05-06 00:00:00.5",-9999\n',
        "# t[ms] flap[kNm]\n0 1\n500 2\n\n# t[ms] flap[kNm]\n1000 3\n",
        "time,flap\n0 s,1 kNm\n1 s,2 kNm\n2 s,1 kNm\n",
    ]
    records += ['Results\n,Width\n,(mm)\n"1","25"\n\n1,Force,Strain,failed\n,(kN),(%),\n,1,0.1,no\n,2,0.2,yes\n']
    polars = [rows, f"alpha CL CD CDp CM\n--- ---\n{rows}", f"REYNOLDS 5E4 2E6\nAOA CL CD CL CD\n{rows}"]
    polars += [f"A\nB\n2 Number of airfoil tables\n{rows}", f"1 set\n2\n1 10 18 a\n{rows}2 10 24 b\n{rows}"]
    life_keys = keys_of(analysis_module("life").Settings)
    return {
        "yaml": (
            ".yaml",
            [to_yaml(blade), "a: &a [1, {b: 'c'}]\nd: {<<: {e: *a}}\nf: |\n g\n"],
            damaged_bytes,
            read_yaml,
        ),
        "blade": (".yaml", [blade], damaged_values, read_whole_blade),
        "windio1": (".yaml", [old_turbine()], damaged_values, read_whole_blade),
        "windio2": (".yaml", [new_turbine], damaged_values, read_whole_blade),
        "airfoil": (".dat", airfoils, damaged_bytes, read_airfoil),
        "polar": (".txt", polars, damaged_bytes, read_polar),
        "table": (".csv", tables, damaged_bytes, read_columns),
        "workbook": (".xlsx", [workbook()], damaged_workbook, read_columns),
        "layup": (".txt", layups, damaged_bytes, lambda path: parse_stack(read_text(path), frozenset(["a", "a(1)"]))),
        "quantity": (".txt", ["1.5 N/mm^2", "48GPa", "2e3 kN·m/m**3"], damaged_bytes, read_quantity),
        "out": (".out", [out], damaged_bytes, read_channels),
        "outb": (".outb", [outb], damaged_bytes, read_channels),
        "hawc2": (".sel", [sel], damaged_bytes, read_hawc2),
        "gtsdf": (".hdf5", [made_up_files.gtsdf()], damaged_bytes, read_channels),
        "bladed": (".%41", [made_up_files.BLADED], damaged_bytes, beside(".$41", made_up_files.BLADED_VALUES)),
        "bhawc": (".sel", [made_up_files.BHAWC], damaged_bytes, beside(".dat", made_up_files.BHAWC_VALUES.encode())),
        "nmd": (".nmd", [made_up_files.project()], damaged_bytes, read_numad),
        "matdb": (".txt", [made_up_files.material_database()], damaged_bytes, lambda p: read_numad(p, "MatDBsi.txt")),
        "numad": (".xlsx", numad_books, damaged_cells, read_numad),
        "counts": (".csv", counts, damaged_bytes, lambda path: read_blocks(path, blocks)),
        "series": (".csv", series, damaged_bytes, count_series),
        "logger": (
            ".csv",
            mast,
            damaged_bytes,
            lambda path: read_logger(Logger(path=path.name), path.parent, 50, 0, Notes()),
        ),
        "records": (".csv", records, damaged_bytes, read_records),
        "study": (".yaml", keyed, damaged_values, read_keys),
        "dotted": (".txt", [form], damaged_bytes, lambda path: read_dotted(path, life_keys)),
    }


def _too_slow(*_):
    raise KeyboardInterrupt("too slow")  # nothing in the product catches this


def fault(parser, seed, folder):
    """What went wrong with one damaged file, or None."""
    suffix, samples, damage, read = parser
    draw, path = random.Random(seed), folder / f"case{suffix}"
    sample = draw.choice(samples)
    content = damage(sample.encode() if isinstance(sample, str) else sample, draw)
    path.write_bytes(content if isinstance(content, bytes) else b"")
    signal.signal(signal.SIGVTALRM, _too_slow)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning), suppress(InputError):
            read(path) if isinstance(content, bytes) else read(path, content)
    except (Exception, KeyboardInterrupt) as error:
        if not isinstance(content, bytes):
            path.write_text(to_yaml(content), encoding="utf-8")
        ours = [frame for frame in traceback.extract_tb(error.__traceback__) if "ccx_bridge" in frame.filename]
        return f"{type(error).__name__} at {ours and Path(ours[-1].filename).name}:{ours and ours[-1].lineno}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    folder, known = Path(tempfile.mkdtemp(prefix="fuzz-")), parsers()
    for name in sys.argv[2:] or known:
        first = seed = random.randrange(10**9)
        found, start = set(), time.process_time()
        while (spent := time.process_time() - start) < float(sys.argv[1]):
            if (what := fault(known[name], seed := seed + 1, folder)) and what not in found:
                found.add(what)
                kept = (folder / f"case{known[name][0]}").rename(folder / f"{name}-{seed}{known[name][0]}")
                print(f"{name}: {what}: {kept}", flush=True)
        print(f"{name}: {seed - first} files in {spent:.0f} s, {len(found)} faults", flush=True)
