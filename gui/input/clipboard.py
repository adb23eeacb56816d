"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, quotes around line breaks."""

import csv
import io
from collections.abc import Iterable


def block_from(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:  # a quote that is simply part of a name
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]


def text_from(block: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(block)
    return text.getvalue()
