"""What a planner does with the mouse, for tests of the results page."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QTabWidget

LEFT, PLAIN, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier


def catch_up():
    """Views refresh on the next turn of the event loop, and plots lay out on the one after."""
    for _ in range(4):
        QApplication.processEvents()


def surface(widget):
    return widget.viewport() if hasattr(widget, "viewport") else widget


def click(widget, position=None, modifier=PLAIN):
    catch_up()
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(surface(widget), LEFT, modifier, position or widget.rect().center())
    catch_up()


def press(widget, key, modifier=PLAIN):
    QTest.keyClick(widget, key, modifier)
    catch_up()


def drag(widget, start, end):
    QTest.mousePress(surface(widget), LEFT, PLAIN, start)
    for point in (start + QPoint(12, 12), end):
        QTest.mouseMove(surface(widget), point)
        catch_up()
    QTest.mouseRelease(surface(widget), LEFT, PLAIN, end)
    catch_up()


def open_tab(tabs, name):
    catch_up()
    bar = tabs.tabBar() if isinstance(tabs, QTabWidget) else tabs
    index = next(at for at in range(bar.count()) if bar.tabText(at).startswith(name) and bar.isTabVisible(at))
    click(bar, bar.tabRect(index).center())


def pick_option(combo, text):
    combo.showPopup()
    index = next(at for at in range(combo.count()) if text in combo.itemText(at))
    combo.view().setCurrentIndex(combo.model().index(index, 0))
    press(combo.view(), Qt.Key.Key_Return)


def pick_from(menu, *path):
    for text in path:
        action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(text))
        assert action.isEnabled()
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)
        menu = action.menu()
    catch_up()


def from_button(button, *path):
    button.menu().popup(button.mapToGlobal(QPoint()))  # a click would not return until the menu closes
    pick_from(button.menu(), *path)


def right_click(widget, position, *path):
    target = surface(widget)
    QApplication.sendEvent(
        target, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, position, target.mapToGlobal(position))
    )
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    pick_from(menu, *path)


def cell(table, row, column=0):
    table.scrollTo(index := table.model().index(row, column))
    return table.visualRect(index).center()


def texts(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def point_of(plot, design):
    return plot.position_of(*(design.objectives[name] for name in plot.desk.axes[:2]))


def site_at(view, site):
    return view.position_of(*view.scene_shown.xy[view.scene_shown.node_of(site)])
