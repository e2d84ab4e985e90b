import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    """The folder of reference models and schemas, which is no part of the project."""
    folder = os.environ.get("IFC_CHECKER_REFERENCE")
    if not folder:
        pytest.skip("IFC_CHECKER_REFERENCE does not name the folder of reference material")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def terminal_width(monkeypatch):
    """The summary wraps to the terminal, which must not decide a test."""
    monkeypatch.setenv("COLUMNS", "120")
