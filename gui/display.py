"""Why the window cannot open. Qt itself would abort the process with a hint that says little."""

import os
import re
import sys
from collections.abc import Mapping

COMMANDS_WORK = "The commands need no display: see 'depotwise --help'."
LIBRARIES = (
    "On Debian or Ubuntu:\n"
    "  sudo apt install libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0\n"
    "On Fedora:\n"
    "  sudo dnf install mesa-libEGL mesa-libGL glib2 fontconfig dbus-libs libxkbcommon-x11 xcb-util-cursor "
    "xcb-util-wm xcb-util-keysyms"
)
NO_DISPLAY = "Start Depotwise from a desktop session or over 'ssh -X'; on a server, install xvfb and use 'xvfb-run'."


def missing_display(environment: Mapping[str, str] = os.environ, platform: str = sys.platform) -> str | None:
    if platform in ("win32", "darwin") or any(map(environment.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        return None
    return f"Depotwise cannot open its window: there is no display.\n{NO_DISPLAY}\n{COMMANDS_WORK}"


def cannot_start(reason: str, platform: str = sys.platform) -> str:
    """The message for Qt's failure to load or to reach the screen; `reason` is what Qt said."""
    if display := re.search(r"could not connect to display *(\S*)", reason):
        cause, advice = f"the display '{display[1]}' does not answer", NO_DISPLAY
    else:
        library = re.search(r"lib[\w+.-]+\.so[.\d]*(?=: cannot open)", reason)
        cause = f"the system library {library[0]} is missing" if library else f"Qt did not load.\n{reason.strip()}\n"
        advice = {
            "win32": "Install the Microsoft Visual C++ Redistributable, then install Depotwise again.",
            "darwin": "Update macOS, then install Depotwise again.",
        }.get(platform, LIBRARIES)
    return f"Depotwise cannot open its window: {cause.rstrip().rstrip('.')}.\n{advice}\n{COMMANDS_WORK}"
