"""The list of what is wrong with the input. A click on a line jumps to its cell."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from gui import theme
from gui.input.findings import Finding, findings_of
from gui.state.document import Verdict
from gui.text import counted, isolated, printable
from gui.widgets.banner import ICONS
from gui.widgets.labels import ElidedLabel, IconLabel

LINES_SHOWN = 4


class FindingsList(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._findings: tuple[Finding, ...] = ()
        self._icon, self.summary = IconLabel("check-circle-outline"), ElidedLabel(role="heading")
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAccessibleName("Errors and warnings")
        self.list.setVisible(False)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setIconSize(QSize(16, 16))
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        top = QHBoxLayout()
        top.addWidget(self._icon)
        top.addWidget(self.summary, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.list)

    def show_verdict(self, verdict: Verdict) -> None:
        findings = findings_of(verdict)
        self._icon.show_icon(*(ICONS[findings[0].severity] if findings else ("check-circle-outline", "good")))
        self.summary.setText(_summary(verdict))
        if findings == self._findings:
            return
        self._findings = findings
        self.list.clear()
        icons = {severity: theme.icon(*icon) for severity, icon in ICONS.items()}
        for finding in findings:
            text = f"{isolated(finding.place)}:  {finding.text}" if finding.place else finding.text
            self.list.addItem(QListWidgetItem(icons[finding.severity], "\u200e" + printable(text)))
        self.list.setVisible(bool(findings))
        lines = min(len(findings) + 1, LINES_SHOWN)
        self.list.setFixedHeight(lines * (self.fontMetrics().height() + 10) + 6)

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._findings[self.list.row(item)])


def _summary(verdict: Verdict) -> str:
    warnings = f", and {counted(len(verdict.warnings), 'warning')}" if verdict.warnings else ""
    if verdict.errors:
        return f"{counted(len(verdict.errors), 'error')} to mend before solving{warnings}. Click one to go to its cell."
    if verdict.proofs:
        return f"No design can keep all the rules, for {counted(len(verdict.proofs), 'reason')}{warnings}."
    return f"Ready to solve, with {counted(len(verdict.warnings), 'warning')}." if warnings else "Ready to solve."
