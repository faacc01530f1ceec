"""`canemu ctl` and the control socket."""

import contextlib
import json
import os
import socket

import pytest
import rig
from program import canemu
from rig import CANEMU, PATIENCE_S, wait_until

pytestmark = rig.builtin_only

TILT = "t,ax,ay,az\n0,0.5,0,1\n1,0.5,0,1\n"


def failure(daemon, *words):
    result = daemon.run(CANEMU, "ctl", *words, check=False)
    return result.returncode, result.stderr


def connect(daemon):
    connection = daemon.cleanup.enter_context(socket.socket(socket.AF_UNIX))
    connection.connect(str(daemon.socket))
    connection.settimeout(PATIENCE_S)
    return connection


def converse(daemon, requests):
    """All that the daemon says to a client that sends this and no more."""
    with connect(daemon) as connection, connection.makefile("rb") as replies:
        connection.sendall(requests)
        connection.shutdown(socket.SHUT_WR)
        return replies.read().decode().splitlines()


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))


def test_get_is_bare_for_one_value_and_named_for_more(start):
    daemon = start("twk-nva65", "siko-ims360-2d@5", "--ideal")
    assert daemon.ctl("set", "pitch", "-20", "+", "10") == ""
    daemon.ctl("wait", "angle.x", "==", "-10", "within=0.05")
    assert daemon.ctl("get", "relay1") == "0"
    assert daemon.ctl("@5 get pitch") == "-10"
    assert daemon.ctl("@5", "get", "pitch", "temp") == "pitch -10\ntemp 25"
    assert daemon.ctl("get", "1008") == "@1 1008 Acceleration NVA\n@5 1008 IMS360"


def test_the_exit_status_tells_bad_usage_from_a_refusal(start):
    daemon = start("twk-nva65")
    status, message = failure(daemon, "get", "realy1")
    assert (status, "did you mean relay1?" in message) == (2, True)
    status, message = failure(daemon, "write", "6112:00", "119")
    assert (status, "below 120" in message) == (1, True)
    status, message = failure(daemon, "wait", "relay1", "timeout=0.05")
    assert (status, "timed out" in message, "relay1 is 0" in message) == (1, True, True)


def test_a_commands_frames_are_on_the_bus_when_it_returns(start):
    daemon = start("twk-nva65", "--power-off")
    port = daemon.port()
    assert "state=off" in daemon.ctl("status")
    daemon.ctl("power", "on")
    assert port.drain() == ["701#00"]
    daemon.ctl("fault", "sensor")
    assert [frame[:10] for frame in port.drain()] == ["081#FFFF81"]


def test_wait_lets_the_devices_and_other_clients_go_on(start):
    daemon = start("twk-nva65")
    waiter = connect(daemon)
    waiter.sendall(b"wait state operational timeout=60\n")
    assert "state=pre-operational" in daemon.ctl("status")
    daemon.port().send("000#0100")
    assert waiter.recv(100) == b"ok\n"


def test_json_answers(start):
    daemon = start("siko-ims360-2d")
    daemon.ctl("fault", "silence")
    daemon.ctl("fault", "sensor-x")
    status = json.loads(daemon.ctl("status", "--json"))
    assert status["ok"] is True
    assert status["bus"]["tx_overflows"] == 0
    (device,) = status["devices"]
    assert (device["id"], device["state"], device["run_led"]) == (50, "pre-operational", "blinking")
    assert device["faults"] == ["sensor-x", "silence"]
    assert json.loads(daemon.ctl("--json", "get", "temp", "1008"))["values"] == [
        {"id": 50, "name": "temp", "value": 25},
        {"id": 50, "name": "1008", "value": "IMS360"},
    ]
    assert json.loads(daemon.ctl("--json", "clear", "all")) == {"ok": True}
    for verb, key in [("faults",) * 2, ("signals",) * 2, ("objects",) * 2, ("help", "commands")]:
        names = [row["name"] for row in json.loads(daemon.ctl("--json", verb))[key]]
        assert names == [line.split()[0] for line in daemon.ctl(verb).splitlines()]


@pytest.mark.parametrize("words", [["get", 'a"\\\udcff\né'], ["frobnicate"]])
def test_json_errors_are_json_too(start, words):
    result = start("twk-nva65").run(CANEMU, "ctl", "--json", *words, check=False, errors="replace")
    answer = json.loads(result.stdout)
    assert (answer["ok"], answer["status"], result.returncode) == (False, 2, 2)
    assert words[-1][0] in answer["error"]


