"""What the window remembers between starts, and where."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

from gui import theme

MOST_RECENT = 8


def home() -> Path:
    """The folder of the settings, the log and the recovery files."""
    return Path(os.environ.get("DEPOTWISE_HOME") or platformdirs.user_data_dir("depotwise", appauthor=False))


def settings() -> QSettings:
    """Qt merges the changes of several running copies, and does without the file if it cannot be written."""
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent") or []
    return [Path(str(text)) for text in (stored if isinstance(stored, list) else [stored])]


def set_recent(path: Path, listed: bool = True) -> None:
    paths = [path] * listed + [other for other in recent_files() if other != path]
    settings().setValue("recent", [str(each) for each in paths[:MOST_RECENT]])


def theme_mode() -> str:
    return str(settings().value("theme", "system"))


def set_theme(mode: str) -> None:
    settings().setValue("theme", mode)
    theme.apply(mode)
