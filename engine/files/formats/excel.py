"""Excel workbooks through calamine."""

from collections.abc import Callable
from pathlib import Path

from python_calamine import CalamineWorkbook

from engine.files.formats.grid import Grid, Merge


def read_excel(path: Path, wanted: Callable[[str], bool]) -> dict[str, Grid | None]:
    grids: dict[str, Grid | None] = {}
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
        for title in workbook.sheet_names:
            grids[title] = None
            if wanted(title):
                sheet = workbook.get_sheet_by_name(title)
                rows = [
                    [None if cell == "" else cell for cell in row] for row in sheet.to_python(skip_empty_area=False)
                ]
                grids[title] = Grid(rows, [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()])
    return grids
