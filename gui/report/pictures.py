"""Any plot as a PNG or SVG file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from engine.model.errors import InputError
from gui.dialogs import tell
from gui.file_dialogs import ask_save_path

if TYPE_CHECKING:
    from gui.plots.plot import Plot

SHARPNESS = 2  # pixels of a PNG to one on the screen


def save_picture(plot: Plot, path: Path) -> None:
    """SVG if the name ends so, else PNG. Raises InputError where the file cannot be written."""
    from engine.files.output.safe_save import save_bytes

    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    box = plot.viewport().rect()
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        drawing.setOutputDevice(buffer)
        drawing.setResolution(plot.logicalDpiX())
        drawing.setSize(box.size())
        drawing.setViewBox(box)
        drawing.setTitle(plot.name)
        drawing.setDescription("Drawn by Depotwise")
        with QPainter(drawing) as painter:
            plot.paint_picture(painter)
    else:
        image = QImage(box.size() * SHARPNESS, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(SHARPNESS)
        with QPainter(image) as painter:
            plot.paint_picture(painter)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    save_bytes(path, bytes(buffer.data().data()))


def ask_to_save_picture(plot: Plot) -> None:
    if path := ask_save_path(plot, "Save picture", f"{plot.name}.png", "PNG picture (*.png);;SVG drawing (*.svg)"):
        try:
            save_picture(plot, path)
        except InputError as error:
            tell(plot, "Cannot save the picture", str(error))
