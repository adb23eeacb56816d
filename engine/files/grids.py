"""Any spreadsheet file, or folder of CSV files, as raw grids, or else a plain reason why not."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from engine.files.formats import delimited
from engine.files.formats.excel import read_excel
from engine.files.formats.grid import Budget, Grid
from engine.model.errors import InputError

__all__ = ["Grid", "read_grids"]


class Sheets(NamedTuple):
    format: str
    grids: dict[str, Grid | None]  # every sheet by title, in order; None if it was not wanted


def read_grids(path: str | PathLike[str], wanted: Callable[[str], bool] = lambda title: True) -> dict[str, Grid]:
    return {title: grid for title, grid in read_sheets(Path(path), wanted).grids.items() if grid is not None}


def read_sheets(path: Path, wanted: Callable[[str], bool]) -> Sheets:
    with explaining_failure(path):
        if path.is_dir():
            return Sheets("csv", _read_csv_files(_csv_files_in(path), wanted))
        if path.suffix.lower() in delimited.SUFFIXES:
            return Sheets("csv", _read_csv_files([path], wanted))
        return Sheets(path.suffix.lower()[1:], read_excel(path, wanted))


@contextmanager
def explaining_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except PermissionError:
        raise InputError(f"{path} cannot be opened: another program has locked it, or you may not read it.") from None
    except OSError as fault:
        raise InputError(f"{path} cannot be read: {fault.strerror or fault}.") from None


def _csv_files_in(folder: Path) -> list[Path]:
    files = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in delimited.SUFFIXES and path.is_file()]
    files = [path for path in files if not path.name.startswith((".", "~$"))]
    if not files:
        raise InputError(f"The folder {folder} holds no CSV files: expected one per sheet, such as Customers.csv.")
    return files


def _read_csv_files(files: list[Path], wanted: Callable[[str], bool]) -> dict[str, Grid | None]:
    budget = Budget()
    stems = [path.stem for path in files]
    titles = [path.stem if stems.count(path.stem) == 1 else path.name for path in files]
    return {
        title: delimited.read_csv(path, budget) if wanted(title) else None
        for title, path in zip(titles, files, strict=True)
    }
