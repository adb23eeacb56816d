"""Edits of the input that are made on the map. Each is one step on the undo stack."""

from collections.abc import Iterable
from itertools import count

from engine.files.book import Book
from engine.files.schema import SITE_SHEETS
from engine.files.text import Cell, cell_text, id_key, is_blank
from engine.model.errors import InputError
from engine.model.problem import Status
from gui.state.document import Document

_OWN_TO_A_SITE = ("ID", "Name", "Status", "Depot", "X", "Y", "Latitude", "Longitude")


def set_status(document: Document, site_id: str, status: Status) -> None:
    book, sheet, row = _find(document, site_id)
    word = status.name.lower()
    document.edit(f"Set {site_id} to {word}", book.with_cell(sheet, row, "Status", word))


def pin_customer(document: Document, customer_id: str, depot_id: str | None) -> None:
    book, sheet, row = _find(document, customer_id)
    text = f"Pin {customer_id} to {depot_id}" if depot_id else f"Unpin {customer_id}"
    document.edit(text, book.with_cell(sheet, row, "Depot", depot_id))


def move_site(document: Document, site_id: str, x: float, y: float) -> None:
    """Where the workbook has latitudes, x is the longitude."""
    book, sheet, row = _find(document, site_id)
    for header, value in _position(book, x, y).items():
        book = book.with_cell(sheet, row, header, value)
    document.edit(f"Move {site_id}", book)


def add_site(document: Document, sheet: str, x: float, y: float) -> str:
    """Add a site with the figures of the nearest of its kind, so that it is not free and boundless. Returns its ID."""
    assert document.book is not None
    book = document.book
    position = _position(book, x, y)
    site_id = free_id(sheet[0], (cell for name in SITE_SHEETS for cell in book.table(name).values("ID")))
    table = book.table(sheet)
    model = min(table.records(), key=lambda record: _distance(record, position), default={})
    figures = {
        header: cell for header, cell in model.items() if table.sheet.column(header) and header not in _OWN_TO_A_SITE
    }
    document.edit(f"Add {site_id}", book.with_rows(sheet, [{"ID": site_id, **figures, **position}]))
    return site_id


def free_id(prefix: str, taken: Iterable[Cell]) -> str:
    keys = {id_key(cell_text(cell)) for cell in taken}
    return next(f"{prefix}{number}" for number in count(1) if id_key(f"{prefix}{number}") not in keys)


def _find(document: Document, site_id: str) -> tuple[Book, str, int]:
    assert document.book is not None
    key = id_key(site_id)
    for sheet in SITE_SHEETS:
        for row, cell in enumerate(document.book.table(sheet).values("ID")):
            if id_key(cell_text(cell)) == key:
                return document.book, sheet, row
    raise InputError(f"'{site_id}' is no longer in the input.")


def _position(book: Book, x: float, y: float) -> dict[str, float]:
    def filled(header: str) -> bool:
        return any(not is_blank(cell) for sheet in SITE_SHEETS for cell in book.table(sheet).values(header))

    if filled("Latitude"):
        return {"Latitude": round(float(y), 5), "Longitude": round((float(x) + 180) % 360 - 180, 5)}
    if filled("X"):
        return {"X": float(f"{x:.7g}"), "Y": float(f"{y:.7g}")}
    raise InputError("This workbook has distances but no coordinates, so a site cannot be placed on the map.")


def _distance(record: dict[str, Cell], position: dict[str, float]) -> float:
    from engine.files.cells import CellError, parse_number

    try:
        return sum((parse_number(record.get(header)) - value) ** 2 for header, value in position.items())
    except CellError:
        return float("inf")
