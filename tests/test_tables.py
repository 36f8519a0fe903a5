import numpy as np
import openpyxl
import pytest

from ccx_bridge.commands import example
from ccx_bridge.errors import InputError
from ccx_bridge.files.tables import read_table
from ccx_bridge.loads.recorded.counts import read_blocks
from ccx_bridge.loads.recorded.entries import LoadFile
from ccx_bridge.studies.records import Data

PLAIN = "name,load [kN],travel (mm)\nA,1.5,2\nB,-0.25,1200.5\n"
FORMS = {
    "plain": PLAIN.encode(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "CRLF": PLAIN.replace("\n", "\r\n").encode(),
    "code page": "name,load [kN],travel [µm]\nA,1.5,2000\nB,-0.25,1200500\n".encode("cp1252"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ",").encode(),
    "thousands": "name;load [kN];travel [mm]\nA;1,5;2\nB;−0,25;1.200,5\n".encode(),
    "quoted": b'"name","load, kN","travel / mm"\n"A","1.5","2"\n"B","-0.25","1,200.5"\n',
    "titles": ("Test 7, of Monday\nWidth,25,mm\n,,\n" + PLAIN.replace("\nB", "\n\n,,\n# again\nB")).encode(),
    "row of units": b"name,load,travel\n,kN,(mm)\nA,1.5,2\nB,-0.25,1200.5\n",
    "suffixes": b"name,load_kn,travel_mm\nA,1.5,2\nB,-0.25,1200.5\n",
    "capitals": PLAIN.upper().encode(),
    "spaces": b"name load [kN] travel [mm]\n A  1.5  2\n B -0.25 1200.5\n",
    "units twice": b"name,load [kN],travel [mm]\n-,kN,-\nA,1.5,2\nB,-0.25,1200.5\n",
    "declared delimiter": ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_reads_the_same_however_it_was_saved(form, tmp_path):
    (tmp_path / "t.csv").write_bytes(FORMS[form])
    table = read_table(tmp_path / "t.csv")
    assert table.texts("name") == ["A", "B"]
    assert table.numbers("load", "N") == pytest.approx([1500, -250])
    assert table.numbers("travel", "m") == pytest.approx([0.002, 1.2005])


def test_a_workbook_is_read_by_sheet_and_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    page = book.create_sheet("Run 2")
    for row in (["Title"], [], [None, "load [kN]", "strain [%]"], [None, 1.234, 0.015], [None, None, 0.02]):
        page.append(row)
    page["C4"].number_format = page["C5"].number_format = "0.0%"
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx", "run 2")
    assert table.numbers("load", "N", allow_blank=True) == pytest.approx([1234, np.nan], nan_ok=True)
    assert table.numbers("strain", "") == pytest.approx([0.015, 0.02])
    with pytest.raises(InputError, match="sheet 'Run 2', row 5: the column 'load' has no value"):
        table.numbers("load", "N")
    with pytest.raises(InputError, match="no sheet 'Run 3'"):
        read_table(tmp_path / "t.xlsx", "Run 3")


def saved(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(path)
    return path


def test_a_sheet_of_notes_is_passed_over_and_the_others_are_named(tmp_path):
    table = read_table(saved(tmp_path / "t.xlsx", Notes=[["Exported"]], One=[["x"], [1]], Two=[["y"], [2]]))
    assert table.numbers("x", "") == [1]
    with pytest.raises(InputError, match=r"sheet 'One'.*other sheets, which 'sheet' chooses, are 'Notes', 'Two'"):
        table.numbers("y", "")


def test_texts_with_decimal_commas_among_a_sheets_numbers(tmp_path):
    table = read_table(saved(tmp_path / "t.xlsx", One=[["x", "y"], ["20,5", "1.700"], [1.234, 1], ["1,125", 2]]))
    assert table.numbers("x", "") == pytest.approx([20.5, 1.234, 1.125])
    with pytest.raises(InputError, match=r"'1\.700' in the column 'y' can be read in two ways"):
        table.numbers("y", "")


def test_a_markov_matrix_as_a_spreadsheet_leaves_it(tmp_path, write):
    rows = [["Mean wind", 10], ["mean [kN m]", 20, "1 500", "Total"], [30, 7, None, 7], [50, None, 2, 2], ["Sum", 7, 2]]
    text = "".join(";".join(str(cell or "") for cell in row) + "\n" for row in rows)
    book = saved(tmp_path / "a.xlsx", Other=[[1]], Flap=[[], *([None, *row] for row in rows)])
    for path, sheet in ((write("a.csv", f"```\n{text.upper()}```\n"), None), (book, "flap")):
        blocks = read_blocks(path, LoadFile(path="a", type="markov", sheet=sheet))
        assert blocks.counts.tolist() == [7, 2]
        assert pytest.approx(1e3 * np.array([[40, 20], [800, -700]])) == blocks.ends["flap"].T


def test_a_misspelt_optional_column_is_not_taken_for_an_absent_one(write, tmp_path):
    write("t.csv", "max stress [MPa],runnout\n300,yes\n")
    (records,) = Data(file="t.csv").records(tmp_path)
    assert np.isnan(records.optional("min_stress", "Pa")).all()
    with pytest.raises(InputError, match=r"'runnout' is not known\. Did you mean 'run_out'"):
        records.flags("run_out")


@pytest.mark.parametrize(
    ("given", "unit", "value"),
    [
        ("KN M", "N*m", 2e3),
        ("°C", "K", 275.15),
        ("µε", "", 2e-6),
        ("cycles", "", 2),
        ("kN-m", "N*m", 2e3),
        ("mm/cycle", "m", 2e-3),
    ],
)
def test_units_of_the_lab(given, unit, value, write):
    assert read_table(write("t.csv", f"x [{given}]\n2\n")).numbers("x", unit) == pytest.approx([value])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\nload,x\n1,2\n", "row 2: the column 'load' has no unit"),
        ("load [mm],x\n1,2\n", "row 1: the column 'load' has a wrong unit"),
        ("force [N],x\n1,2\n", "no column 'load', only force, x"),
        ("load [N],x\n1,2\n\nabc,3\n", "row 4: 'abc' in the column 'load' is not a number"),
        ("load [N],x\n1,2\ninf,3\n", "row 3: 'inf'"),
        ("load [N],x\n1,2\n1,5,3\n", "row 3: 3 cells under 2 headings"),
        ("load [N]\tx\n1,234\t2\n", "row 2: '1,234' in the column 'load' can be read in two ways"),
        ("load [N],Load [kN]\n1,2\n".replace("Load", "load"), "both called 'load'"),
        ("load [N]\tx\n1.250\t2.500.000\n", "'1.250' in the column 'load' can be read in two ways"),
        ("load [N];x\n1.250;2,5\n1;2.5\n", "'1.250' in the column 'load' can be read in two ways"),
        ("load [N];x\n1.250;2\n", "'1.250' in the column 'load' can be read in two ways"),
        ("load [kN],x\nN,mm\n1,2\n", "row 1: the column 'load' has two units, 'kN' and 'N'"),
        ("1,2\n3,4\n", "need headings"),
        ("load [N],x\n", "no rows"),
        ("\n", "empty"),
    ],
)
def test_a_bad_table_is_refused_with_the_row_and_the_cause(text, message, write):
    with pytest.raises(InputError, match=message):
        read_table(write("t.csv", text)).numbers("load", "N")


def test_an_example_brings_every_file_that_it_names(write, tmp_path, monkeypatch):
    write("study.yaml", {"title": "A study", "blade": "blade.yaml", "tests": [{"file": "record.csv"}]})
    write("blade.yaml", {"name": "A blade", "materials": {"glass": "card.yaml"}})
    write("card.yaml", {"material": {}})
    write("record.csv", "x\n1\n")
    write("other.csv", "x\n1\n")
    monkeypatch.setattr(example, "shipped", lambda _: tmp_path)
    copied = example.copy_example("study", tmp_path / "out")
    assert {path.name for path in copied} == {"study.yaml", "blade.yaml", "card.yaml", "record.csv"}
    assert list(example.examples()) == ["blade", "study"]
