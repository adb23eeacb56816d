"""Finding the table on a sheet: below its titles, under headers of one or two rows, above its total and notes."""

import math
import re
from collections.abc import Callable, Sequence

from engine.files.cells import number_or_none
from engine.files.formats.grid import Grid
from engine.files.schema import SHEETS
from engine.files.table import Table
from engine.files.text import Cell, cell_text, is_blank, name_key
from engine.files.vocabulary import header_named, setting_named, split_unit, unit_of

SEARCHED_ROWS = 100  # for the header
_TOTAL = re.compile(r"(grand|sub)?(totals?|sum|summe|gesamt|totale|totaal|جمع(کل)?|مجموع|合计|总计):?")

Line = Sequence[Cell]


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(name_key(split_unit(cell)[0])))


def find_table(name: str, title: str, grid: Grid, is_site: Callable[[str], bool]) -> Table:
    places = grid.used_rows()
    if not places:
        return Table(name, (), (), (), (), title)
    top = places[:SEARCHED_ROWS]
    if SHEETS[name].matrix:
        header = _matrix_header(grid, top, is_site)
        labels = [cell_text(cell) for cell in grid.rows[header]]
    elif name == "Settings" and (bare := _settings_without_header(grid, top)):
        header, labels = bare
    else:
        header, labels = _two_row_header(name, grid, _header_row(name, grid, top))
    return cut_table(name, title, grid, header, labels, is_site)


def cut_table(
    name: str, title: str, grid: Grid, header: int, labels: list[str], is_site: Callable[[str], bool] = lambda _: False
) -> Table:
    """The table under a header row, without empty rows and columns, repeated headers, totals and footnotes."""
    repeated = grid.rows[header] if header >= 0 and not SHEETS[name].matrix else None
    places = [place for place in grid.used_rows() if place > header and grid.rows[place] != repeated]
    rows = grid.with_merges_filled(places)
    columns = [at for at, label in enumerate(labels) if label or any(not is_blank(row[at]) for row in rows)]
    for column in columns:
        labels[column] = labels[column] or (grid.merged_text(header, column) if column else "")
    if SHEETS[name].matrix and columns and is_total_label(labels[columns[-1]]) and not is_site(labels[columns[-1]]):
        columns.pop()
    whole = len(columns) == len(labels)
    cut = tuple(tuple(row) if whole else tuple(row[column] for column in columns) for row in rows)
    table = Table(name, tuple(labels[column] for column in columns), cut, tuple(places), tuple(columns), title, header)
    end = _end_of_data(table, is_site)
    return Table(name, table.labels, cut[:end], tuple(places[:end]), table.column_places, title, header)


def likeliest_header(grid: Grid, places: Sequence[int]) -> int:
    """Without known names to go by: the first row that is about as wide as any."""
    widths = [sum(not is_blank(cell) for cell in grid.rows[place]) for place in places]
    return next(place for place, width in zip(places, widths, strict=True) if width >= 0.6 * max(widths))


def _known(name: str, line: Line) -> set[str]:
    return {header for cell in line if isinstance(cell, str) and (header := header_named(name, cell_text(cell)))}


def _header_row(name: str, grid: Grid, places: list[int]) -> int:
    counts = [len(_known(name, grid.rows[place])) for place in places]
    return places[counts.index(max(counts))] if max(counts) > 1 else likeliest_header(grid, places)


def _matrix_header(grid: Grid, places: list[int], is_site: Callable[[str], bool]) -> int:
    fallback = likeliest_header(grid, places)
    for place in places:
        texts = [cell_text(cell) for cell in grid.rows[place][1:] if not is_blank(cell)]
        if place >= fallback or (texts and 2 * sum(map(is_site, texts)) >= len(texts)):
            return place
    return fallback


def _settings_without_header(grid: Grid, places: list[int]) -> tuple[int, list[str]] | None:
    if any(len(_known("Settings", grid.rows[place])) == 2 for place in places):
        return None
    for place in places:
        for column, cell in enumerate(grid.rows[place][:-1]):
            if isinstance(cell, str) and setting_named(cell):
                labels = [""] * len(grid.rows[place])
                labels[column : column + 2] = "Setting", "Value"
                above = [at for at in places if at < place and not is_blank(grid.rows[at][column + 1])]
                return min([place, *above]) - 1, labels
    return None


