"""The arguments of `canemu dbc`. What it writes is decoded in tests/interop."""

import subprocess

import pytest
import rig


def dbc(*arguments):
    return subprocess.run([rig.CANEMU, "dbc", *arguments], capture_output=True, text=True)


def test_a_device_that_detects_its_bit_rate_is_described_without_a_word():
    done = dbc("gemac-motus-2d-can@0x410")
    assert (done.returncode, done.stderr) == (0, "")
    assert f"BO_ {0x411} Reply: 8 " in done.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "name one device"),
        (["twk-nbn65", "twk-nva65"], "name one device"),
        (["twk-nbn65@1-2"], "not a range"),
        (["twk-nbn65@x"], "x"),
        (["gemac-motus-2d-j1939@254"], "253"),
        (["no-such-sensor"], "no-such-sensor"),
    ],
)
def test_bad_usage_is_refused(arguments, cause):
    done = dbc(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_a_missing_state_folder_is_refused_and_not_created(tmp_path):
    done = dbc("twk-nbn65", "--state-dir", tmp_path / "typo")
    assert done.returncode == 2
    assert not (tmp_path / "typo").exists()


def test_a_missing_state_file_is_mentioned(tmp_path):
    done = dbc("twk-nbn65", "--state-dir", tmp_path)
    assert done.returncode == 0
    assert "describing the defaults" in done.stderr


@rig.builtin_only
def test_it_reads_the_state_of_a_running_daemon(start, tmp_path):
    daemon = start("gemac-motus-2d-j1939", "--state-dir", tmp_path)
    daemon.port().ask("0CEF8001#0120020090000000", "0CEF0180#01200200")
    done = dbc("gemac-motus-2d-j1939", "--state-dir", tmp_path)
    assert f"BO_ {0x8CFF0090} TxPGN5: " in done.stdout
