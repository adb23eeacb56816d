"""From launching a command to its first design, with and without compiled kernels."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.instances import verdict
from tests.benchmarks.launch import seconds_of
from tests.benchmarks.tables import Table

LAUNCHES = 5
# Few iterations, so that the command ends once it has printed its first designs.
SOLVE = ("main.py", "solve", "sample:regional", "--iterations", "2000", "--json")
BARE = ("-c", "import numba; numba.njit(lambda: 1)()")


def run():
    with tempfile.TemporaryDirectory() as folder:
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        environment |= {"DEPOTWISE_CACHE": folder, "PYTHONPYCACHEPREFIX": folder}

        def launch(arguments):
            command, root = [sys.executable, *arguments], Path(__file__).parents[2]
            return seconds_of(
                lambda: subprocess.run(command, cwd=root, env=environment, check=True, capture_output=True)
            )

        cold = launch(SOLVE)
        warm, bare = (statistics.median(launch(arguments) for _ in range(LAUNCHES)) for arguments in (SOLVE, BARE))
    rows = [
        ["First ever, compiling the solver", f"{cold:.1f} s", f"≤ 45 s: {verdict(cold <= 45)}"],
        ["Later", f"{warm:.2f} s", f"≤ 2 s: {verdict(warm <= 2)}"],
        ["Peer: numba compiling a one-line function", f"{bare:.2f} s", ""],
    ]
    method = f"`depotwise {' '.join(SOLVE[1:])}` from launch to exit; later starts are the median of {LAUNCHES}."
    return [Table("Starting a search", method, ["Start", "Time", "Target"], rows)]
