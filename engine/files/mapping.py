"""Turning a planner's own list, whose headers Depotwise does not know, into one of its tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike

from engine.files.book import Book
from engine.files.cells import number_or_none
from engine.files.grids import Grid, read_grids
from engine.files.layout import SEARCHED_ROWS, cut_table, likeliest_header
from engine.files.schema import SHEETS, SITE_SHEETS
from engine.files.sheets import remarks_on
from engine.files.table import HEADER, Row, Table
from engine.files.text import cell_text, column_letters, id_key, is_blank, plain
from engine.files.vocabulary import canonical_headers, is_own_sheet, one_slip_from, sheet_named, unit_of
from engine.model.errors import InputError

_SAMPLE = 200  # rows that a guess looks at
# Words of a header that point to a column, most telling first.
_CLUES = {
    "Latitude": "lat latitude breite breitengrad latitud latitudine عرض 纬度",
    "Longitude": "lon lng long longitude länge längengrad longitud longitudine طول 经度",
    "X": "x easting east",
    "Y": "y northing north",
    "Earliest": "earliest ready from opens opening start",
    "Latest": "latest due until to closes closing deadline end",
    "Service time": "service unloading unload dwell",
    "Demand": "demand quantity qty pallets units kg weight cases boxes parcels volume orders amount menge bedarf تقاضا",
    "Capacity": "capacity payload kapazität ظرفیت",
    "Fixed cost": "rent lease fixed",
    "ID": "id code no nr number ref account key کد",
    "Name": "name customer client store shop company outlet kunde town city نام",
    "Zone": "zone region area district",
}


@dataclass(frozen=True, eq=False)
class RawSheet:
    """A sheet's list as it stands. A list without a header row has labels like "Column A"."""

    title: str
    labels: tuple[str, ...]
    rows: tuple[Row, ...]
    header_place: int
    column_places: tuple[int, ...]
    grid: Grid


def raw_sheets(path: str | PathLike[str], content: bytes = b"") -> list[RawSheet]:
    """Every sheet that holds a list."""
    grids = read_grids(path, lambda title: not is_own_sheet(title), content)
    sheets = [raw_sheet(title, grid) for title, grid in grids.items() if grid.used_rows()]
    return [sheet for sheet in sheets if sheet.rows]


def raw_sheet(title: str, grid: Grid, header_place: int | None = None) -> RawSheet:
    """With the header in a given row, from 0, or else where it seems to be."""
    header = likeliest_header(grid, grid.used_rows()[:SEARCHED_ROWS]) if header_place is None else header_place
    if header_place is None and sum(number_or_none(cell) is not None for cell in grid.rows[header]) >= 2:
        header -= 1
        written = [""] * len(grid.rows[0])
    else:
        written = [cell_text(cell) for cell in grid.rows[header]]
    table = cut_table("Customers", title, grid, header, written)
    places = tuple(place or 0 for place in table.column_places)
    labels = [label or f"Column {column_letters(place)}" for label, place in zip(table.labels, places, strict=True)]
    return RawSheet(title, tuple(labels), table.rows, header, places, grid)


def needs_mapping(book: Book) -> bool:
    """Whether the file has no customers that can be read as they are."""
    headers = {header.partition(": ")[0] for header in book.table("Customers").headers}
    placed = headers & {"X", "Latitude"} or "Distances" in book or "Links" in book
    return not (book.table("Customers").rows and headers >= {"ID", "Demand"} and placed)


def targets(sheet: str) -> list[str]:
    return [column.name for column in SHEETS[sheet].columns]


def suggest_sheet(raw: RawSheet) -> str:
    if (name := sheet_named(raw.title)) and not SHEETS[name].matrix:
        return name
    depots, customers = (set(suggest_mapping(raw, sheet)) for sheet in ("Depots", "Customers"))
    return "Depots" if depots & {"Capacity", "Fixed cost"} and "Demand" not in customers else "Customers"


