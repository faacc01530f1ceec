"""Run as: canemu run twk-nbn65 -- pytest"""

import subprocess

import can
import pytest


@pytest.fixture
def sensor():
    """sensor("fault sensor") sends a control command. Each test gets a new, level sensor."""

    def ctl(command):
        return subprocess.check_output(["canemu", "ctl", command], text=True).strip()

    ctl("set pitch 0")
    ctl("wait pitch == 0")
    ctl("factory-reset")
    return ctl


@pytest.fixture
def bus(sensor):
    with can.Bus("vcan0", interface="socketcan") as bus:
        yield bus
