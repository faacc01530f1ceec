"""A device of each family sends exactly what it should for a week of virtual time."""

import collections
import subprocess

import pytest
from rig import CANEMU
from soak import descriptors, length, memory_kib

DEVICES = [
    "twk-nbn65-safety-2d@1",
    "twk-nva65@2",
    "siko-ims360-2d@3",
    "gemac-motus-2d-canopen@4",
    "gemac-motus-2d-j1939@128",
    "gemac-motus-2d-can@768",
]
SETUP = """
(0) 000#8000
(0) @1-4 write 1017 1000
(0) @1 write 13FE 0xA5
(0) @2 write 6200 100
(0) @3-4 write 1800:02 254
(0) @3-4 write 1800:05 200
(0) @128 write 3040 100
(0) @768 write 2015 50
(0) @768 write 2016 1
(0) 000#0100
(1) @1 get state
"""
FRAMES_PER_S = {
    **{f"70{node}": 1 for node in range(1, 5)},
    **{"101": 40, "102": 40, "182": 10, "183": 5, "184": 5, "0CFF0080": 10, "301": 20},
}


def count_frames(process):
    """Returns the counts after the first second, the log's last lines, and the resources in use."""
    while not (line := process.stdout.readline()).startswith(b"#"):
        assert line, "the simulation has ended"
    counts, resources, text = collections.Counter(), [], b""
    while chunk := process.stdout.read(1 << 20) + process.stdout.readline():
        counts["all"] += chunk.count(b"(")
        counts.update({name: chunk.count(f" {name}#".encode()) for name in FRAMES_PER_S})
        text = text[-1000:] + chunk
        if process.stdout.peek(1):
            try:
                resources.append((memory_kib(process), descriptors(process)))
            except (IndexError, PermissionError):  # it has ended, and the rest is in the pipe
                continue
    return counts, text[-1000:].decode().splitlines(), resources


def test_frame_counts_and_counters_stay_exact_in_flat_memory(tmp_path):
    seconds = length(short=3600, full=7 * 24 * 3600)
    end_s = 1 + seconds
    script = tmp_path / "script"
    script.write_text(f"{SETUP}({end_s}) @4 get angle.x\n")
    options = ["--set=pitch=10", "--set=@2:ax=sine(0.1,3)", "--script", script, f"--for={end_s}"]
    with subprocess.Popen([CANEMU, "sim", *DEVICES, *options], stdout=subprocess.PIPE) as process:
        counts, last_lines, resources = count_frames(process)
    assert process.returncode == 0

    assert counts.pop("all") == counts.total()
    assert counts == {name: rate * seconds for name, rate in FRAMES_PER_S.items()}

    # The telegram ends in a 16-bit count of its periods.
    telegram = [line for line in last_lines if " 301#" in line][-1]
    assert telegram.startswith(f"({end_s}.000000)")
    assert int.from_bytes(bytes.fromhex(telegram[-4:]), "little") == end_s * 20 % 65536
    assert abs(float(last_lines[-1].split()[-1])) == pytest.approx(10, abs=0.25)

    memory, open_files = zip(*resources, strict=True)
    assert max(memory) <= memory[0] + 64
    assert max(open_files) == open_files[0]
    print(f"\n{counts.total()} frames in {seconds} s; memory {memory[0]} to {max(memory)} KiB")
