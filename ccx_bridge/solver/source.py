"""Fetching the source of CalculiX 2.20, and checking it."""

import hashlib
import os
import shutil
import subprocess
import tempfile
import urllib.request
from pathlib import Path

from ..errors import SolverError

CHECKSUMS = {
    "b9a6075e181a777bbcfadd3ad21a70749dfdbb439373df3b4895cd2f438343ab",  # Debian's calculix-ccx_2.20.orig.tar.bz2
    "63bf6ea09e7edcae93e0145b1bb0579ea7ae82e046f6075a27c8145b72761bcf",  # the author's ccx_2.20.src.tar.bz2
}
AUTHORS_ARCHIVE = "https://www.dhondt.de/ccx_2.20.src.tar.bz2"
SOURCE_VARIABLE = "BLADELIFE_CCX_SOURCE"


def is_genuine(archive: Path) -> bool:
    return archive.is_file() and hashlib.sha256(archive.read_bytes()).hexdigest() in CHECKSUMS


def source_archive(cache: Path) -> Path:
    """The archive that the user names; else the cached one; else Debian's; else the author's."""
    if named := os.environ.get(SOURCE_VARIABLE):
        if not is_genuine(Path(named)):
            cause = "its checksum is not that of CalculiX 2.20's source" if Path(named).is_file() else "no such file"
            raise SolverError(f"{SOURCE_VARIABLE}={named}: {cause}")
        return Path(named)
    kept = cache / "ccx-2.20.tar.bz2"
    if is_genuine(kept):
        return kept
    failures = []
    for name, fetch in (("Debian", _from_debian), ("the author's site", _from_author)):
        with tempfile.TemporaryDirectory(dir=cache) as folder:
            try:
                archive = fetch(Path(folder))
            except (OSError, subprocess.SubprocessError) as error:
                failures.append(f"  {name}: {error}")
                continue
            if is_genuine(archive):
                return archive.replace(kept)
            failures.append(f"  {name}: wrong checksum")
    advice = f"Download {AUTHORS_ARCHIVE} and set {SOURCE_VARIABLE} to its path."
    raise SolverError("\n".join(["could not fetch the source of CalculiX 2.20.", *failures, advice]))


def _from_debian(folder: Path) -> Path:
    """Uses the system's mirror with lists of our own, so it needs no root and changes nothing.

    The lists go unsigned because the archive's checksum is pinned.
    """
    for part in ("lists/partial", "parts", "cache"):
        (folder / part).mkdir(parents=True)
    (folder / "sources.list").write_text(f"deb-src [trusted=yes] {_debian_mirror()} bookworm main\n")
    settings = {
        "Etc::sourcelist": "sources.list",
        "Etc::sourceparts": "parts",
        "State::lists": "lists",
        "Cache": "cache",
    }
    apt = ["apt-get", "-qq", *(f"-oDir::{key}={folder / value}" for key, value in settings.items())]
    for command in (["update"], ["source", "--download-only", "calculix-ccx"]):
        done = subprocess.run([*apt, *command], cwd=folder, capture_output=True, text=True, timeout=900)
    archive = folder / "calculix-ccx_2.20.orig.tar.bz2"
    if not archive.exists():
        raise OSError(done.stderr.strip() or "its package is no longer version 2.20")
    return archive


def _debian_mirror() -> str:
    if not shutil.which("apt-get"):
        raise OSError("this system has no apt")
    command = ["apt-get", "indextargets", "--no-release-info", "--format", "$(RELEASE) $(COMPONENT) $(REPO_URI)"]
    for line in subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.splitlines():
        release, component, mirror = line.split(" ", 2)
        if release in ("bookworm", "trixie", "stable", "oldstable", "testing", "sid") and component == "main":
            return mirror
    raise OSError("apt's configuration names no Debian mirror")


def _from_author(folder: Path) -> Path:
    archive = folder / "archive"
    with urllib.request.urlopen(AUTHORS_ARCHIVE, timeout=60) as response:
        archive.write_bytes(response.read(50_000_000))
    return archive
