"""Everything that one window holds. Each page is given it."""

from dataclasses import replace
from pathlib import Path

from engine.model.objectives import applicable_objectives, default_objectives
from gui.state.document import Document, Verdict
from gui.state.jobs import Jobs, Post
from gui.state.runs import Run, Runs
from gui.state.shortlist import Entry, Shortlist
from gui.state.signal import Signal


class Workspace:
    def __init__(self, post: Post) -> None:
        self.jobs = Jobs(post)
        self.document = Document(self.jobs)
        self.undo = self.document.undo
        self.runs = Runs(self.document, self.jobs)
        self.shortlist = Shortlist(self.undo)
        self.path: Path | None = None  # the file that was opened or last saved
        self.opened: Signal[[]] = Signal()  # another workbook, or none: views forget what they held
        self.status: Signal[[str]] = Signal()  # a passing line for the status bar
        self.failure: Signal[[str, str]] = Signal()  # a title and a text that the planner must see
        self._default_objectives: tuple[str, ...] = ()
        self.saved_state: object = self.state
        self.document.checked.connect(self._fit_objectives)
        self.runs.refused.connect(lambda reason: self.failure.emit("Cannot solve", reason))

    @property
    def title(self) -> str:
        problem, book = self.document.last_problem, self.document.book
        path = self.path or (book.path if book else None)
        return (problem.settings.name if problem else "") or (path.stem if path else "New workbook")

    @property
    def state(self) -> object:
        """Equal for two moments between which nothing worth saving has changed."""
        return self.undo.last, tuple(run.front for run in self.runs.all if run.front.designs)

    @property
    def unsaved(self) -> bool:
        return self.state != self.saved_state

    def reset(
        self, verdict: Verdict, path: Path | None = None, runs: tuple[Run, ...] = (), shortlist: tuple[Entry, ...] = ()
    ) -> None:
        self.path = path
        self._default_objectives = ()
        self.runs.restore(())
        self.shortlist.restore(())
        self.document.reset(verdict)
        self.runs.restore(runs)
        self.shortlist.restore(shortlist)
        if runs:
            self.runs.configure(replace(self.runs.settings, objectives=runs[-1].front.objectives))
            self._fit_objectives()
        self.saved_state = self.state
        self.opened.emit()

    def _fit_objectives(self) -> None:
        """Keep the planner's choice as far as it applies, until the workbook's own choice changes."""
        problem = self.document.problem
        if problem is None:
            return
        default = default_objectives(problem)
        chosen = self.runs.settings.objectives if default == self._default_objectives else default
        self._default_objectives = default
        applicable = applicable_objectives(problem)
        objectives = tuple(name for name in chosen if name in applicable) or default
        self.runs.configure(replace(self.runs.settings, objectives=objectives))
