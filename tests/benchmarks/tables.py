"""What a benchmark hands back."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    title: str
    method: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]

    def markdown(self):
        lines = [self.headers, ["---"] * len(self.headers), *self.rows]
        grid = "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
        return f"### {self.title}\n\n{self.method}\n\n{grid}\n"