def suggest_mapping(raw: RawSheet, sheet: str = "Customers") -> list[str | None]:
    """Our header for each of the list's columns, or None: by known names, then by telling words, then by values."""
    schema = SHEETS[sheet]
    headers = canonical_headers(schema, raw.labels)
    mapping = [
        header if schema.column(header) and header not in headers[:at] else None for at, header in enumerate(headers)
    ]
    if "ID" in mapping and not _fits(raw, mapping.index("ID"), sheet, "ID"):
        mapping[mapping.index("ID")] = None
    words = [
        re.findall(r"[^\W\d_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label)).casefold()) for label in raw.labels
    ]
    for target in targets(sheet):
        for at, label in enumerate(raw.labels):
            if mapping[at] is None and target not in mapping and one_slip_from(label, [target]):
                mapping[at] = target
    for target, clues in _CLUES.items():
        if target in targets(sheet) and not any((header or "").partition(": ")[0] == target for header in mapping):
            candidates = (
                at for clue in clues.split() for at in range(len(words)) if clue in words[at] and not mapping[at]
            )
            if (chosen := next((at for at in candidates if _fits(raw, at, sheet, target)), None)) is not None:
                mapping[chosen] = target
    if sheet in SITE_SHEETS:
        _guess_from_values(raw, sheet, mapping)
    return mapping


def apply_mapping(book: Book, raw: RawSheet, sheet: str, mapping: Sequence[str | None]) -> Book:
    """The book with the list as one of its tables. Without an ID rows are numbered; without a Demand each has 1."""
    chosen = [header for header in mapping if header]
    if repeated := [header for header in chosen if chosen.count(header) > 1]:
        raise InputError(f"Two columns are mapped to {repeated[0]}: choose one.")
    written = [""] * len(raw.grid.rows[0])
    for place, label, header in zip(raw.column_places, raw.labels, mapping, strict=True):
        written[place] = _label(sheet, label, header)
    table = cut_table(sheet, raw.title, raw.grid, raw.header_place, written)
    table = _marking_new_headers(table, raw)
    others = {name: other for name, other in book.tables.items() if other.title != raw.title and name != sheet}
    if "ID" in targets(sheet) and "ID" not in chosen:
        taken = {id_key(cell_text(cell)) for other in others.values() for cell in other.values("ID")}
        table = table.with_column("ID", new_ids(sheet[0], len(table.rows), taken))
    if sheet == "Customers" and not any(header.partition(": ")[0] == "Demand" for header in chosen):
        table = table.with_column("Demand", [1] * len(table.rows))
    replaced = [title for title in [book.table(sheet).title] if title and title != raw.title]
    return replace(
        book,
        tables={**others, sheet: table},
        extra_sheets=(*(title for title in book.extra_sheets if title != raw.title), *replaced),
        errors=tuple(error for error in book.errors if error.sheet != raw.title),
        warnings=(*(note for note in book.warnings if note.sheet != raw.title), *remarks_on(table, raw.grid)),
    )


def new_ids(prefix: str, count: int, taken: set[str]) -> list[str]:
    """Numbered from 1, passing over those whose key is taken."""
    ids = (f"{prefix}{number}" for number in range(1, count + len(taken) + 1))
    return [text for text in ids if id_key(text) not in taken][:count]


def _label(sheet: str, label: str, header: str | None) -> str:
    """A mapped column keeps its unit, so that hours are still noticed; one left out must not be read after all."""
    known = canonical_headers(SHEETS[sheet], [label])[0]
    if header is None:
        is_read = SHEETS[sheet].column(known) or one_slip_from(label, targets(sheet))
        return f"Unused {label}" if is_read else label
    if header == known:
        return label
    return f"{header} ({unit_of(label)})" if unit_of(label) else header


def _marking_new_headers(table: Table, raw: RawSheet) -> Table:
    if raw.header_place < 0:  # the file has no row for them, so the table goes to a new sheet
        return Table.new(table.name, table.labels, table.rows)
    written = tuple(cell_text(raw.grid.rows[raw.header_place][place or 0]) for place in table.column_places)
    return replace(table, labels=written).with_cells({(HEADER, at): label for at, label in enumerate(table.labels)})


def _fits(raw: RawSheet, column: int, sheet: str, target: str) -> bool:
    spec = SHEETS[sheet][target]
    if target == "ID":
        keys = {id_key(cell_text(row[column])) for row in raw.rows}
        return len(keys - {""}) == len(raw.rows)
    cells = [row[column] for row in raw.rows[:_SAMPLE] if not is_blank(row[column])]
    numbers = [number for cell in cells if (number := number_or_none(cell)) is not None]
    if not spec.kind.numeric:
        return bool(cells)
    return sum(spec.low <= number <= spec.high for number in numbers) > 0.8 * len(cells)


def _guess_from_values(raw: RawSheet, sheet: str, mapping: list[str | None]) -> None:
    """Two neighbouring columns of fractions in range are a position; a first column without repeats is the ID."""

    def is_fractional(at: int) -> bool:
        numbers = [number_or_none(row[at]) or 0.0 for row in raw.rows[:_SAMPLE]]
        return mapping[at] is None and sum(not number.is_integer() for number in numbers) > len(numbers) / 2

    for at in range(len(mapping) - 1):
        if not {"X", "Latitude"} & set(mapping) and is_fractional(at) and is_fractional(at + 1):
            for first, second in (("Latitude", "Longitude"), ("Longitude", "Latitude"), ("X", "Y")):
                if _fits(raw, at, sheet, first) and _fits(raw, at + 1, sheet, second):
                    mapping[at : at + 2] = first, second
                    break
    if "ID" not in mapping and mapping[0] is None and _fits(raw, 0, sheet, "ID"):
        mapping[0] = "ID"
