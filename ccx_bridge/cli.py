"""The bladelife command's arguments. Each command imports its work late, so that --help is instant."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from . import __version__
from .commands import printing
from .errors import BladeLifeError, SolverError
from .files.limits import FEWEST_ELEMENTS, MOST_ELEMENTS
from .stopping import end_on_sigterm
from .terminal import progress_bar, show

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

BladeName = Annotated[str, typer.Argument(metavar="BLADE", help="A blade file, windIO or NuMAD; or windio:NAME.")]
Elements = Annotated[int, typer.Option(min=FEWEST_ELEMENTS, max=MOST_ELEMENTS, help="Roughly how many shell elements.")]
Results = Annotated[Path, typer.Option("--out", "-o", help="Where results go. Earlier ones are kept.")]
Folder = Annotated[Path, typer.Option("--out", "-o", help="The folder to write into.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


class BeamProgram(StrEnum):
    BEAMDYN = "beamdyn"
    ELASTODYN = "elastodyn"
    HAWC2 = "hawc2"


class Residue(StrEnum):
    HALF = "half"
    FULL = "full"


def _version(asked: bool) -> None:
    if asked:
        print(f"bladelife {__version__}")
        raise typer.Exit


@app.callback()
def options(version: Annotated[bool, typer.Option("--version", callback=_version, is_eager=True)] = False) -> None:
    """The fatigue life of composite wind-turbine blades, ply by ply.

    Exit status: 0 done (a blade that fails is a result), 2 bad input, 3 trouble with the solver or the installation.
    """


@app.command()
def run(
    study: Annotated[Path, typer.Argument(help="A study file.")], out: Results = Path("results"), json: Json = False
) -> None:
    """Run a study. A life study that was killed goes on from its last block."""
    from .studies import runner

    with progress_bar() as progress:
        summary = runner.run(study, out, progress)
    show(summary, json, lambda summary: printing.verdict(summary, out))


@app.command()
def batch(
    files: Annotated[list[Path], typer.Argument(help="A batch file, or study files.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="Runs that are done there are skipped.")] = Path("results"),
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address, instead of this machine.")] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="Runs at once; by default, as fit the cores.")] = None,
    threads: Annotated[int, typer.Option(min=1, help="Cores for each run.")] = 1,
    json: Json = False,
) -> None:
    """Run many studies, a sweep or a Monte Carlo on Dask. A run that fails stops no other, but sets the exit status."""
    from .batch.running import run_batch

    with progress_bar() as progress:
        summary = run_batch(files, out, scheduler, workers, threads, progress)
    show(summary, json, lambda summary: printing.verdict(summary, out))
    raise typer.Exit(max(each["exit_status"] for each in summary["runs"]))


@app.command()
def compare(
    a: Annotated[Path, typer.Argument(help="A folder of results, or its summary.json.")],
    b: Annotated[Path, typer.Argument(help="Another.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write it to this .html file too.")] = None,
    json: Json = False,
) -> None:
    """Set two runs side by side: their checks, their figures, and what differs in what went in."""
    from .commands.compare import compare

    show(compare(a, b, output), json, printing.comparison)


@app.command()
def info(blade: BladeName, json: Json = False) -> None:
    """Show a blade's geometry, zones and mass, and audit its input."""
    from .commands.blade import info

    show(info(blade), json, printing.info)


@app.command()
def modes(
    blade: BladeName,
    elements: Elements = 2000,
    count: Annotated[int, typer.Option(min=1, max=100, help="How many modes.")] = 10,
    beam: Annotated[bool, typer.Option("--beam", help="Use the thin-walled beam in place of shells.")] = False,
    json: Json = False,
) -> None:
    """Find the natural frequencies of a blade that is clamped and at rest."""
    from .commands.blade import modes

    show(modes(blade, elements, count, beam), json, printing.modes)


