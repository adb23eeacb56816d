import json

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from engine.model.objectives import applicable_objectives
from engine.risk.scale import DEFAULT_SCALE
from tests.gui.driving import LEFT, choose, click, keys, press, small_book


def test_the_ranking_is_that_of_the_published_example(window, load, settle, cases):
    load("chen")
    keys("Ctrl+3")
    settle()
    page = window.pages.page("Risk")
    expected = sorted(each["risk"] for each in json.loads((cases / "chen.json").read_text())["alternatives"])
    assert [float(row[5]) for row in page.ranking.ranked.rows] == pytest.approx(expected, abs=5e-4)
    assert page.note.isVisible()
    assert "not probabilities" in page.note.label.text()


def test_rating_from_a_drop_down_changes_the_ranking(qtbot, window, workspace, load, settle):
    load(small_book())
    keys("Ctrl+3")
    page = window.pages.page("Risk")
    click(page.start_button)
    settle()
    assert "worst_risk" in applicable_objectives(workspace.document.problem)
    assert list(page.plot.curves) == list(DEFAULT_SCALE)

    view = page.editors["Risk ratings"].view
    cell = view.visualRect(view.sheet.index(0, view.sheet.table.index("Traffic")))
    QTest.mousePress(view.viewport(), LEFT, pos=QPoint(cell.right() - 8, cell.center().y()))
    box = view.findChild(QComboBox)
    qtbot.waitUntil(box.view().isVisible)
    choose(box, "Very high")
    settle()
    assert page.ranking.ranked.rows[-1][:4] == ("3", "▼ 2", "D1", "*")

    page.tabs.setCurrentIndex(2)
    press("Edit it", page)
    settle()
    assert dict(workspace.document.problem.risk.scale) == DEFAULT_SCALE
