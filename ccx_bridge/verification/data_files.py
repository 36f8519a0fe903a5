"""The manifest of the outside files that cases read: data_files.sha256 has their checksums, and data_files.yaml their
sources."""

import hashlib
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

from ..files.yaml_file import read_yaml

CHECKSUMS = Path(__file__).with_name("data_files.sha256")
SOURCES = Path(__file__).with_name("data_files.yaml")


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def checksums() -> dict[str, str]:
    """By each file's path in the data folder. The list has the format of sha256sum."""
    rows = [line.split(maxsplit=1) for line in CHECKSUMS.read_text(encoding="utf-8").splitlines()]
    return {name: checksum for checksum, name in rows}


def checksums_under(name: str) -> dict[str, str]:
    """Of one file, or of all below a folder."""
    return {file: checksum for file, checksum in checksums().items() if PurePosixPath(file).is_relative_to(name)}


def _state(path: Path, checksum: str) -> str:
    if not path.is_file():
        return "missing"
    return "matches" if sha256(path) == checksum else "differs"


def listing(folder: Path) -> list[dict[str, Any]]:
    """Each file with its source, and whether `folder` has it. `derived` is None for a plain copy of its source."""
    rows = []
    for origin in read_yaml(SOURCES)["origins"]:
        for name, there in origin["files"].items():
            for file, checksum in checksums_under(name).items():
                below_folder = file.removeprefix(name)
                rows.append(
                    {
                        "file": file,
                        "state": _state(folder / file, checksum),
                        "sha256": checksum,
                        "source": origin["source"] + there + below_folder,
                        "derived": origin.get("derived"),
                        "credit": origin["credit"],
                        "licence": origin["licence"],
                    }
                )
    return rows
