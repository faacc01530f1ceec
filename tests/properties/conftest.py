"""Gives these tests the fixtures of the system tests."""

import importlib
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "system"))


def pytest_configure(config):
    importlib.import_module("rig").install(config)
