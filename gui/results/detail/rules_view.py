"""The rules that the design on show breaks, each with the limit to relax."""

from PySide6.QtWidgets import QTextBrowser

from gui import theme
from gui.results.refresher import Refresher
from gui.results.wording import remedies
from gui.state.desk import Desk
from gui.text import escaped

MOST_RULES = 200


class RulesView(QTextBrowser):
    def __init__(self, desk: Desk) -> None:
        super().__init__(openLinks=False)
        self._selection = desk.selection
        Refresher(self, self._refresh, desk.selection.changed)

    def _refresh(self) -> None:
        if plan := self._selection.plan:
            broken, ways = plan.design.violations, remedies(plan.design)
            rest = [f"And {len(broken) - MOST_RULES:,} more."] * (len(broken) > MOST_RULES)
            allow = _section("To allow this design", ways, theme.colours().text) if ways else ""
            self.setHtml(allow + _section("What it breaks", [*broken[:MOST_RULES], *rest], theme.colours().error))


def _section(title: str, lines: list[str], colour: str) -> str:
    return f"<h4>{title}</h4>" + "".join(
        f'<p style="color:{colour}; margin:4px 0">{escaped(line)}</p>' for line in lines
    )
