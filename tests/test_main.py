import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import gui.app
from engine.version import VERSION
from main import main

ROOT = Path(__file__).parents[1]


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """What each window was asked to open."""
    opened = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(gui.app, "run", lambda path: opened.append(path) or 0)
    return opened


def test_no_argument_or_one_file_opens_the_window(windows):
    Path("sheets").mkdir()
    Path("sheets/Depots.CSV").touch()
    for arguments in ([], ["plan.xlsx"], ["sheets"], ["sample:regional"]):
        assert main(arguments) == 0
    assert windows[:3] == [None, Path("plan.xlsx"), Path("sheets")]
    assert windows[3].name == "regional.xlsx"
    assert windows[3].is_file()


@pytest.mark.parametrize("arguments", [["slove"], ["slove", "plan.xlsx"], ["--time=1.5"], ["solve"], ["x" * 300]])
def test_a_mistyped_command_gets_the_usage_and_no_window(windows, capfd, arguments):
    Path("solve").mkdir()
    assert main(arguments) == 2
    assert "Usage: depotwise" in capfd.readouterr().err
    assert not windows


def test_version_and_help_need_no_window(windows, capfd):
    assert main(["--version"]) == main(["--help"]) == 0
    assert re.match(rf"depotwise {VERSION}\s+Usage", capfd.readouterr().out)
    assert not windows


def test_the_lock_has_plain_pins_that_meet_every_requirement():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    pins = {}
    for line in (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines():
        name, version = re.fullmatch(r"([\w-]+)==([\w.]+)(?: ; [^/]+)?", line).groups()
        pins.setdefault(name, []).append(version)
    for text in project["project"]["dependencies"] + project["dependency-groups"]["dev"]:
        wanted = Requirement(text)
        assert all(version in wanted.specifier for version in pins[canonicalize_name(wanted.name)])
