"""Unmodified can-utils drive a device, on both buses."""

import os
import re
import select
import time

import pytest
from rig import wait_until

READ_TYPE, TYPE = "601#4000100000000000", "581#4300100000000018"


@pytest.fixture
def daemon(start):
    return start("twk-nva65")


def output_when_asked(daemon, listener, pattern):
    """A program gives no sign that it listens, so the device is asked until the answer shows."""
    port = daemon.port()
    output = bytearray()

    def shows_answer():
        port.ask(READ_TYPE, TYPE)
        if select.select([listener.stdout], [], [], 0.05)[0]:
            output.extend(os.read(listener.stdout.fileno(), 1 << 16))
        return re.search(pattern, output.decode())

    wait_until(shows_answer, f"{listener.args[0]} to show the answer")
    return output.decode()


def test_cansend_is_answered_although_it_exits_at_once(daemon):
    port = daemon.port()
    for _ in range(10):
        daemon.run("cansend", "vcan0", READ_TYPE)
        assert port.expect("581#") == TYPE


def test_candump_logs_what_its_filter_lets_through_with_the_time(daemon):
    before = int(time.time())
    candump = daemon.spawn("candump", "-L", "-n1", "vcan0,581:7FF")
    stamp, interface, frame = output_when_asked(daemon, candump, "\n").split()
    assert (interface, frame) == ("vcan0", TYPE)
    assert before <= float(stamp.strip("()")) <= time.time()


def test_candump_hears_any_interface_and_other_clients(daemon):
    candump = daemon.spawn("candump", "-ta", "-d", "-x", "-r", "65536", "any")
    output_when_asked(daemon, candump, r"vcan0 +TX.* 601 +\[8\] +40 00 10.*\n.* 581 +\[8\] +43")


def test_cansniffer_shows_the_answer(daemon):
    keyboard, keys = os.pipe()
    with open(keyboard) as stdin, open(keys, "w"):
        cansniffer = daemon.spawn("cansniffer", "-l1", "vcan0", stdin=stdin)
        output_when_asked(daemon, cansniffer, r"581\W+43 00 10 00 00 00 00 18")


def test_cangen_sends_every_frame_in_order(daemon):
    port = daemon.port()
    daemon.run("cangen", "vcan0", "-g0", "-e", "-I1ABCDE", "-L1", "-Di", "-n200")
    assert [port.expect("001ABCDE#") for _ in range(200)] == [
        f"001ABCDE#{count:02X}" for count in range(200)
    ]


def test_canplayer_replays_a_log_from_another_interface(daemon):
    port = daemon.port()
    log = f"(1700000000.000000) can3 {READ_TYPE}\n(1700000000.020000) can3 701#R\n"
    daemon.run("canplayer", "vcan0=can3", input=log)
    assert port.expect("581#") == TYPE
    assert port.expect("701#7F") == "701#7F"


def test_an_injected_error_frame_becomes_the_devices_emergency(daemon):
    port = daemon.port()
    daemon.run("cansend", "vcan0", "20000004#0020000000000000")
    assert port.expect("081#").startswith("081#208111")
    assert "passive" in daemon.ctl("status")
    daemon.run("cansend", "vcan0", "20000004#0040000000000000")
    assert port.expect("081#").startswith("081#0000")
