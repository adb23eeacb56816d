"""Writing tables, or a Book, as a workbook."""

from collections.abc import Sequence

from engine.files.book import Book
from engine.files.output.draft import draft_of
from engine.files.output.safe_save import PathLike, Saved, replacing
from engine.files.output.tables import Table
from engine.files.output.xlsx.spreadsheet import Spreadsheet


def write_tables(tables: Sequence[Table], path: PathLike) -> None:
    """A new workbook with a sheet per table."""
    spreadsheet = Spreadsheet()
    spreadsheet.put(tables)
    with replacing(path) as file:
        spreadsheet.write(file)


def write_book(book: Book, path: PathLike, notes: Sequence[Table] = ()) -> Saved:
    """`notes` are further sheets, such as a story."""
    draft = draft_of(book)
    draft.spreadsheet.put(notes)
    return draft.save(path)
