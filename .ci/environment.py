"""The checkout's own virtual environment, made with nothing but Python and pip."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "requirements.lock"
FOLDER = ROOT / ".venv"
PROGRAMS = FOLDER / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")


def call(*command: object) -> None:
    """Run a command in the checkout. Its failure ends the task with the same status."""
    if status := subprocess.call([str(part) for part in command], cwd=ROOT):
        sys.exit(status)


def succeeds(*command: object) -> bool:
    try:
        return subprocess.run([str(part) for part in command], capture_output=True).returncode == 0
    except OSError:
        return False


def install(*requirements: object) -> None:
    """Install at the locked versions, unless that was done since the lock or the project last changed."""
    if not succeeds(PYTHON, "-c", ""):  # absent, or its Python has gone
        venv.create(FOLDER, clear=True, symlinks=os.name != "nt")
    asked = LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + repr((ROOT, requirements)).encode()
    stamp = FOLDER / f"installed-{hashlib.sha256(asked).hexdigest()[:16]}"
    if not stamp.exists():
        print(f"Installing packages into {FOLDER}. This takes a minute, once.", file=sys.stderr, flush=True)
        call(*_pip(), "install", "--quiet", "--constraint", LOCK.name, *requirements)
        stamp.touch()


def _pip() -> list[object]:
    if succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    return [sys.executable, "-m", "pip", "--python", PYTHON]  # Debian's Python comes without ensurepip
