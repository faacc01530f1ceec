"""Scenarios: a master's steps, played against `canemu sim` in virtual time.

A .cases file holds cases, and a case is a list of steps. `send`, `ctl`, `read`, `write` and `get`
each open a new slot of 10 ms, `wait` one of its own length; the first slot is the 100 ms after
power-on. The other steps look at what the devices sent in the slot that is open.

  case TITLE                      starts a case
  each NAME... = A... | B...      plays it once for each set of words, which replace $NAME;
                                  a line that starts with '|' adds another set
  run ARG...                      devices and options for `canemu sim`, to which --ideal is added
  noisy                           leaves out --ideal
  node ID                         the node that read and write talk to
  send FRAME                      a frame in cansend syntax
  ctl COMMAND                     a control command
  wait SECONDS
  read INDEX:SUB TYPE VALUE       TYPE is u8 u16 u24 u32 i8 i16 i24 i32 or str
  read INDEX:SUB abort CODE
  write INDEX:SUB TYPE VALUE [abort CODE]    "save" and "load" stand for their signatures
  get SIGNAL VALUE
  expect ID#HEX                   some frame is exactly this; '.' stands for any digit
  expect ID TYPE VALUE...         the last frame with this ID is these values; a TYPE holds on
  always ID TYPE VALUE...         there are frames with this ID, and all are these values
  varies ID                       the frames with this ID are not all alike
  count ID N                      so many frames with this ID
  says TEXT                       standard error contains this, at any time

A number that is checked may be N~TOLERANCE. A '#' between spaces starts a comment.
"""

import itertools
import os
import re
import shlex
import subprocess
import tempfile
from bisect import bisect_left
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

ROOT = Path(__file__).resolve().parents[2]
CANEMU = os.environ.get("CANEMU", str(ROOT / "build" / "canemu"))

SLOT_US = 10_000
FIRST_SLOT_US = 100_000
FRAME = re.compile(r"\((\d+\.\d{6})\) \S+ ([0-9A-F]+)#(\S*)$")
ANSWER = re.compile(r"# (\d+\.\d{6}) (\S+) (\S+)$")
TYPE = re.compile(r"[ui](8|16|24|32)$")
SIGNATURES = {"save": "0x65766173", "load": "0x64616F6C"}


def simulate(arguments, script, end_us):
    """Returns (microsecond, ID or name, data) for each frame and answer, and standard error."""
    with tempfile.NamedTemporaryFile("w", suffix=".log") as file:
        file.writelines(f"({at / 1e6:.6f}) {action}\n" for at, action in script)
        file.flush()
        command = [CANEMU, "sim", *arguments, "--script", file.name, "--for", f"{end_us / 1e6:.6f}"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=ROOT)
    assert done.returncode == 0, f"exit {done.returncode}: {done.stderr}"
    lines = (FRAME.match(line) or ANSWER.match(line) for line in done.stdout.splitlines())
    return [(round(float(m[1]) * 1e6), m[2], m[3]) for m in lines if m], done.stderr


def near(value, wanted):
    centre, _, tolerance = wanted.partition("~")
    target = int(centre, 16) if centre.startswith("0x") else float(centre)
    return abs(value - target) <= float(tolerance or 0)


def size(kind):
    return int(kind[1:]) // 8


def little_endian(value, kind):
    return value.to_bytes(size(kind), "little", signed=kind[0] == "i").hex().upper()


def multiplexer(address):
    """6010:00 as an SDO carries it."""
    index, sub = address.split(":")
    return index[2:] + index[:2] + sub


def abort(address, code):
    return "80" + multiplexer(address) + little_endian(int(code, 16), "u32")


def mismatch(frame, words, padded=False):
    """How a frame's data differs from the typed values; empty if it does not."""
    data, kind = bytes.fromhex(frame), ""
    for word in words:
        if TYPE.match(word):
            kind = word
            continue
        value = int.from_bytes(data[: size(kind)], "little", signed=kind[0] == "i")
        if len(data) < size(kind) or not near(value, word):
            return f"{value} in {frame}"
        data = data[size(kind) :]
    return f"too long: {frame}" if data and not padded else ""


@dataclass
class Slot:
    start_us: int
    end_us: int
    # (step, ID or name, check). A check takes that ID's data, and says what is wrong with it.
    checks: list = field(default_factory=list)


