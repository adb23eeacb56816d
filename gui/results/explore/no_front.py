"""In place of the front while there is none: what to do, or why no design works."""

from gui.results.refresher import Refresher
from gui.results.wording import remedies
from gui.state.desk import Desk
from gui.text import counted, printable
from gui.widgets.empty_state import EmptyState

MOST_REASONS = 3


class NoFront(EmptyState):
    def __init__(self, desk: Desk) -> None:
        super().__init__("chart-scatter-plot")
        self._selection, self._runs = desk.selection, desk.workspace.runs
        self.solve = self.add_button("Solve", self._runs.solve)
        self.go_on = self.add_button("Search longer", self._runs.resume)
        Refresher(self, self._refresh, desk.selection.front_changed, desk.workspace.document.checked)

    def _refresh(self) -> None:
        run, front = self._selection.run, self._selection.front
        self.solve.setVisible(self._runs.can_solve and front.closest is None)
        self.go_on.setVisible(self._runs.can_solve and front.closest is not None)
        if run is None:
            self.say(
                "No designs yet",
                "Solve, and the trade-offs appear here as they are found. "
                "On the map you can already force depots open or closed, pin customers, and add or move sites.",
            )
        elif front.infeasible:
            self.say("No design can work", _reasons(list(front.infeasible)))
        elif front.closest:
            broken = front.closest.broken
            reasons = _reasons(list(front.closest.violations))
            if ways := remedies(front.closest):
                reasons += f"\n\nTo allow it:\n{_reasons(ways)}"
            title = "No feasible design yet" if run.running else "No feasible design was found"
            self.say(title, f"The closest is on the map. It breaks {counted(len(broken), 'rule')}:\n\n{reasons}")
        elif run.running:
            self.say("Searching…", "The first designs appear here as soon as they are found.")
        else:
            self.say("No design was found", "The search ended before its first design. Give it more time.")


def _reasons(reasons: list[str]) -> str:
    rest = [f"And {len(reasons) - MOST_REASONS} more."] * (len(reasons) > MOST_REASONS)
    return printable("\n".join([*reasons[:MOST_REASONS], *rest]))
