"""Where a table lies among a file's rows: under titles and long headers, beside other tables, and in blocks."""

from dataclasses import dataclass
from itertools import groupby, zip_longest

from ..errors import InputError
from .cells import HEAD, SAMPLE, Cells
from .dates import is_stamp
from .figures import is_figure
from .headings import is_unit, split_cell

ABOVE_DATA = 4  # rows of names, units and the like


@dataclass(frozen=True)
class TableLayout:
    """`header` and `first` are the indices of the row of headings and of the first row that may hold data.
    `repeated` holds the rows that a file in blocks may give again: its titles, headings and units."""

    header: int
    first: int
    headings: list[str]
    units: list[str]
    repeated: list[list[str]]


def is_value(cell: str) -> bool:
    return is_figure(cell) or is_stamp(cell) or bool(split_cell(cell)[1])


def counts(row: list[str]) -> tuple[int, int]:
    """Of its values, and of its words."""
    values = sum(map(is_value, row))
    return values, sum(bool(cell.strip()) for cell in row) - values


def layout_of(cells: Cells, header: int | None = None) -> TableLayout:
    """`header` is the index of the row of headings, where it is known."""
    if not (filled := cells.filled[:HEAD]):
        raise InputError(f"{cells.origin}: the table is empty")
    rows = cells.rows
    station = next((k for k, index in enumerate(filled[:-3][:SAMPLE]) if rows[index][0].strip() == "TOA5"), None)
    is_toa5 = station is not None  # the station's row, and then names, units and processing
    if header is None:
        header = filled[station + 1] if station is not None else _found_header(rows, filled)
    if all(is_value(cell) for cell in rows[header] if cell.strip()):
        raise InputError(f"{cells.origin}, row {cells.numbers[header]}: the columns need headings, such as 'load [kN]'")
    below = [index for index in filled if index > header and not is_comment(rows[index], cells)][:2]
    if len(below) > 1 and _describes(rows[below[0]], rows[below[1]]) and not is_toa5:
        below.reverse()
        return TableLayout(header, below[0] + 1, rows[header], rows[below[0]], [rows[k] for k in (header, *below)])
    has_units = bool(below) and (is_toa5 or _is_unit_row(rows[below[0]]))
    under = below[: has_units + (is_toa5 and len(below) > 1 and not counts(rows[below[1]])[0])]
    top = header
    while top > max(header - ABOVE_DATA, 0) and "".join(rows[top - 1]).strip():
        top -= 1
    headings = rows[header]
    if top < header and (above := counts(rows[header - 1]))[0] == 0 and above[1] > 1:  # headings in two rows
        headings = [own.strip() or over for own, over in zip(headings, rows[header - 1] + [""] * len(headings))]  # noqa: B905
    repeated = [rows[index] for index in (header, *under, *range(top, header))]
    return TableLayout(header, max([header, *under]) + 1, headings, rows[under[0]] if has_units else [], repeated)


def _describes(row: list[str], following: list[str]) -> bool:
    """Words between the headings and their units."""
    return not counts(row)[0] and not _is_unit_row(row) and _is_unit_row(following)


def is_comment(row: list[str], cells: Cells) -> bool:
    return row[0].startswith(("#", "```") if cells.delimiter == " " else ("# ", "```"))


def _found_header(rows: list[list[str]], filled: list[int]) -> int:
    """The first table's, unless the longest run of data stands under headings of its own."""
    first = filled[_header([rows[index] for index in filled[:SAMPLE]])]
    tallies = {index: counts(rows[index]) for index in filled}

    def is_data(index: int) -> bool:
        values, words = tallies.get(index, (0, 0))
        return values > 0 and values >= words and not rows[index][0].rstrip().endswith(":")

    runs = [list(run) for holds_data, run in groupby(range(filled[-1] + 1), is_data) if holds_data]
    if len(run := max(runs, key=len, default=[])) < 3:
        return first
    above = [index for index in filled if index < run[0]][-ABOVE_DATA:]
    above = above[max((k + 1 for k, index in enumerate(above) if is_data(index)), default=0) :]
    window = above + run[:3]
    own = window[_header([rows[index] for index in window])]
    words, before = tallies[own][1], sum(tallies.get(own - 1, (0, 0)))
    stands_apart = before < words - 1 or not before or first >= SAMPLE // 2
    is_other = not _same_words(rows[own], rows[first])
    return own if own in above and words >= sum(tallies[run[0]]) - (words > 2) and stands_apart and is_other else first


def _header(rows: list[list[str]]) -> int:
    """The row with the most words, of those no wider than the data; of equals, the one above the most numbers."""
    figures, words = zip(*map(counts, rows), strict=True)
    widest = max((len(row) for row, count in zip(rows, figures, strict=True) if count), default=1)

    def merit(index: int) -> tuple[int, int, int]:
        below = index + 1 + any(map(_is_unit_row, rows[index + 1 : index + 2]))
        has_names_above = index and not figures[index - 1] and words[index - 1] >= min(words[index], 2)
        if has_names_above and _is_unit_row(rows[index]):
            return 0, 0, -index
        repeats = len(cells := [cell.strip() for cell in rows[index] if cell.strip()]) > len(set(cells))
        if repeats and has_names_above and words[index - 1] == words[index]:  # descriptions under the names
            return 0, 0, -index
        return min(words[index], widest), sum(figures[below : below + 1]), -index

    return max(range(len(rows)), key=merit)


def _is_unit_row(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if cell.strip() not in ("", "1")]
    units = [cell for cell in cells if is_unit(cell)]
    telling = set(cells) == {"-"} or bool(set(units) - {"-", "strain"})  # those two also stand in rows of data
    return telling and 2 * len(units) >= len(cells) and not any(map(is_value, cells))


def _same_words(row: list[str], other: list[str]) -> bool:
    """Their numbers and times may differ."""
    pairs = zip_longest(row, other, fillvalue="")
    return all(a.strip() == b.strip() or (is_value(a) and is_value(b)) for a, b in pairs)


@dataclass(frozen=True)
class Body:
    """The indices of the rows of data. `blocks` counts the headings that came again, and `rest` is the index of a row
    at which another table starts."""

    rows: list[int]
    blocks: int = 0
    rest: int | None = None


def body_of(cells: Cells, layout: TableLayout, first: int) -> Body:
    """From the index `first` on. A row with a plain number in the last column of the headings is data at a glance."""
    rows, blocks, last = [], 0, len(layout.headings) - 1
    for index in range(first, len(cells.rows)):
        row = cells.rows[index]
        at_a_glance = len(row) == last + 1 and row[last][-1:].isdigit() and row[0][-1:].isdigit() and last != 0
        if at_a_glance and row[0][0] != "#" and row[last].lstrip("-")[:1].isdigit():
            rows.append(index)
        elif not "".join(row).strip() or is_comment(row, cells):
            continue
        elif (values := counts(row))[1] > values[0] and any(_same_words(row, known) for known in layout.repeated):
            blocks += _same_words(row, layout.repeated[0])
        elif values[1] > max(values[0], 1) and rows and _starts_a_table(cells, index, rows[-1]):
            return Body(rows, blocks, index)
        else:
            rows.append(index)
    return Body(rows, blocks)


def _starts_a_table(cells: Cells, index: int, last_data: int) -> bool:
    """Headings after an empty row, with a row of units under them."""
    is_apart = any(not "".join(row).strip() for row in cells.rows[last_data:index])
    return is_apart and any(map(_is_unit_row, cells.rows[index : index + 2]))