class Case:
    def __init__(self, title):
        self.title = title
        self.arguments = []
        self.options = ["--ideal"]
        self.node_id = 1
        self.script = []
        self.slots = [Slot(0, FIRST_SLOT_US)]
        self.messages = []
        self.place = ""

    def step(self, line, place=""):
        self.place = f"{place}: {line}" if place else line
        verb, *words = shlex.split(line)
        if not hasattr(self, f"do_{verb}"):
            raise ValueError(f"{self.place}: unknown step")
        getattr(self, f"do_{verb}")(*words)

    def play(self):
        assert self.messages or any(slot.checks for slot in self.slots), "the case checks nothing"
        arguments = self.arguments + self.options
        output, errors = simulate(arguments, self.script, self.slots[-1].end_us)
        wrong = [f"{text!r} is not in {errors!r}" for text in self.messages if text not in errors]
        times = [at for at, _, _ in output]
        for slot in self.slots:
            seen = output[bisect_left(times, slot.start_us) : bisect_left(times, slot.end_us)]
            for place, name, check in slot.checks:
                if found := check([data for _, key, data in seen if key == name]):
                    wrong.append(f"{place}  (at {slot.start_us / 1e6:.2f} s, found {found})")
        assert not wrong, "\n".join(wrong)

    def open(self, action="", length_us=SLOT_US):
        now_us = self.slots[-1].end_us
        self.slots.append(Slot(now_us, now_us + length_us))
        if action:
            self.script.append((now_us, action))

    def check(self, name, check):
        """For a check that needs at least one frame."""
        self.slots[-1].checks.append((self.place, name, lambda s: check(s) if s else "nothing"))

    def check_any(self, name, accepts):
        self.check(name, lambda seen: "" if any(map(accepts, seen)) else str(seen[-3:]))

    def sdo(self, request, reply):
        self.open(f"vcan0 {0x600 + self.node_id:03X}#{request:0<16}")
        self.check_any(f"{0x580 + self.node_id:03X}", re.compile(reply).fullmatch)

    def read_string(self, address, text):
        where = multiplexer(address)
        if len(text) <= 4:
            self.sdo(f"40{where}", f"{0x53 - 4 * len(text):02X}{where}{text.hex().upper():0<8}")
            return
        self.sdo(f"40{where}", f"41{where}{little_endian(len(text), 'u32')}")
        for number, at in enumerate(range(0, len(text), 7)):
            part, toggle = text[at : at + 7], number % 2 << 4
            first = toggle | (7 - len(part)) << 1 | (at + 7 >= len(text))
            self.sdo(f"{0x60 | toggle:02X}", f"{first:02X}{part.hex().upper():.<14}")

    def do_run(self, *arguments):
        self.arguments = list(arguments)

    def do_noisy(self):
        self.options = []

    def do_node(self, node_id):
        self.node_id = int(node_id, 0)

    def do_send(self, frame):
        self.open(f"vcan0 {frame}")

    def do_ctl(self, *words):
        self.open(" ".join(words))

    def do_wait(self, seconds):
        self.open(length_us=round(float(seconds) * 1e6))

    def do_read(self, address, kind, *value):
        where = multiplexer(address)
        if kind == "abort":
            self.sdo(f"40{where}", abort(address, value[0]))
        elif kind == "str":
            self.read_string(address, " ".join(value).encode())
        else:
            self.sdo(f"40{where}", f"{0x53 - 4 * size(kind):02X}{where}.{{8}}")
            reply = f"{0x580 + self.node_id:03X}"
            self.check(reply, lambda seen: mismatch(seen[-1][8:], [kind, *value], padded=True))

    def do_write(self, address, kind, value, *refusal):
        where, data = multiplexer(address), int(SIGNATURES.get(value, value), 0)
        request = f"{0x33 - 4 * size(kind):02X}{where}{little_endian(data, kind)}"
        self.sdo(request, abort(address, refusal[1]) if refusal else f"60{where}00000000")

    def do_get(self, name, wanted):
        self.open(f"get {name}")
        self.check_any(name, lambda value: near(float(value), wanted))

    def do_expect(self, frame, *words):
        name, is_pattern, pattern = frame.partition("#")
        if is_pattern:
            self.check_any(name, re.compile(pattern).fullmatch)
        else:
            self.check(name, lambda seen: mismatch(seen[-1], words))

    def do_always(self, name, *words):
        self.check(name, lambda seen: max(mismatch(data, words) for data in seen))

    def do_varies(self, name):
        self.check(name, lambda seen: "" if len(set(seen)) > 1 else f"only {seen[0]}")

    def do_count(self, name, wanted):
        def check(seen):
            return "" if near(len(seen), wanted) else str(len(seen))

        self.slots[-1].checks.append((self.place, name, check))

    def do_says(self, *words):
        self.messages.append(" ".join(words))


def numbered_lines(path):
    """(place, line) for each line of a file that is more than a comment."""
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if line := re.sub(r"(^|\s)#(\s.*)?$", "", line).strip():
            yield f"{path.name}:{number}", line


def variants(lines):
    """The substitutions that a case's `each` lines ask for, in every combination."""
    choices = []
    for line in lines:
        names, _, sets = line.removeprefix("each ").partition(" = ")
        words = [one.split() for one in sets.strip("| ").split("|")]
        choices.append([dict(zip(names.split(), one, strict=True)) for one in words])
    for combination in itertools.product(*choices):
        yield {name: word for choice in combination for name, word in choice.items()}


def build(title, steps):
    for words in variants(line for _, line in steps if line.startswith("each ")):
        case = Case(f"{title} ({' '.join(words.values())})" if words else title)
        for place, line in steps:
            if not line.startswith("each "):
                case.step(Template(line).substitute(words), place)
        yield case


def load(path):
    blocks = []
    for place, line in numbered_lines(path):
        if line.startswith("case "):
            blocks.append((line.removeprefix("case "), []))
        elif line.startswith("|"):
            first_place, start = blocks[-1][1].pop()
            blocks[-1][1].append((first_place, f"{start} {line}"))
        else:
            blocks[-1][1].append((place, line))
    return [case for title, steps in blocks for case in build(title, steps)]
