"""What `bladelife verify` prints."""

from collections import Counter
from typing import Any

from ..terminal import print_table
from .known_misses import Status

LABELS = {
    Status.PASSED: "ok",
    Status.STATED: "stated",
    Status.KNOWN_MISS: "known miss",
    Status.NEW_MISS: "FAILS",
    Status.MISS_GONE: "MISS GONE",
}
ADVICE = {
    Status.KNOWN_MISS: "",
    Status.NEW_MISS: "This miss is known, but its figure has left the recorded range. ",
    Status.MISS_GONE: "This no longer misses: take it out of known_misses.py. ",
}


def as_table(result: dict[str, Any]) -> tuple[list[str], list[list[Any]]]:
    rows = []
    for check in result["checks"]:
        value = "no number" if check["value"] is None else check["value"]
        error = "" if check["error"] is None else f"{100 * check['error']:+.2f} %"
        rows.append([LABELS[check["status"]], check["case"], check["name"], value, check["reference"], error])
    rows += [["skipped", case, reason, "", "", ""] for case, reason in result["skipped"].items()]
    return ["", "Case", "Check", "Value", "Reference", "Error"], rows


def _reasons(result: dict[str, Any]) -> list[str]:
    """Each reason once for its case."""
    lines = []
    for check in result["checks"]:
        if check["known_miss"] and check["status"] in ADVICE:
            status = check["status"]
            place = check["case"] if status == Status.KNOWN_MISS else f"{check['case']}, {check['name']}"
            lines.append(f"{LABELS[status]} in {place}: {ADVICE[status]}{check['known_miss']}")
    return list(dict.fromkeys(lines))


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def last_line(result: dict[str, Any]) -> str:
    counts = result["counts"]
    parts = [
        f"{counts[Status.PASSED]} passed",
        _counted(counts[Status.KNOWN_MISS], "known miss", "known misses"),
        _counted(counts[Status.NEW_MISS], "new miss", "new misses"),
        f"{counts[Status.STATED]} stated without a limit",
        _counted(len(result["skipped"]), "case skipped", "cases skipped"),
    ]
    if counts[Status.MISS_GONE]:
        parts.append(_counted(counts[Status.MISS_GONE], "known miss gone", "known misses gone"))
    if result["differing_files"]:
        parts.append(_counted(len(result["differing_files"]), "data file differs", "data files differ"))
    line = ", ".join(parts) + "."
    return line if result["checks"] else f"Nothing was checked: {line}"


def print_result(result: dict[str, Any]) -> None:
    print_table(*as_table(result))
    print()
    for line in _reasons(result):
        print(line)
    for file, sums in result["differing_files"].items():
        print(f"DIFFERS: {file} has the SHA-256 {sums['found']}, not {sums['expected']}.")
    if result["differing_files"]:
        print("Results from other data verify nothing. bladelife verify --list-data gives each file's source.")
    print(last_line(result))


def print_data(listing: dict[str, Any]) -> None:
    """In lines and not as a table, so that addresses and checksums stay whole."""
    for row in listing["files"]:
        print(f"{row['file']}: {row['state']}")
        print(f"  sha256   {row['sha256']}")
        print(f"  source   {row['source']}")
        if row["derived"]:
            print(f"  derived  {row['derived']}")
        print(f"  credit   {row['credit']} ({row['licence']})")
    states = Counter(row["state"] for row in listing["files"])
    found = f"{states['matches']} matching, {states['differs']} differing, {states['missing']} missing"
    print(f"Files in {listing['folder']}: {found}.")
