"""Gives the tests with other people's clients the fixtures of tests/system/rig.py."""

import importlib
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "system"))


def pytest_configure(config):
    importlib.import_module("rig").install(config)
