"""What is beyond a limit is refused by name, under caps on memory and processor time."""

import resource

import pytest
from program import canemu

MIB = 1 << 20
MEMORY_CAP = 128 * MIB
CPU_CAP_S = 10

PROFILE_HEAD = "format: 1\ndescription: Large\nid: 1\ncanopen: {}\nobjects:\n  - {index: 0x1000}\n"
EDS_HEAD = "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=0\n"
CONFIG_HEAD = "format: 1\nbus: builtin\ndevices:\n"


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_S, CPU_CAP_S))


def assert_refused_at_once(arguments, name):
    message = canemu(*arguments, status=2, preexec_fn=cap).stderr
    assert name in message
    assert "out of memory" not in message
    assert len(message) < 2000


def simulation_with(*options):
    return ["sim", "twk-nva65", *options, "--for=0.1"]


READERS = {
    "huge.yaml": lambda path: ["check", path],
    "huge.eds": lambda path: ["check", path],
    "huge.csv": lambda path: ["check", path],
    "huge.log": lambda path: simulation_with("--script", path),
    "twk-nva65@1.state": lambda path: simulation_with("--state-dir", path.parent),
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
    "aliases.yaml": lambda: doubling_aliases(PROFILE_HEAD),
    "nesting.yaml": lambda: PROFILE_HEAD + "  - " + "[" * 500_000,
    "repeats.yaml": lambda: PROFILE_HEAD + REPEATS % "sub: 1..254, group: G, type: u8",
    "domains.yaml": lambda: PROFILE_HEAD + REPEATS % "type: domain, capacity: 1048576",
    "keys.yaml": lambda: "settings:\n" + "".join(f"  k{n}: 1\n" for n in range(100_000)),
    "config-aliases.yaml": lambda: doubling_aliases(CONFIG_HEAD),
    "config-devices.yaml": lambda: CONFIG_HEAD + "  - {profile: twk-nva65}\n" * 10_000,
    "config-size.yaml": lambda: CONFIG_HEAD + "  - {profile: twk-nva65}\n" * 100_000,
    "compact.eds": lambda: "".join(f"[{0x2000 + n:X}]\n{COMPACT}" for n in range(10_000)),
    "lines.eds": lambda: EDS_HEAD + "a=1\n" * 1_000_001,
    "columns.csv": lambda: "t" + ",a" * 20_000 + "\n0" + ",0" * 20_000 + "\n",
    "preamble.csv": lambda: "A title\n" * 500_000 + "t,ax,ay,az\n0,0,0,1\n",
}


@pytest.mark.parametrize("name", SMALL_BUT_TOO_MUCH)
def test_a_file_that_asks_for_too_much_is_refused(name, tmp_path):
    (tmp_path / name).write_text(SMALL_BUT_TOO_MUCH[name]())
    assert_refused_at_once(["check", tmp_path / name], name)


@pytest.mark.parametrize(
    "line",
    ["get " + "x" * MIB, "get" + " temp" * 1000, "set ax " + "sine(1,1)+" * 1000 + "1"],
    ids=["length", "words", "terms"],
)
def test_a_command_that_asks_for_too_much_is_refused(line, tmp_path):
    (tmp_path / "long.log").write_text(f"(0.01) {line}\n")
    assert_refused_at_once(simulation_with("--script", tmp_path / "long.log"), "long.log:1")
