"""The rules that the design on show breaks, each with the limit to relax."""

from PySide6.QtWidgets import QTextBrowser

from gui import theme
from gui.results.refresher import Refresher
from gui.state.desk import Desk
from gui.text import escaped

MOST_RULES = 200


class RulesView(QTextBrowser):
    def __init__(self, desk: Desk) -> None:
        super().__init__(frameShape=QTextBrowser.Shape.NoFrame, openLinks=False)
        self._selection = desk.selection
        Refresher(self, self._refresh, desk.selection.changed)

    def _refresh(self) -> None:
        plan, colours = self._selection.plan, theme.colours()
        broken = plan.design.broken if plan else ()
        parts = [
            f'<p><span style="color:{colours.error}">{escaped(each.message)}</span>'
            + (f"<br>{escaped(each.relax)}</p>" if each.relax else "</p>")
            for each in broken[:MOST_RULES]
        ]
        self.setHtml("".join(parts) + f"<p>And {len(broken) - MOST_RULES:,} more.</p>" * (len(broken) > MOST_RULES))
