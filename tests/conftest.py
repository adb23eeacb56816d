import os
from pathlib import Path

import pytest

from tests.benchmarks.instances import FOLDER

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def benchmarks():
    if not FOLDER.is_dir():
        pytest.skip("the public benchmark files are not here; set DEPOTWISE_BENCHMARKS")
    return FOLDER
