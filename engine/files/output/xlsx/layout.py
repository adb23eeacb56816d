"""How wide each column of a table is, and how its numbers show."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import cast

from engine.files.output.tables import Table

NARROWEST, WIDEST = 9, 70  # characters
_FILTER_BUTTON = 4
_SAMPLE = 2000  # rows that decide a column's look


@dataclass(frozen=True)
class ColumnLook:
    width: float
    number_format: str
    numeric: bool
    wrapped: bool


def column_looks(table: Table) -> list[ColumnLook]:
    sample = table.rows[:: max(1, len(table.rows) * max(1, len(table.headers) // 20) // _SAMPLE)]
    short_notes = [note for note in table.notes if not isinstance(note, str)]
    looks = []
    for column, header in enumerate(table.headers):
        values = [row[column] for row in sample if column < len(row) and row[column] not in (None, "")]
        numbers = [float(value) for value in values if _is_number(value) and math.isfinite(cast(float, value))]  # type: ignore[arg-type]
        texts = [value for value in values if isinstance(value, str)]
        decimals = _decimals(numbers)
        suited = "General" if table.as_typed or not numbers else "#,##0" + ("." + "0" * decimals if decimals else "")
        widths = [text_width(text) + 2 for text in texts]
        widths += [text_width(str(note[column])) + 2 for note in short_notes if column < len(note) - 1]
        if numbers:
            widths.append(len(f"{-max(map(abs, numbers)):,.{6 if table.as_typed and decimals else decimals}f}") + 1)
        needed = max([NARROWEST, text_width(header) + _FILTER_BUTTON, *widths])
        number_format = table.formats.get(header, suited)
        looks.append(ColumnLook(min(needed, WIDEST), number_format, len(values) > 2 * len(texts), needed > WIDEST))
    return looks


def text_width(text: str) -> float:
    if text.isascii():
        return 1.1 * len(text)
    return 1.1 * sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _decimals(numbers: Sequence[float]) -> int:
    """None for whole numbers, else two, or what small numbers need to show three digits."""
    if all(number.is_integer() for number in numbers):
        return 0
    return min(8, max(2, 2 - math.floor(math.log10(max(map(abs, numbers))))))
