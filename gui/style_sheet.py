"""The Qt style sheet. A widget picks a variant by its `role` property: see `with_role`."""

from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import TypeVar

from PySide6.QtWidgets import QWidget

Widget = TypeVar("Widget", bound=QWidget)

_SHEET = Template("""
QToolTip { background: $surface; color: $text; border: 1px solid $border; padding: 5px; }
QLabel[role="hero"] { font-size: ${hero}pt; font-weight: 700; }
QLabel[role="title"] { font-size: ${title}pt; font-weight: 600; }
QLabel[role="heading"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="good"] { color: $good; }
QLabel[role="warning"] { color: $warning; }
QLabel[role="error"] { color: $error; }
QFrame[role="card"] { background: $surface; border: 1px solid $border; border-radius: 8px; }
QWidget[role="rail"] { background: $surface; border-right: 1px solid $border; }
QFrame[role="bar"] { background: $surface; border: none; border-bottom: 1px solid $border; }
QFrame[role="info-banner"] { background: $accent_soft; border-radius: 6px; }
QFrame[role="warning-banner"] { background: $warning_soft; border-radius: 6px; }
QFrame[role="error-banner"] { background: $error_soft; border-radius: 6px; }

QPushButton { background: $surface; border: 1px solid $border; border-radius: 6px; padding: 5px 12px; }
QToolButton { background: transparent; border: 1px solid transparent; border-radius: 6px; padding: 4px; }
QToolButton[popupMode="1"], QToolButton[popupMode="2"] { padding-right: 16px; }
QPushButton:hover, QToolButton:hover { background: $raised; }
QPushButton:pressed, QPushButton:checked, QToolButton:pressed, QToolButton:checked { background: $accent_soft; }
QPushButton:focus, QToolButton:focus { border-color: $accent; }
QPushButton[role="primary"], QPushButton:default {
    background: $accent_fill; border-color: $accent_fill; color: $on_accent; }
QPushButton[role="primary"], QLabel#qt_msgbox_label { font-weight: 600; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus, QPushButton:default:hover {
    border-color: $text; }
QPushButton:disabled, QPushButton[role="primary"]:disabled {
    background: $window; border-color: $grid; color: $faint; }
QPushButton[role="tile"] { border-radius: 8px; padding: 0; text-align: left; }
QPushButton[role="tile"]:hover { background: $surface; border-color: $accent; }
QPushButton::menu-indicator, QToolButton::menu-indicator {
    image: url("$icons/down.svg"); width: 12px; height: 12px; subcontrol-position: right center; right: 3px; }
QToolButton[role="page"] { padding: 7px 2px 5px 2px; color: $muted; }
QToolButton[role="page"]:checked { color: $accent; }

QLineEdit, QAbstractSpinBox, QComboBox {
    background: $surface; border: 1px solid $border; border-radius: 6px; padding: 4px 6px;
    selection-background-color: $accent_fill; selection-color: $on_accent; }
QAbstractSpinBox { padding: 3px 0 3px 6px; }
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus { border-color: $accent; }
QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled { background: $window; border-color: $grid; }
QAbstractItemView QLineEdit, QAbstractItemView QComboBox { border-radius: 0; padding: 0 3px; }
QComboBox { combobox-popup: 0; }
QComboBox::drop-down { border: none; width: 20px; }
QComboBox::down-arrow { image: url("$icons/down.svg"); width: 12px; height: 12px; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QAbstractSpinBox::up-arrow { image: url("$icons/up.svg"); width: 10px; height: 10px; }
QAbstractSpinBox::down-arrow { image: url("$icons/down.svg"); width: 10px; height: 10px; }
QCheckBox::indicator, QAbstractItemView::indicator, QRadioButton::indicator {
    width: 14px; height: 14px; border: 1px solid $faint; border-radius: 4px; background: $surface; }
QRadioButton::indicator { border-radius: 8px; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QRadioButton::indicator:checked {
    background: $accent_fill; border-color: $accent_fill; image: url("$icons/tick.svg"); }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { background: $raised; border-color: $border; }
QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled { background: $faint; }
QSlider::groove:horizontal { height: 4px; background: $border; border-radius: 2px; }
QSlider::sub-page:horizontal { background: $accent_fill; border-radius: 2px; }
QSlider::handle:horizontal { width: 14px; margin: -5px 0; background: $accent; border-radius: 7px; }
QSlider::handle:horizontal:disabled, QSlider::sub-page:horizontal:disabled { background: $faint; }
QProgressBar { background: $raised; border: none; border-radius: 3px; text-align: center; }
QProgressBar::chunk { background: $accent_fill; border-radius: 3px; }

QAbstractItemView {
    background: $surface; border: 1px solid $border; gridline-color: $grid; outline: none;
    selection-background-color: $accent_soft; selection-color: $text; }
QListView::item { padding: 4px; }
QListView::item:selected { background: $accent_soft; color: $text; }
QHeaderView { background: $window; border: none; }
QHeaderView::section, QTableCornerButton::section {
    background: $window; color: $muted; border: none; padding: 4px 6px;
    border-right: 1px solid $grid; border-bottom: 1px solid $border; }
QHeaderView::section:vertical { border-bottom-color: $grid; padding: 0 6px; }
QHeaderView::down-arrow { image: url("$icons/down.svg"); width: 10px; subcontrol-position: right center; }
QHeaderView::up-arrow { image: url("$icons/up.svg"); width: 10px; subcontrol-position: right center; }
QScrollArea { border: none; }
QAbstractScrollArea::corner { background: transparent; border: none; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $border; border-radius: 4px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $faint; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QSplitter::handle { background: transparent; }
QSplitter::handle:hover { background: $accent_soft; }

QTabWidget::pane { border: none; border-top: 1px solid $border; top: -1px; }
QTabBar { qproperty-drawBase: 0; }
QTabBar::tab { background: transparent; color: $muted; padding: 6px 11px; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $accent; border-bottom-color: $accent; }
QTabBar::tab:disabled { color: $faint; }
QTabBar QToolButton { background: $window; }
QGroupBox { border: none; margin-top: 22px; font-weight: 600; }
QGroupBox::title { subcontrol-origin: margin; top: 4px; }
QToolBar { border: none; spacing: 2px; }
QMenuBar { background: $surface; }
QMenuBar::item { padding: 4px 10px; background: transparent; }
QMenuBar::item:selected, QMenu::item:selected { background: $accent_soft; color: $text; border-radius: 4px; }
QMenu { background: $surface; border: 1px solid $border; padding: 4px; }
QMenu::item { padding: 5px 20px 5px 10px; }
QMenu::icon { left: 5px; }
QMenu::item:disabled { color: $faint; }
QMenu::separator { height: 1px; background: $grid; margin: 4px 6px; }
QStatusBar { background: $surface; border-top: 1px solid $border; }
QStatusBar::item { border: none; }
""")


def style_sheet(colours: Mapping[str, str], points: float) -> str:
    icons = Path(str(files("resources") / "icons")).as_posix()
    return _SHEET.substitute(colours, icons=icons, title=round(1.35 * points), hero=round(2.4 * points))


def with_role(widget: Widget, role: str) -> Widget:
    """Labels: hero, title, heading, muted, good, warning, error. Frames: card, bar. Buttons: primary."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
    return widget
