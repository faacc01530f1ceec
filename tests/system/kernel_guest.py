"""A pytest plugin that finds a kernel with CAN for the tests marked `kernel`.

They run in this process where vcan0 is up. Otherwise they all run in one boot of User-Mode Linux,
and each one's reports are replayed here as if it had run in its turn.
`kernel(admin=True)` marks a test that creates or changes links, and so also needs CAP_NET_ADMIN.
`kernel(guest=True)` marks one that needs a module which only the guest is known to have.
"""

import functools
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import pytest

WITH_VCAN = Path(__file__).resolve().parents[2] / "scripts" / "with-vcan"
NO_GUEST_STATUS = 77
CAP_NET_ADMIN = 12
IFF_UP = 1

# Set in the guest: the folder through which the two sessions talk.
EXCHANGE_VARIABLE = "CANEMU_TEST_EXCHANGE"


@functools.cache
def vcan0_is_up():
    flags = Path("/sys/class/net/vcan0/flags")
    return flags.exists() and bool(int(flags.read_text(), 16) & IFF_UP)


@functools.cache
def may_change_links():
    status = Path("/proc/self/status").read_text()
    return bool(int(status.split("CapEff:")[1].split()[0], 16) >> CAP_NET_ADMIN & 1)


def needs_guest(item):
    marks = list(item.iter_markers("kernel"))
    needs = {need for mark in marks for need, wanted in mark.kwargs.items() if wanted}
    if "guest" in needs or ("admin" in needs and not may_change_links()):
        return True
    return bool(marks) and not vcan0_is_up()


class Guest:
    """Runs the tests that the host has listed, and writes down their reports."""

    def __init__(self, config, exchange):
        self.config = config
        self.exchange = exchange

    def pytest_collection_modifyitems(self, items):
        wanted = set(json.loads((self.exchange / "tests.json").read_text()))
        items[:] = [item for item in items if item.nodeid in wanted]

    def pytest_runtest_logreport(self, report):
        data = self.config.hook.pytest_report_to_serializable(config=self.config, report=report)
        with open(self.exchange / "reports.jsonl", "a") as reports:
            print(json.dumps(data), file=reports)


class Host:
    """Boots the guest when the first test needs it."""

    def __init__(self, config):
        self.config = config
        self.boot = None
        self.reports = defaultdict(list)

    def run_guest(self, items):
        with tempfile.TemporaryDirectory(dir="/tmp") as folder:
            tests, reports = Path(folder, "tests.json"), Path(folder, "reports.jsonl")
            tests.write_text(json.dumps([item.nodeid for item in items]))
            reports.touch()
            self.boot = subprocess.run(
                [WITH_VCAN, "--guest", sys.executable, "-m", "pytest", "-q", "--tb=short"]
                + ["-p", "no:cacheprovider", f"--rootdir={self.config.rootpath}"]
                + sorted({item.path for item in items}),
                env={**os.environ, EXCHANGE_VARIABLE: folder, "PYTEST_ADDOPTS": ""},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            for line in reports.read_text().splitlines():
                self.keep_report(json.loads(line))

    def keep_report(self, data):
        if isinstance(data["longrepr"], list):  # the reason for a skip, which must be a tuple
            data["longrepr"] = tuple(data["longrepr"])
        report = self.config.hook.pytest_report_from_serializable(config=self.config, data=data)
        self.reports[report.nodeid].append(report)

    def report_absence(self, item):
        if self.boot.returncode == NO_GUEST_STATUS and os.environ.get("CI") != "true":
            reason = f"no kernel vcan0: {self.boot.stdout.splitlines()[-1]}"
            outcome, details = "skipped", (str(item.path), item.location[1] + 1, reason)
        else:
            outcome, details = "failed", f"did not finish on a kernel vcan0:\n{self.boot.stdout}"
        return pytest.TestReport(item.nodeid, item.location, {}, outcome, details, "call")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item, nextitem):
        if not needs_guest(item):
            return None
        if not self.boot:
            self.run_guest([other for other in item.session.items if needs_guest(other)])
        reports = self.reports[item.nodeid]
        if not any(report.when == "teardown" for report in reports):
            reports = [self.report_absence(item)]

        item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
        for report in reports:
            item.ihook.pytest_runtest_logreport(report=report)
        item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
        # The previous test left the fixtures that it shares with this one set up.
        item.session._setupstate.teardown_exact(nextitem)
        return True


def pytest_configure(config):
    exchange = os.environ.pop(EXCHANGE_VARIABLE, None)
    config.pluginmanager.register(Guest(config, Path(exchange)) if exchange else Host(config))
