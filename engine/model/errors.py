"""What goes wrong with input, in the planner's words."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Message:
    """An error or warning, with the place it is about where there is one."""

    message: str
    sheet: str | None = None
    cell: str | None = None

    def __str__(self) -> str:
        place = ", cell ".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """A file or request that cannot be used. It carries every message of one pass."""

    def __init__(self, messages: str | Iterable[Message]) -> None:
        self.messages = (Message(messages),) if isinstance(messages, str) else tuple(messages)
        super().__init__("\n".join(map(str, self.messages)))
