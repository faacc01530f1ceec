"""Gives the tests of every folder the fixtures of system/rig.py, and a kernel with CAN."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent / "system"))

pytest_plugins = ["rig", "kernel_guest"]
