"""Whether ten times the input costs about ten times as much, in each format.

A shape writes an input of any size, and returns the arguments that read it.
"""

import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from harness import Bench, Row, cpu_s_of, ratio_row

Arguments = list[str | Path]
Address = tuple[int, int]

GROWTH_BOUND = 15
RUNS = 3

PROFILE_HEAD = "format: 1\ndescription: Large\nid: 1\ncanopen: {}\nobjects:\n  - {index: 0x1000}\n"
EDS_HEAD = "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=0\n"
EDS_VARIABLE = "DataType=6\nAccessType=rw\nDefaultValue=1"
RECORDING_HEAD = "t,ax,ay,az\n"
CONFIG_HEAD = "format: 1\nbus: builtin\ndevices:\n"
BOOT = ["--for", "0.1"]


def write(path: Path, head: str, lines: Iterable[str] = ()) -> Path:
    path.write_text(head + "".join(f"{line}\n" for line in lines))
    return path


def addresses(count: int) -> list[Address]:
    return [(0x2000 + number // 50, 1 + number % 50) for number in range(count)]


def profile_of(folder: Path, places: Iterable[Address], name: str = "large.yaml") -> Path:
    rest = "group: Group, name: Value, type: u16, access: rw, stored: true, pdo: true"
    lines = (f"  - {{index: {index:#x}, sub: {sub}, {rest}}}" for index, sub in places)
    return write(folder / name, PROFILE_HEAD, lines)


def profile_entries(folder: Path, count: int) -> Arguments:
    return ["sim", profile_of(folder, addresses(count)), *BOOT]


def profile_in_reverse(folder: Path, count: int) -> Arguments:
    return ["sim", profile_of(folder, reversed(addresses(count))), *BOOT]


def profile_overrides(folder: Path, count: int) -> Arguments:
    profile_of(folder, addresses(count), "base.yaml")
    changes = ["default: 1", "remove: true"]
    lines = (f"  - {{index: {i:#x}, sub: {s}, {changes[s % 2]}}}" for i, s in addresses(count))
    head = "format: 1\ndescription: Child\nextends: base\nobjects:\n"
    return ["check", write(folder / "child.yaml", head, lines)]


def profile_to_eds(folder: Path, count: int) -> Arguments:
    return ["eds", profile_of(folder, addresses(count))]


def eds_of(folder: Path, indices: Iterable[int], rest: str = EDS_VARIABLE) -> Path:
    lines = (f"[{index:04X}]\nParameterName=Value\n{rest}" for index in indices)
    return write(folder / "large.eds", EDS_HEAD, lines)


def eds_objects(folder: Path, count: int) -> Arguments:
    return ["sim", eds_of(folder, range(0x2000, 0x2000 + count)), *BOOT]


def eds_reversed_and_mended(folder: Path, count: int) -> Arguments:
    return [
        "import",
        eds_of(folder, range(0x2000 + count, 0x2000, -1), "DataType=5\nDefaultValue=x"),
    ]


def eds_repeated_section(folder: Path, count: int) -> Arguments:
    return ["check", eds_of(folder, [0x2000] * count)]


def eds_keys(folder: Path, count: int) -> Arguments:
    lines = (f"Key{number}=1" for number in range(count))
    return ["check", write(folder / "large.eds", EDS_HEAD, lines)]


def recording_of(folder: Path, count: int) -> Path:
    lines = (f"{number / 200:.3f},0.{number % 97:02},0,1" for number in range(count))
    return write(folder / "large.csv", RECORDING_HEAD, lines)


def recording_checked(folder: Path, count: int) -> Arguments:
    return ["check", recording_of(folder, count)]


def recording_played(folder: Path, count: int) -> Arguments:
    feed = recording_of(folder, count)
    return ["sim", "siko-ims360-2d", "--feed", feed, f"--for={count / 200}"]


def script_of(folder: Path, lines: Iterable[str]) -> Arguments:
    script = write(folder / "large.log", "", (f"(0.01) {line}" for line in lines))
    return ["sim", "twk-nva65", "--script", script, *BOOT]


def script_frames(folder: Path, count: int) -> Arguments:
    return script_of(folder, ["vcan0 601#4000100000000000"] * count)


def script_commands(folder: Path, count: int) -> Arguments:
    return script_of(folder, (f"write 6110 {number % 1000}" for number in range(count)))


def state_entries(folder: Path, count: int) -> Arguments:
    body = "canemu-state 1\n" + "".join(f"{i:04X}:{s:02X} 0x1\n" for i, s in addresses(count))
    write(folder / "large@1.state", f"{body}crc32 {zlib.crc32(body.encode()):08X}\n")
    return [*profile_entries(folder, count), "--state-dir", folder]


def config_presets(folder: Path, count: int) -> Arguments:
    places = addresses(100)
    presets = ", ".join(f'"{index:X}:{sub:X}": 1' for index, sub in places)
    profile = profile_of(folder, places)
    lines = (
        f"  - {{profile: {profile.name}, id: {node}, presets: {{{presets}}}}}"
        for node in range(1, count // 100 + 1)
    )
    return ["check", write(folder / "config.yaml", CONFIG_HEAD, lines)]


# Each shape with its largest count, which is near a limit where there is one.
SHAPES: dict[Callable[[Path, int], Arguments], int] = {
    profile_entries: 60_000,
    profile_in_reverse: 60_000,
    profile_overrides: 40_000,
    profile_to_eds: 40_000,
    eds_objects: 40_000,
    eds_reversed_and_mended: 40_000,
    eds_repeated_section: 190_000,
    eds_keys: 900_000,
    recording_checked: 2_000_000,
    recording_played: 2_000_000,
    script_frames: 1_000_000,
    script_commands: 200_000,
    state_entries: 60_000,
    config_presets: 12_000,
}


def scaling(bench: Bench) -> Iterator[Row]:
    """The two sizes run in turn, so that a noisy machine slows them alike."""
    tenth = bench.scratch / "tenth"
    tenth.mkdir()
    for shape, count in SHAPES.items():
        sizes = shape(tenth, count // 10), shape(bench.scratch, count)
        runs_s = [[cpu_s_of([bench.canemu, *size]) for size in sizes] for _ in range(RUNS)]
        small_s, large_s = map(sum, zip(*runs_s, strict=True))
        figure = f"{shape.__name__.replace('_', ' ')}, {count:,} against a tenth"
        yield ratio_row(figure, 1000 * large_s / RUNS, 1000 * small_s / RUNS, "ms", GROWTH_BOUND)
