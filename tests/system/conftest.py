"""Gives the system tests the fixtures of rig.py."""

import rig


def pytest_configure(config):
    rig.install(config)
