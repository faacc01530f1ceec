"""`run` and `sim` send the same frames for the same script, noise and random faults included."""

import random

import pytest
import rig
from program import frames, sim

DEVICES = [
    "twk-nva65@1",
    "twk-nbn65-safety-2d@2",
    "siko-ims360-2d@3",
    "gemac-motus-2d-canopen@4",
    "gemac-motus-2d-j1939@128",
    "gemac-motus-2d-can@768",
]
LAST = "7FF#"


def any_frame(chance):
    node = chance.randint(1, 4)
    period_ms = chance.randint(10, 60)
    return chance.choice(
        [
            "000#0100",
            f"000#{chance.choice(['01', '02', '80', '81', '82'])}{node:02X}",
            "080#",
            f"70{node}#R",
            f"60{node}#2B171000{period_ms:02X}000000",
            f"60{node}#2B001805{period_ms:02X}000000",
            f"60{node}#4010600000000000",
            f"60{node}#2310100173617665",
            f"60{node}#{chance.randbytes(8).hex().upper()}",
            "18EAFFF9#00EE00",
            f"300#{chance.choice(['00', '02', '2601', f'25{period_ms:02X}00'])}",
        ]
    )


def any_command(chance):
    fault = chance.choice(["passive", "overrun", "lost-frames", "late-frames", "frozen", "reboot"])
    return chance.choice(["@1", "@2", "@3", "@4", "@128", "@768"]) + chance.choice(
        [
            f" set pitch sine({chance.randint(1, 40)},2)",
            f" set ax noise(0.{chance.randint(1, 9)})",
            f" fault {fault} for=0.{chance.randint(1, 3)}",
            " power cycle",
        ]
    )


def make_script(seed, lead_s):
    """Returns the script and its frames."""
    chance = random.Random(seed)
    lines = [
        any_frame(chance) if chance.random() < 0.7 else any_command(chance) for _ in range(150)
    ]
    lines = ["power on", *lines, LAST]
    times = sorted(lead_s + chance.random() for _ in lines)
    script = "".join(f"({time:.6f}) {line}\n" for time, line in zip(times, lines, strict=True))
    return script, [line for line in lines if "#" in line]


def rows(trace):
    return trace.read_text().splitlines()


@rig.builtin_only
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_seeded_script_gives_the_same_frames_and_trace(start, tmp_path, seed):
    script_path, real, virtual = (tmp_path / name for name in ["script", "real", "virtual"])
    options = [*DEVICES, "--power-off", f"--seed={seed}", "--trace=accel.x", "--trace-every=0.05"]
    # A run does not count if the test came too late to listen, or if the machine stalled it.
    for lead_s in [0.5, 1, 1, 2, 2, 4, 8]:
        script, masters = make_script(seed, lead_s)
        script_path.write_text(script)
        daemon = start(*options, "--script", script_path, "--trace-file", real)
        port = daemon.port()
        if "sent=0" not in daemon.ctl("@1", "status").splitlines()[-1]:
            continue
        heard = port.until(LAST)
        daemon.stop()
        end_s = script.splitlines()[-1].split()[0].strip("()")
        log = sim(*options, "--trace-file", virtual, script=script, seconds=end_s).stdout
        if {row.split(",")[0] for row in rows(virtual)} <= {
            row.split(",")[0] for row in rows(real)
        }:
            break
    else:
        pytest.fail("the machine never let the daemon run undisturbed")
    assert [frame for frame in heard if frame in masters] == masters
    assert [frame for frame in heard if frame not in masters] == frames(log)
    assert len(frames(log)) > 100
    assert rows(real)[: len(rows(virtual))] == rows(virtual)
