import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def benchmarks():
    folder = Path(os.environ.get("DEPOTWISE_BENCHMARKS") or Path(__file__).parents[2] / "shared" / "benchmarks")
    if not folder.is_dir():
        pytest.skip("the public benchmark files are not here; set DEPOTWISE_BENCHMARKS")
    return folder
