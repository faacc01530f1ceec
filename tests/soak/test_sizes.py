"""Cost is linear in an input's size, and what is beyond a limit is refused at once.

Cost is CPU time, which other work on the machine does not stretch.
"""

import resource

import large_inputs as large
import pytest
from program import canemu
from soak import length

MIB = 1 << 20

# Each shape with its largest count, which is near a limit where there is one.
SHAPES = {
    large.profile_entries: 60_000,
    large.profile_in_reverse: 60_000,
    large.profile_overrides: 40_000,
    large.profile_to_eds: 40_000,
    large.eds_objects: 40_000,
    large.eds_in_reverse_and_to_be_mended: 40_000,
    large.eds_repeated_section: 190_000,
    large.eds_keys: 900_000,
    large.recording_checked: 2_000_000,
    large.recording_played: 2_000_000,
    large.script_frames: 1_000_000,
    large.script_commands: 200_000,
    large.state_entries: 60_000,
    large.config_presets: 12_000,
}


def cost_s(arguments, cap_mib, status=0):
    """Returns the CPU time of a run under a cap on its memory, and what it said."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (cap_mib * MIB, cap_mib * MIB))

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = canemu(*arguments, status=status, preexec_fn=cap)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, result.stderr


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_ten_times_the_input_costs_about_ten_times_as_much(shape, tmp_path):
    count = SHAPES[shape] // length(short=4, full=1)
    small_s, _ = cost_s(shape(tmp_path, count // 10), cap_mib=512)
    large_s, _ = cost_s(shape(tmp_path, count), cap_mib=512)
    print(f"\n{count // 10}: {small_s:.3f} s; {count}: {large_s:.3f} s; x{large_s / small_s:.1f}")
    assert large_s < 20 * small_s + 0.1


def assert_refused_at_once(arguments, name, cap_mib=64):
    used_s, message = cost_s(arguments, cap_mib, status=2)
    assert name in message
    assert "out of memory" not in message
    assert len(message) < 2000
    assert used_s < 2
    print(f"\n{used_s:.3f} s: {message}", end="")


READERS = {
    "huge.yaml": lambda path: ["check", path],
    "huge.eds": lambda path: ["check", path],
    "huge.csv": lambda path: ["check", path],
    "huge.log": lambda path: ["sim", "twk-nva65", "--script", path, *large.BOOT],
    "twk-nva65@1.state": lambda path: ["sim", "twk-nva65", "--state-dir", path.parent, *large.BOOT],
}


@pytest.mark.parametrize("name", READERS)
def test_a_file_of_gigabytes_is_refused_unread(name, tmp_path):
    with open(tmp_path / name, "w") as file:
        file.write("1" * MIB)
        file.truncate(4096 * MIB)
    assert_refused_at_once(READERS[name](tmp_path / name), name)


def doubling_aliases(head):
    lines = [f"  - &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 100)]
    return f"{head}  - &a0 [x]\n{''.join(lines)}"


REPEATS = "  - {index: 0x2000, repeat: 9000, step: 1, name: Value, access: rw, %s}\n"
COMPACT = "ParameterName=A\nObjectType=8\nDataType=5\nAccessType=rw\nCompactSubObj=254\n"

SMALL_BUT_TOO_MUCH = {
    "aliases.yaml": lambda: doubling_aliases(large.PROFILE_HEAD),
    "nesting.yaml": lambda: large.PROFILE_HEAD + "  - " + "[" * 500_000,
    "repeats.yaml": lambda: large.PROFILE_HEAD + REPEATS % "sub: 1..254, group: G, type: u8",
    "domains.yaml": lambda: large.PROFILE_HEAD + REPEATS % "type: domain, capacity: 1048576",
    "keys.yaml": lambda: "settings:\n" + "".join(f"  k{n}: 1\n" for n in range(100_000)),
    "config-aliases.yaml": lambda: doubling_aliases(large.CONFIG_HEAD),
    "config-devices.yaml": lambda: large.CONFIG_HEAD + "  - {profile: twk-nva65}\n" * 10_000,
    "config-size.yaml": lambda: large.CONFIG_HEAD + "  - {profile: twk-nva65}\n" * 100_000,
    "compact.eds": lambda: "".join(f"[{0x2000 + n:X}]\n{COMPACT}" for n in range(10_000)),
    "lines.eds": lambda: large.EDS_HEAD + "a=1\n" * 1_000_001,
    "columns.csv": lambda: "t" + ",a" * 20_000 + "\n0" + ",0" * 20_000 + "\n",
    "preamble.csv": lambda: "A title\n" * 500_000 + large.RECORDING_HEAD + "0,0,0,1\n",
}


@pytest.mark.parametrize("name", SMALL_BUT_TOO_MUCH)
def test_a_file_that_asks_for_too_much_is_refused(name, tmp_path):
    path = large.write(tmp_path / name, SMALL_BUT_TOO_MUCH[name]())
    assert_refused_at_once(["check", path], name, cap_mib=128)


@pytest.mark.parametrize(
    "line",
    ["get " + "x" * MIB, "get" + " temp" * 1000, "set ax " + "sine(1,1)+" * 1000 + "1"],
    ids=["length", "words", "terms"],
)
def test_a_command_that_asks_for_too_much_is_refused(line, tmp_path):
    assert_refused_at_once(large.script_of(tmp_path, [line]), "large.log:1")
