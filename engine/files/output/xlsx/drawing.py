"""Placing a table's charts and pictures on its sheet."""

from collections.abc import Callable, Sequence
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, SpreadsheetDrawing
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils.units import pixels_to_EMU
from openpyxl.xml.constants import CHART_TYPE, DRAWING_TYPE, SHEET_DRAWING_NS
from openpyxl.xml.functions import tostring

from engine.files.output.tables import Table
from engine.files.output.xlsx.charts import chart_markup
from engine.files.output.xlsx.layout import ColumnLook
from engine.files.output.xlsx.package import Package

CHART_SIZE = (620, 440)
_ROW_PIXELS, _CHARACTER_PIXELS, _GAP = 20, 7, 16
_ROWS_IN_VIEW, _PIXELS_IN_VIEW = 24, 700


def add_drawing(
    package: Package, sheet: str, table: Table, looks: Sequence[ColumnLook], reference_to: Callable[[Table], str]
) -> str:
    """Add the figures to the sheet's part, and return the ID of the link to them."""
    part, link = package.add(sheet, "drawing", "xl/drawings/drawing{}.xml", DRAWING_TYPE, b"")
    drawing: Any = SpreadsheetDrawing()
    sizes = [CHART_SIZE] * len(table.charts) + [(picture.width, picture.height) for picture in table.pictures]
    anchors = _anchors(table, looks, sizes)
    # openpyxl names a frame's link "rId" + its number, which is how the package numbers a new part's links too.
    for number, chart in enumerate(table.charts, 1):
        package.add(part, "chart", "xl/charts/chart{}.xml", CHART_TYPE, chart_markup(chart, table, reference_to))
        anchors[number - 1].graphicFrame = drawing._chart_frame(number)
    for number, picture in enumerate(table.pictures, len(table.charts) + 1):
        package.add(part, "image", "xl/media/image{}.png", "image/png", picture.png)
        anchors[number - 1].pic = drawing._picture_frame(number)
    drawing.oneCellAnchor = anchors
    tree = drawing.to_tree()
    tree.set("xmlns", SHEET_DRAWING_NS)
    package.parts[part] = tostring(tree)
    return link


def _anchors(table: Table, looks: Sequence[ColumnLook], sizes: Sequence[tuple[int, int]]) -> list[Any]:
    """Two abreast under a short, wide table; else one below the other beside it."""
    widths = [look.width * _CHARACTER_PIXELS + 5 for look in looks]
    row = len(table.rows) + len(table.notes) + 3
    beneath = row <= _ROWS_IN_VIEW and sum(widths) > _PIXELS_IN_VIEW
    row = row if beneath else 1
    anchors = []
    for number, (width, height) in enumerate(sizes):
        second = beneath and number % 2 == 1
        column = _column_after(sizes[number - 1][0] + _GAP, widths) if second else 0 if beneath else len(looks) + 1
        size = XDRPositiveSize2D(pixels_to_EMU(width), pixels_to_EMU(height))
        anchors.append(OneCellAnchor(AnchorMarker(col=column, row=row), size))
        if second or not beneath:
            row += height // _ROW_PIXELS + 2
    return anchors


def _column_after(pixels: float, widths: Sequence[float]) -> int:
    column = 0
    while pixels > 0:
        pixels -= widths[column] if column < len(widths) else 64
        column += 1
    return column