@app.command()
def export(
    blade: Annotated[str, typer.Argument(metavar="BLADE", help="A blade as in the other commands, or a life study.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="A .inp, .vtu, .step, .FCStd, .yaml, .dat or .st file.")
    ],
    elements: Elements = 2000,
    windio: Annotated[
        bool, typer.Option("--windio", help="Write a .yaml file as windIO 2, not in our format.")
    ] = False,
    to: Annotated[
        BeamProgram | None, typer.Option(case_sensitive=False, help="Write beam properties for this program.")
    ] = None,
    openfast: Annotated[int, typer.Option(min=4, max=5, help="The version that BeamDyn's files are for.")] = 4,
    json: Json = False,
) -> None:
    """Write a blade as a deck for stock CalculiX, a mesh, CAD surfaces, a FreeCAD document, a blade file or a beam.

    A life study is written as a .inp deck that ages by itself, which 'bladelife ccx' runs.
    """
    from .commands.export import export

    show(export(blade, output, elements, windio, to and to.value, openfast), json, printing.files)


@app.command()
def ccx(job: Annotated[Path, typer.Argument(help="A deck, with or without its .inp.")], json: Json = False) -> None:
    """Run a deck on our CalculiX, which has the user material. Its files are written beside it."""
    from .commands.ccx import run_job

    with progress_bar() as progress:
        result = run_job(job, progress)
    show(result, json, printing.files)


@app.command()
def workbench(json: Json = False) -> None:
    """Install the FreeCAD workbench for this user, and point it at this installation."""
    from .cad.freecad import install_workbench

    show(install_workbench(), json, printing.workbench)


@app.command()
def rotor(
    blade: BladeName,
    wind: Annotated[float, typer.Option(help="At the hub, in m/s.")],
    rpm: Annotated[float, typer.Option(help="Rotor speed.")],
    pitch: Annotated[float, typer.Option(help="In degrees, positive towards feather.")] = 0.0,
    shear: Annotated[float, typer.Option(help="The wind profile's exponent; 0 is uniform wind.")] = 0.2,
    air_density: Annotated[float, typer.Option(help="In kg/m³.")] = 1.225,
    flexible: Annotated[bool, typer.Option("--flexible", help="Let the blades bend and twist; no shear.")] = False,
    json: Json = False,
) -> None:
    """Compute the steady aerodynamic loads of the rotor."""
    from .commands.blade import rotor

    show(rotor(blade, wind, rpm, pitch, shear, air_density, flexible), json, printing.rotor)


@app.command()
def cycles(
    file: Annotated[Path, typer.Argument(help="A result of OpenFAST, HAWC2, Bladed or BHawC, or a table.")],
    channel: Annotated[str | None, typer.Option(help="Its name or number. Without one, they are listed.")] = None,
    sheet: Annotated[str | None, typer.Option(help="Of a workbook; by default, the first with numbers.")] = None,
    slope: Annotated[float, typer.Option(help="Of the S-N curve.")] = 10.0,
    skip: Annotated[float, typer.Option(help="Seconds to leave out at the start.")] = 0.0,
    residue: Annotated[Residue, typer.Option(help="Count what is left open as half or full cycles.")] = Residue.HALF,
    threshold: Annotated[float, typer.Option(help="Drop smaller ranges, in the file's unit.")] = 0.0,
    reference: Annotated[float | None, typer.Option(help="Equivalent cycles, in place of one a second.")] = None,
    ultimate: Annotated[
        float | None,
        typer.Option(help="The load that breaks it, in the file's unit: corrects for the means, by Goodman."),
    ] = None,
    mean: Annotated[float | None, typer.Option(help="The mean to which --ultimate corrects; 0 by default.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Write the plots to this .html file.")] = None,
    csv: Annotated[Path | None, typer.Option(help="Write every cycle to this file.")] = None,
    json: Json = False,
) -> None:
    """Count the cycles of a recorded channel by rainflow, and give its equivalent load."""
    from .commands.cycles import Counting, cycles

    how = Counting(slope, skip, residue == Residue.FULL, threshold, reference, ultimate, mean)
    show(cycles(file, channel, how, plot, csv, sheet), json, printing.cycles)


@app.command()
def example(
    name: Annotated[str | None, typer.Argument(help="Without a name, the examples are listed.")] = None,
    out: Folder = Path(),
    json: Json = False,
) -> None:
    """List the examples, or copy one."""
    from .commands.example import copy_example, examples

    if name is None:
        show({"examples": examples()}, json, printing.examples)
    else:
        show({"files": list(map(str, copy_example(name, out)))}, json, printing.files)


@app.command()
def schema(out: Folder = Path(), json: Json = False) -> None:
    """Write the JSON schemas of study, blade and batch files, for editors, and a page of all their keys."""
    from .commands.schema import write_schemas

    show({"files": list(map(str, write_schemas(out)))}, json, printing.files)


@app.command()
def doctor(
    mend: Annotated[bool, typer.Option(help="Build the solver if it is missing or broken.")] = True, json: Json = False
) -> None:
    """Check the installation, mend what can be mended, and say how to mend the rest."""
    from .verification.doctor import doctor

    show(result := doctor(mend), json, printing.doctor)
    raise typer.Exit(0 if result["ok"] else SolverError.exit_status)


@app.command()
def verify(
    cases: Annotated[list[str] | None, typer.Argument(help="The cases to run; all of them if none is named.")] = None,
    data: Annotated[Path | None, typer.Option(help="A folder of public reference data; see --list-data.")] = None,
    listed: Annotated[bool, typer.Option("--list", help="List the cases and run none.")] = False,
    list_data: Annotated[
        bool, typer.Option("--list-data", help="List the reference data's files, sources and checksums, and run none.")
    ] = False,
    json: Json = False,
) -> None:
    """Hold results against measurements, closed forms and other programs.

    Known misses are shown and counted. Exits with 1 on a new miss, a known miss that is gone, a data file with another
    checksum, or if every case was skipped.
    """
    from .verification import report, suite

    if listed:
        show({"cases": suite.descriptions()}, json, printing.cases)
        return
    if list_data:
        show(suite.data_listing(data), json, report.print_data)
        return
    with progress_bar() as progress:
        result = suite.verify(cases or [], data, progress)
    show(result, json, report.print_result)
    raise typer.Exit(0 if result["ok"] else 1)


def main() -> None:
    end_on_sigterm()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a terminal that lacks a letter of some name
    try:
        app(prog_name="bladelife")
    except BladeLifeError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        print("error: out of memory. Use fewer elements or a shorter file, or a larger machine.", file=sys.stderr)
        sys.exit(SolverError.exit_status)
