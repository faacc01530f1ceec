"""Inputs of any size in each format. A shape writes one, and returns the arguments that read it."""

import zlib

PROFILE_HEAD = "format: 1\ndescription: Large\nid: 1\ncanopen: {}\nobjects:\n  - {index: 0x1000}\n"
EDS_HEAD = "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=0\n"
RECORDING_HEAD = "t,ax,ay,az\n"
CONFIG_HEAD = "format: 1\nbus: builtin\ndevices:\n"
BOOT = ["--for", "0.1"]


def write(path, head, lines=()):
    path.write_text(head + "".join(f"{line}\n" for line in lines))
    return path


def addresses(count):
    return [(0x2000 + number // 50, 1 + number % 50) for number in range(count)]


def profile_of(folder, places, name="large.yaml"):
    rest = "group: Group, name: Value, type: u16, access: rw, stored: true, pdo: true"
    lines = (f"  - {{index: {index:#x}, sub: {sub}, {rest}}}" for index, sub in places)
    return write(folder / name, PROFILE_HEAD, lines)


def profile_entries(folder, count):
    return ["sim", profile_of(folder, addresses(count)), *BOOT]


def profile_in_reverse(folder, count):
    return ["sim", profile_of(folder, reversed(addresses(count))), *BOOT]


def profile_overrides(folder, count):
    profile_of(folder, addresses(count), "base.yaml")
    changes = ["default: 1", "remove: true"]
    lines = (f"  - {{index: {i:#x}, sub: {s}, {changes[s % 2]}}}" for i, s in addresses(count))
    head = "format: 1\ndescription: Child\nextends: base\nobjects:\n"
    return ["check", write(folder / "child.yaml", head, lines)]


def profile_to_eds(folder, count):
    return ["eds", profile_of(folder, addresses(count))]


def eds_of(folder, indices, rest="DataType=6\nAccessType=rw\nDefaultValue=1"):
    lines = (f"[{index:04X}]\nParameterName=Value\n{rest}" for index in indices)
    return write(folder / "large.eds", EDS_HEAD, lines)


def eds_objects(folder, count):
    return ["sim", eds_of(folder, range(0x2000, 0x2000 + count)), *BOOT]


def eds_in_reverse_and_to_be_mended(folder, count):
    return [
        "import",
        eds_of(folder, range(0x2000 + count, 0x2000, -1), "DataType=5\nDefaultValue=x"),
    ]


def eds_repeated_section(folder, count):
    return ["check", eds_of(folder, [0x2000] * count)]


def eds_keys(folder, count):
    lines = (f"Key{number}=1" for number in range(count))
    return ["check", write(folder / "large.eds", EDS_HEAD, lines)]


def recording_of(folder, count):
    lines = (f"{number / 200:.3f},0.{number % 97:02},0,1" for number in range(count))
    return write(folder / "large.csv", RECORDING_HEAD, lines)


def recording_checked(folder, count):
    return ["check", recording_of(folder, count)]


def recording_played(folder, count):
    return ["sim", "siko-ims360-2d", "--feed", recording_of(folder, count), "--for", count / 200]


def script_of(folder, lines):
    script = write(folder / "large.log", "", (f"(0.01) {line}" for line in lines))
    return ["sim", "twk-nva65", "--script", script, *BOOT]


def script_frames(folder, count):
    return script_of(folder, ["vcan0 601#4000100000000000"] * count)


def script_commands(folder, count):
    return script_of(folder, (f"write 6110 {number % 1000}" for number in range(count)))


def state_entries(folder, count):
    body = "canemu-state 1\n" + "".join(f"{i:04X}:{s:02X} 0x1\n" for i, s in addresses(count))
    write(folder / "large@1.state", f"{body}crc32 {zlib.crc32(body.encode()):08X}\n")
    return [*profile_entries(folder, count), "--state-dir", folder]


def config_presets(folder, count):
    places = addresses(100)
    presets = ", ".join(f'"{index:X}:{sub:X}": 1' for index, sub in places)
    profile = profile_of(folder, places)
    lines = (
        f"  - {{profile: {profile.name}, id: {node}, presets: {{{presets}}}}}"
        for node in range(1, count // 100 + 1)
    )
    return ["check", write(folder / "config.yaml", CONFIG_HEAD, lines)]
