"""The few changes that CalculiX's source needs, and the header through which our C code sees its calls."""

import re
from pathlib import Path

from ..errors import SolverError

WRAPPED = ("readinput", "linstatic", "results")
MOST_CONSTANTS = 160


def patch(source: Path) -> None:
    """Edit an unpacked source folder in place. A missing anchor stops the build."""
    _make_room_for_constants(source)
    _call_knot_hook(source / "gen3dnor.f")
    _index_orientations(source / "shellsections.f")
    _skip_spare_constraints(next(source.glob("ccx_*[0-9].c")))
    (source / "ccx_calls.h").write_text(_calls_header((source / "CalculiX.h").read_text("latin-1")))


def _make_room_for_constants(source: Path) -> None:
    """CalculiX copies a material's constants into arrays of 21, and our card is longer."""
    declaration = re.compile(r"^( .*elconloc)\(21\)", re.MULTILINE)
    edited = set()
    for path in source.glob("*.f"):
        text, count = declaration.subn(rf"\1\n     &({MOST_CONSTANTS})", path.read_text("latin-1"))
        if count:
            path.write_text(text, "latin-1")
            edited.add(path.name)
    if not {"resultsmech.f", "e_c3d.f"} <= edited:
        raise _missing("the array of material constants")


def _call_knot_hook(path: Path) -> None:
    """Hand the element normals at each shell node to umat/solver/knots.c, before they are grouped."""
    anchor = re.compile(r"^(?= +do\n!\n! +determining a fixed normal)", re.MULTILINE)
    text, count = anchor.subn("            call bladelife_knot(nel,xno,thl1)\n", path.read_text("latin-1"), count=1)
    if not count:
        raise _missing("the grouping of shell normals")
    path.write_text(text, "latin-1")


def _index_orientations(path: Path) -> None:
    """Start each search for an orientation's name where umat/solver/orientations.c has found it."""
    search = re.compile(r"^ +do i=1,norien$", re.MULTILINE)
    indexed = "      do i=bladelife_orientation(orname,norien,orientation),norien"
    text, searches = search.subn(indexed, path.read_text("latin-1"))
    text, declarations = re.subn(r"(?<=implicit none\n)", "      integer bladelife_orientation\n", text, count=1)
    if not searches or not declarations:
        raise _missing("the search for a shell's orientation")
    path.write_text(text, "latin-1")


def _skip_spare_constraints(path: Path) -> None:
    """CalculiX keeps a copy of the shells' constraints for later steps, and a session has none."""
    copying = re.compile(r"if\(mpcfreeref==-1\)(?=\{\s+if\(istep>1\)\{SFREE\(nodempcref\))")
    text, count = copying.subn('if(mpcfreeref==-1&&!getenv("BLADELIFE_SESSION"))', path.read_text("latin-1"))
    if not count:
        raise _missing("the spare copy of the constraints")
    path.write_text(text, "latin-1")


def _calls_header(declarations: str) -> str:
    lines = []
    for name in WRAPPED:
        if not (found := re.search(rf"void {name}\(([^)]*)\);", declarations)):
            raise _missing(f"the declaration of {name}")
        parameters = [" ".join(part.split()).replace("ITG", "int") for part in found[1].split(",")]
        lines += [
            f"#define {name}_PARAMETERS {', '.join(parameters)}",
            f"#define {name}_ARGUMENTS {', '.join(part.split('*')[-1] for part in parameters)}",
            f"typedef struct {{ {'; '.join(parameters)}; }} {name}_call;",
        ]
    return "\n".join(lines) + "\n"


def _missing(what: str) -> SolverError:
    return SolverError(f"cannot find {what} in the CalculiX source, so the solver cannot be built from it")
