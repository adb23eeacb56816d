"""What Qt needs from a Linux system. Its packages for Windows and macOS bring everything."""

import ctypes
import os
import shutil
import sys
from pathlib import Path

from environment import call

# A library, and the Debian or Ubuntu package that has it.
OFF_SCREEN = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
ON_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
FONT = "fonts-dejavu-core"


def provide(on_screen: bool) -> None:
    """Install what is missing where we may, and otherwise say what to install."""
    if sys.platform != "linux":
        return
    libraries = OFF_SCREEN | ON_X11 if on_screen and not os.environ.get("WAYLAND_DISPLAY") else OFF_SCREEN
    missing = [package for library, package in libraries.items() if not _loads(library)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing.append(FONT)
    if not missing:
        return
    if os.geteuid() == 0 and shutil.which("apt-get"):
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        call("apt-get", "update", "-qq")
        call("apt-get", "install", "-qq", "--no-install-recommends", *missing)
    else:
        # Not fatal: a system may keep libraries and fonts where we do not look.
        print(
            f"Qt needs system packages. On Debian or Ubuntu: sudo apt-get install {' '.join(missing)}", file=sys.stderr
        )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