def _two_row_header(name: str, grid: Grid, header: int) -> tuple[int, list[str]]:
    """Join a group's name with the row under it: "Demand" over "Milk", "Capacity" over "kg", "Position" over "X"."""
    labels = [cell_text(cell) for cell in grid.rows[header]]
    if header + 1 < len(grid.rows) and _is_second_row(name, grid.rows[header], grid.rows[header + 1]):
        upper, lower, header = labels, [cell_text(cell) for cell in grid.rows[header + 1]], header + 1
        labels = list(upper)
    elif header and _known(name, grid.rows[header - 1]):
        upper, lower = [cell_text(cell) for cell in grid.rows[header - 1]], list(labels)
        if sum(map(bool, upper)) == 1 and upper[0] and lower[0]:  # a title
            return header, labels
    else:
        return header, labels
    group = ""
    for column, (over, under) in enumerate(zip(upper, lower, strict=True)):
        group = over or (group if under else "")
        spec = SHEETS[name].column(header_named(name, group) or "")
        if not under or header_named(name, under):
            labels[column] = under or over
        elif (
            spec
            and over
            and (unit := unit_of(f"_ {under}") or split_unit(under)[1])
            and not _is_shared(upper, lower, column)
        ):
            labels[column] = f"{over} ({unit})"
        elif spec and spec.per_product:
            labels[column] = f"{group}: {under}"
        elif header_named(name, f"{group} {under}"):
            labels[column] = f"{group} {under}"
        else:
            labels[column] = labels[column] or under
    return header, labels


def _is_shared(upper: list[str], lower: list[str], column: int) -> bool:
    return column + 1 < len(upper) and not upper[column + 1] and bool(lower[column + 1])


def _is_second_row(name: str, first: Line, second: Line) -> bool:
    """All words, none under a column that every row must fill, and none that is a value of its column."""
    if SHEETS[name].other or name == "Settings":
        return False
    found = False
    for over, under in zip(first, second, strict=True):
        if is_blank(under):
            continue
        spec = SHEETS[name].column(header_named(name, cell_text(over)) or "")
        if number_or_none(under) is not None or not isinstance(under, str) or (spec and not spec.kind.numeric):
            return False
        found = found or spec is not None or bool(header_named(name, under))
    return found


def _end_of_data(table: Table, is_site: Callable[[str], bool]) -> int:
    """Only the last rows can be totals or notes."""
    end = len(table.rows)
    if table.name == "Settings":
        return end
    start = end  # of a block of remarks, which a blank row or a total sets off from the data
    while start > max(1, end - SEARCHED_ROWS) and _is_remark(table.rows[start - 1]) and len(table.labels) > 1:
        start -= 1
    places = table.row_places
    for at in range(start, end):
        if places[at] != (places[at - 1] or 0) + 1 or _is_total(table, at - 1, is_site):
            end = at
            break
    for _ in range(3):
        if end > 1 and _is_total(table, end - 1, is_site):
            end -= 1
    return end


def _is_remark(row: Line) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    return len(filled) == 1 and isinstance(filled[0], str) and (filled[0].count(" ") >= 2 or ": " in filled[0])


def _is_total(table: Table, at: int, is_site: Callable[[str], bool]) -> bool:
    row = table.rows[at]
    key = table.index(table.sheet.columns[0].name)
    label = None if key is None else row[key]
    if is_total_label(label):  # but a customer may be called Total: it has a position of its own
        axes = [column for axis in ("X", "Y", "Latitude", "Longitude") if (column := table.index(axis)) is not None]
        return not is_site(cell_text(label)) and all(_sums_up(table, at, column, or_mean=True) for column in axes)
    if not is_blank(label):
        return False
    filled = [column for column, cell in enumerate(row) if not is_blank(cell)]
    labelled = any(map(is_total_label, row))
    return (labelled and key is not None) or (
        at > 1 and all(is_total_label(row[column]) or _sums_up(table, at, column) for column in filled)
    )


def _sums_up(table: Table, at: int, column: int, or_mean: bool = False) -> bool:
    if is_blank(table.rows[at][column]):
        return True
    value = number_or_none(table.rows[at][column])
    if value is None:
        return or_mean
    total = sum(number_or_none(row[column]) or 0.0 for row in table.rows[:at])
    return math.isclose(value, total, rel_tol=1e-3) or (or_mean and math.isclose(value, total / at, rel_tol=1e-9))
