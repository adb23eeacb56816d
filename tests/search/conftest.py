import pytest

from engine.search.auto import warm_up


@pytest.fixture(scope="session", autouse=True)
def compiled():
    warm_up()