def test_a_feed_is_found_from_the_clients_folder(start, tmp_path):
    daemon = start("twk-nva65", "--ideal")
    (tmp_path / "my tilt.csv").write_text(TILT)
    daemon.run(CANEMU, "ctl", "feed", "my tilt.csv", "--feed-loop", cwd=tmp_path)
    daemon.ctl("wait", "accel.x", "0.5")
    for name in ["missing.csv", "-"]:
        assert failure(daemon, "feed", name)[0] == 2
    assert failure(daemon, "@9", "feed", tmp_path / "my tilt.csv")[0] == 2
    assert "feed=yes" in daemon.ctl("status")
    daemon.ctl("feed", "off")
    daemon.ctl("wait", "accel.x", "0")


def test_what_was_inferred_about_a_feed_goes_to_the_client(start, tmp_path):
    daemon = start("twk-nva65")
    path = tmp_path / "a.csv"
    path.write_text(
        "time,acc_x,acc_y,acc_z\n" + "".join(f"{n / 100},0,0,9.81\n" for n in range(99))
    )
    assert f"warning: {path}" in daemon.run(CANEMU, "ctl", "feed", path).stderr
    assert str(path) in json.loads(daemon.ctl("--json", "feed", path))["warning"]


def test_a_pipe_with_no_writer_yet_stalls_nothing(start, tmp_path):
    daemon = start("twk-nva65", "--ideal")
    os.mkfifo(tmp_path / "live")
    daemon.ctl("feed", tmp_path / "live")
    assert daemon.port().ask("601#4000100000000000", "581#") == "581#4300100000000018"
    (tmp_path / "live").write_text(TILT)
    daemon.ctl("wait", "accel.x", "0.5")


def test_the_line_protocol(start):
    requests = b"get relay1\r\nwait relay1 timeout=0.01\n--json get temp\nget\n--x help\nget supply"
    assert converse(start("twk-nva65"), requests) == [
        *["- 0", "ok"],
        "error 1 timed out after 0.01 s: twk-nva65@1: relay1 is 0",
        '{"ok":true,"values":[{"id":1,"name":"temp","value":25}]}',
        "error 2 usage: [@ID] get NAME...",
        "error 2 only --json and --folder PATH may come before a command",
        *["- 24", "ok"],
    ]


def test_a_line_that_is_too_long_or_no_text_is_refused_alone(start):
    requests = b"get " + b"x" * 100_000 + b"\npower off\0\nget relay1\n"
    assert converse(start("twk-nva65"), requests) == [
        "error 2 a request is at most 16383 bytes long",
        "error 2 a request must be text, with no NUL",
        *["- 0", "ok"],
    ]


def test_clients_that_flood_or_never_read_stall_nothing(start):
    daemon = start("twk-nva65")
    connect(daemon).sendall(b"get rel")
    flooder = connect(daemon)
    flooder.setblocking(False)
    with contextlib.suppress(BlockingIOError):
        while True:
            flooder.send(b"objects\n" * 1000)
    assert daemon.port().ask("601#4000100000000000", "581#") == "581#4300100000000018"
    assert daemon.ctl("get", "relay1") == "0"


def test_clients_are_limited_and_those_that_die_are_forgotten(start):
    daemon = start("twk-nva65")
    assert converse(daemon, b"") == []
    before = descriptors(daemon)
    waiters = [connect(daemon) for _ in range(128)]
    for waiter in waiters:
        waiter.sendall(b"wait relay1 timeout=1000\n")
    assert failure(daemon, "status") == (
        1,
        "canemu: the daemon has 128 clients already; close some\n",
    )
    for waiter in waiters:
        waiter.close()
    wait_until(lambda: descriptors(daemon) == before, "the clients to be dropped")
    assert daemon.ctl("get", "relay1") == "0"


def test_a_daemon_that_ends_fails_its_waiting_client(start):
    daemon = start("twk-nva65")
    assert converse(daemon, b"") == []
    before = descriptors(daemon)
    waiter = daemon.spawn(CANEMU, "ctl", "wait", "relay1", "timeout=1000")
    wait_until(lambda: descriptors(daemon) > before, "the client")
    assert daemon.stop() == 0
    assert waiter.wait(PATIENCE_S) == 1
    assert "canemu run" in canemu("ctl", "--socket", daemon.socket, "status", status=1).stderr
