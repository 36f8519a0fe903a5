"""A life run's state on disk, so that a killed run goes on from its last block."""

import hashlib
import json
import zipfile
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..fatigue.failures import Failures
from ..files.writing import replacing
from ..fracture.flaws import Critical, Flaw
from .state import BondState, Life

FORMAT = 2
_SCALARS = ("next_block", "years", "solves", "collapse", "history", "load_updates", "loaded_at", "lag", "inspected")
_OF_BONDS = ("states", "miner", "failed_when")
_UNREADABLE = OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile


def fingerprint(*parts: object) -> str:
    """Of everything that a run's course depends on."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(np.ascontiguousarray(part).tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return digest.hexdigest()


def save(path: Path, life: Life, run: str, mesh: str) -> None:
    """`run` is the fingerprint of the run's inputs, and `mesh` that of the mesh which its refinement arrived at."""
    header = {"format": FORMAT, "run": run, "mesh": mesh, "first": life.failures.first}
    header |= {key: getattr(life, key) for key in _SCALARS}
    header["flaws"] = [asdict(flaw) for flaw in life.flaws]
    loaded = np.empty(0) if life.loaded_states is None else life.loaded_states
    arrays: dict[str, Any] = {"states": life.states, "failed_when": life.failures.when, "loaded": loaded}
    if life.bonds:
        header["bonds"] = {"planned": life.bonds.planned, "unfollowed": life.bonds.unfollowed}
        arrays |= {f"bond_{key}": getattr(life.bonds, key) for key in _OF_BONDS}
    with replacing(path) as draft, draft.open("wb") as file:
        np.savez(file, header=json.dumps(header), **arrays)


def status(path: Path, run: str) -> tuple[bool, str | None]:
    """Whether this run can go on from the file; and if there is a file that it cannot go on from, why."""
    if not path.exists():
        return False, None
    try:
        with np.load(path) as stored:
            header = json.loads(str(stored["header"]))
        reached = f"the unfinished run in this folder, which had reached year {header['years']:.4g},"
        if header["format"] < FORMAT:
            return False, f"{reached} was aged by BladeLife 0.1, on another mesh and by stresses that were not averaged"
        if header["format"] > FORMAT or header["run"] != run:
            return False, f"{reached} had other inputs or another version of BladeLife"
    except _UNREADABLE:
        return False, "the checkpoint of the unfinished run in this folder cannot be read"
    return True, None


def _flaw(stored: dict[str, Any]) -> Flaw:
    critical = stored["critical"] and Critical(*stored["critical"])
    return replace(Flaw(**stored), path=list(map(tuple, stored["path"])), critical=critical)


def load(path: Path, run: str, mesh: str) -> Life | None:
    """None unless the file is a whole checkpoint of this very run."""
    try:
        with np.load(path) as stored:
            header = json.loads(str(stored["header"]))
            if (header["format"], header["run"], header["mesh"]) != (FORMAT, run, mesh):
                return None
            failures = Failures(stored["failed_when"], header["first"] and tuple(header["first"]))
            loaded = stored["loaded"] if header["loaded_at"] else None
            life = Life(stored["states"], failures, loaded_states=loaded, **{key: header[key] for key in _SCALARS})
            life.flaws = [_flaw(own) for own in header["flaws"]]
            if bonds := header.get("bonds"):
                states, miner, failed_when = (stored[f"bond_{key}"] for key in _OF_BONDS)
                life.bonds = BondState(
                    states, miner, failed_when, list(map(tuple, bonds["planned"])), bonds["unfollowed"]
                )
            return life
    except _UNREADABLE:
        return None
