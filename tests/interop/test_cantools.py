"""cantools loads what `canemu dbc` writes, and decodes a simulation to the angles that were set."""

import math
import os
import subprocess
import sys
from pathlib import Path

import can
import cantools
import pytest

CANEMU = os.environ.get("CANEMU", str(Path(__file__).resolve().parents[2] / "build" / "canemu"))
PITCH, ROLL = 12.5, -20
SLOPE_Y = math.degrees(math.asin(math.cos(math.radians(PITCH)) * math.sin(math.radians(ROLL))))
TILTED = ["--set", f"pitch={PITCH}", "--set", f"roll={ROLL}"]


def canemu(*arguments):
    return subprocess.run([CANEMU, *arguments], check=True, capture_output=True, text=True).stdout


PROFILES = [line.split()[0] for line in canemu("list").splitlines()]


def database(device, *options):
    return cantools.database.load_string(canemu("dbc", device, *options), "dbc", strict=True)


@pytest.fixture
def decode(tmp_path):
    """Sends frames to a device, and returns the last values of each message after that."""

    def run(device, frames, *options, dbc_options=()):
        script, log = tmp_path / "script.log", tmp_path / "output.log"
        script.write_text("".join(f"({n / 100}) vcan0 {frame}\n" for n, frame in enumerate(frames)))
        log.write_text(canemu("sim", device, "--ideal", "--for", "1", "--script", script, *options))
        known = database(device, *dbc_options)
        values = {}
        with can.CanutilsLogReader(log) as reader:
            for frame in (frame for frame in reader if frame.timestamp > 0.5):
                message = known.get_message_by_frame_id(frame.arbitration_id)
                assert (message.length, message.is_extended_frame) == (
                    frame.dlc,
                    frame.is_extended_id,
                )
                values[message.name] = message.decode(frame.data)
        return values

    return run


def assert_values(found, **wanted):
    assert {name: found[name] for name in wanted} == pytest.approx(wanted, abs=0.006)


@pytest.mark.parametrize("profile", PROFILES)
def test_every_profile_loads_strictly_and_survives_a_round_trip(profile):
    loaded = database(profile)
    assert any(message.signals for message in loaded.messages)
    again = cantools.database.load_string(loaded.as_dbc_string(), "dbc", strict=True)
    assert {m.frame_id for m in again.messages} == {m.frame_id for m in loaded.messages}


def test_j1939(decode):
    every_100_ms = [f"0CEF9001#{index}020064000000" for index in ("0030", "1030", "5030")]
    values = decode("gemac-motus-2d-j1939@0x90", every_100_ms, *TILTED)
    assert_values(values["TxPGN5"], Slope_x=PITCH, Slope_y=SLOPE_Y, Static_slope_y=SLOPE_Y)
    assert_values(values["TxPGN6"], Pitch=PITCH, Roll=ROLL)
    assert_values(
        values["Slope_Sensor_Information"], Pitch_angle=PITCH, Roll_angle=ROLL, Pitch_rate=0
    )
    assert_values(values["Slope_Sensor_Information_2"], Pitch_angle=PITCH, Roll_angle=ROLL)


def test_j1939_attributes():
    message = database("gemac-motus-2d-j1939").get_message_by_name("TxPGN5")
    assert (message.protocol, message.cycle_time) == ("j1939", 10)
    assert cantools.j1939.pgn_from_frame_id(message.frame_id) == 65280
    assert message.get_signal_by_name("Slope_x").unit == "deg"


def test_telegrams_on_two_axes(decode):
    reply = decode("gemac-motus-2d-can", ["100#", "300#2601"], *TILTED)["Reply"]
    assert_values(reply, Slope_x=PITCH, Slope_y=SLOPE_Y, Counter=3, AutobaudDetection=1)
    assert reply["FSC"] == "Dynamic slopes"


def test_telegrams_on_one_axis(decode):
    values = decode("gemac-motus-1d-can@0x400", ["100#", "400#2601"], "--set", "pitch=-1")
    assert_values(values["Reply"], Slope_x=359, Counter=3)


def test_a_polled_reply_decodes_as_a_truncated_one():
    reply = database("gemac-motus-2d-can").decode_message(
        0x301, bytes.fromhex("1703881302"), allow_truncated=True
    )
    assert_values(reply, Cut_off_frequency=5, Filter_type=2)


def test_a_pdo(decode):
    values = decode("siko-ims360-2d@7", ["607#2B00180564000000", "000#0107"], *TILTED)
    assert_values(values["TPDO1"], Slope_x=PITCH, Slope_y=SLOPE_Y)


def test_both_frames_of_an_srdo(decode):
    values = decode("twk-nbn65-safety-2d", ["601#2FFE1300A5000000", "000#0101"], *TILTED)
    for name in ("SRDO1", "SRDO1_inverted"):
        assert list(values[name].values()) == pytest.approx([PITCH, SLOPE_Y, 0], abs=0.006)


def test_a_stored_mapping(decode, tmp_path):
    state = ["--state-dir", tmp_path / "state"]
    frames = ["0CEF8001#483002001A040000", "0CEF8001#0023020053415645"]
    values = decode("gemac-motus-2d-j1939", frames, *TILTED, *state, dbc_options=state)
    assert values["TxPGN5"] == pytest.approx({"Temperature": 25, "Roll": ROLL})


def test_any_names_and_types(decode, tmp_path):
    profile = tmp_path / "9 lives.yaml"
    profile.write_text(
        r"""
        description: 'Say "hi"; BO_ 1 X: 8 \'
        objects:
          - {index: 0x1000}
          - {index: 0x1800, sub: 1, default: 0x20012345}
          - {index: 0x1800, sub: 2, default: 254}
          - {index: 0x1800, sub: 5, default: 100}
          - {index: 0x1A00, sub: 0..4,
             defaults: [4, 0x20000020, 0x20010001, 0x20020010, 0x20020008]}
          - {index: 0x2000, name: 'Höhe "über" NN\', type: f32, access: ro, pdo: true, default: 1.5}
          - {index: 0x2001, name: SG_, type: bool, access: ro, pdo: true, default: 1}
          - {index: 0x2002, name: 角度, type: i16, access: ro, pdo: true, default: -3}
        """,
        encoding="utf-8",
    )
    assert list(decode(str(profile), ["000#0101"])["TPDO1"].values()) == [1.5, 1, -3, -3]
    loaded = database(str(profile))
    assert loaded.messages[0].signals[0].comment == '2000h:00 Höhe "über" NN/'


def test_the_cantools_command(tmp_path):
    dbc = tmp_path / "motus.dbc"
    dbc.write_text(canemu("dbc", "gemac-motus-2d-j1939"))
    log = canemu("sim", "gemac-motus-2d-j1939", "--ideal", "--for", "0.3", *TILTED)
    command = [sys.executable, "-m", "cantools", "decode", "--single-line", dbc]
    done = subprocess.run(command, input=log, check=True, capture_output=True, text=True)
    assert "TxPGN5(Slope_x: 12.5 deg" in done.stdout
