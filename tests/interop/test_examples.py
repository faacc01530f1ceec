"""The examples pass as their first lines say, can fail, and are what docs/ci.md shows."""

import re
import sys

import pytest
from program import canemu
from rig import ROOT, builtin_only

EXAMPLES = ROOT / "examples"
PYTEST = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider"]


def run(bus, *arguments, folder, **options):
    return canemu("run", "--bus", bus, *arguments, cwd=EXAMPLES / folder, **options)


def test_the_pytest_example(bus):
    assert "3 passed" in run(bus, "twk-nbn65", "--", *PYTEST, folder="pytest").stdout


def test_the_shell_example(bus):
    assert run(bus, "twk-nva65", "--", "./test-emergency", folder="shell").stdout.count("ok:") == 5


@builtin_only
def test_the_shell_example_fails_with_a_sensor_that_reports_otherwise(bus):
    result = run(bus, "siko-ims360-2d@1", "--", "./test-emergency", folder="shell", status=1)
    assert "FAILED: it reports its failure" in result.stderr


@pytest.mark.parametrize(
    "name", ["pytest/conftest.py", "pytest/test_interlock.py", "shell/test-emergency"]
)
def test_the_page_shows_the_example_as_it_is(name):
    blocks = re.findall(r"^```\w+\n(.*?)^```", (ROOT / "docs/ci.md").read_text(), re.M | re.S)
    assert (EXAMPLES / name).read_text() in blocks
