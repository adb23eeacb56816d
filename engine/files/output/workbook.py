"""Saving a Book. Where it came from an xlsx file, that file is kept, with only the edited cells changed."""

import io
import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from engine.files import table as raw
from engine.files.book import Book
from engine.files.grids import read_grids
from engine.files.output.input_sheets import in_schema_order, input_sheet
from engine.files.output.patching import is_edited, patch_sheet
from engine.files.output.safe_save import WORKBOOK_SUFFIXES, PathLike, Saved, free_name, replacing, save_bytes
from engine.files.output.tables import Table
from engine.files.output.xlsx.spreadsheet import CannotKeepError, Spreadsheet
from engine.files.reader import load_book
from engine.files.text import cell_text


@dataclass
class Draft:
    """A Book as a spreadsheet that may still get more sheets."""

    book: Book
    spreadsheet: Spreadsheet
    losses: list[str] = field(default_factory=list)  # what it lacks of the file that the Book came from

    def save(self, path: PathLike) -> Saved:
        """Never over the Book's own file if something of that would be lost."""
        asked = target = Path(path)
        notes = list(self.losses)
        if asked.suffix.lower() not in WORKBOOK_SUFFIXES:
            stem = asked.name if asked.is_dir() else asked.stem
            target = free_name(asked.with_name(f"{stem}.xlsx"))
            notes.append(f"Depotwise writes .xlsx files, so this is saved as {target.name}.")
        elif self.losses and is_source_of(self.book, asked):
            target = free_name(asked)
            notes.append(f"So {asked.name} is left as it was, and this is saved as {target.name}.")
        macros = target.suffix.lower() == ".xlsm"
        if self.spreadsheet.has_macros and not macros:
            notes.append(f"{target.name} has no macros: only an .xlsm file can hold them.")
        with replacing(target) as file:
            self.spreadsheet.write(file, macros)
        return Saved(target, tuple(notes))


def write_tables(tables: Sequence[Table], path: PathLike) -> None:
    """A new workbook with a sheet per table."""
    spreadsheet = Spreadsheet()
    spreadsheet.put(tables)
    save_bytes(path, _bytes_of(spreadsheet))


def write_book(book: Book, path: PathLike, notes: Sequence[Table] = ()) -> Saved:
    """`notes` are further sheets, such as a story."""
    draft = draft_of(book)
    draft.spreadsheet.put(notes)
    return draft.save(path)


def is_source_of(book: Book, path: Path) -> bool:
    try:
        return book.path is not None and os.path.samefile(book.path, path)  # noqa: PTH121
    except OSError:
        return False


def draft_of(book: Book) -> Draft:
    """The most faithful of: the file patched; the file with edited sheets written afresh; a new file."""
    if not book.content or book.path is None:
        return Draft(book, _fresh(book))
    if f".{book.format}" not in WORKBOOK_SUFFIXES:
        return _values_only(book, f"it is an .{book.format} file")
    try:
        return Draft(book, _changed(book, patch_sheet))
    except (CannotKeepError, UnicodeError, KeyError, IndexError, ValueError) as error:  # files come in all shapes
        why = str(error) if isinstance(error, CannotKeepError) else "it is stored in a way that Depotwise cannot edit"
    try:
        titles = ", ".join(table.title for table in book.tables.values() if table.title and is_edited(table))
        spreadsheet = _changed(book, lambda into, table: _rewrite(book, into, table))
        return Draft(book, spreadsheet, [f"The formulas and formats on {titles} could not be kept: {why}."])
    except (CannotKeepError, UnicodeError, KeyError, IndexError, ValueError):
        return _values_only(book, why)


def _fresh(book: Book) -> Spreadsheet:
    spreadsheet = Spreadsheet()
    tables = in_schema_order(book) or [book.table("Customers")]
    spreadsheet.put([input_sheet(book, table) for table in tables])
    return spreadsheet


def _values_only(book: Book, why: str) -> Draft:
    assert book.path is not None
    spreadsheet = _fresh(book)
    grids = read_grids(book.path, book.extra_sheets.__contains__, content=book.content)
    for title, grid in grids.items():
        first, *rows = grid.rows or [[]]
        headers = [*map(cell_text, first), *[""] * (max(map(len, grid.rows), default=0) - len(first))]
        spreadsheet.put([Table(title, headers, rows, as_typed=True)])
    loss = f"The values of {book.path.name} are kept, but not its formulas, formats and charts: {why}."
    return Draft(book, spreadsheet, [loss])


def _changed(book: Book, apply_edits: Callable[[Spreadsheet, raw.Table], None]) -> Spreadsheet:
    spreadsheet = Spreadsheet(book.content)
    edited = [table for table in book.tables.values() if table.title and is_edited(table)]
    for table in edited:
        apply_edits(spreadsheet, table)
    new = [table for table in in_schema_order(book) if not table.title]
    for title in book.removed_sheets:
        _drop_sheet(spreadsheet, title)
    spreadsheet.put([input_sheet(book, table) for table in new])
    if edited:
        spreadsheet.recalculate_on_opening()
    if edited and apply_edits is patch_sheet:
        _check_reads_back(book, spreadsheet, edited)
    return spreadsheet


def _rewrite(book: Book, spreadsheet: Spreadsheet, table: raw.Table) -> None:
    spreadsheet.put([input_sheet(book, table, table.title)], replacing=[table.title])


def _drop_sheet(spreadsheet: Spreadsheet, title: str) -> None:
    """A sheet that formulas refer to is emptied instead, since they would break with it."""
    if title not in spreadsheet.names:
        return
    mention = re.compile(re.escape(title.replace("'", "''").encode()) + rb"(?:'|&apos;)?!")
    own_part, parts = spreadsheet.part_of(title), spreadsheet.package.parts
    others = (data for name, data in parts.items() if name != own_part and not name.endswith("workbook.xml"))
    if any(map(mention.search, others)):
        spreadsheet.put([Table(title, (), ())], replacing=[title])
    else:
        spreadsheet.remove(title)


def _check_reads_back(book: Book, spreadsheet: Spreadsheet, edited: Sequence[raw.Table]) -> None:
    """Merged cells and the like can swallow an edit, which must not pass in silence."""
    assert book.path is not None
    again = load_book(book.path, content=_bytes_of(spreadsheet))
    for table in edited:
        if table.name in again and _contents(again[table.name]) != _contents(table):
            raise CannotKeepError(f"the layout of {table.title} leaves no clean place for the edits")


def _contents(table: raw.Table) -> Counter[frozenset[tuple[str, str]]]:
    rows = (zip(table.labels, map(cell_text, row), strict=True) for row in table.rows)
    return Counter(filled for row in rows if (filled := frozenset(pair for pair in row if pair[1])))


def _bytes_of(spreadsheet: Spreadsheet) -> bytes:
    file = io.BytesIO()
    spreadsheet.write(file, spreadsheet.has_macros)
    return file.getvalue()
