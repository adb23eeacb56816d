"""The features of the model, each as a random addition to a draft workbook. See `tests/problems.py`."""

from tests.features import routing, upstream
from tests.features.draft import FEATURES, Draft

__all__ = ["FEATURES", "Draft", "routing", "upstream"]
