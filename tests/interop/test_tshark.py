"""Wireshark's CANopen and J1939 dissectors find nothing malformed in what the devices send."""

import json
import struct
import subprocess

import pytest
from program import canemu, frames, sim
from rig import pack_frame
from test_masters import CANOPEN_PROFILES, PROFILES

LINKTYPE_CAN_SOCKETCAN = 227
SDO = "601#"

# So that the check cannot pass on a quiet bus. The unknown one is the SRDO.
CANOPEN_KINDS = [
    *("Boot-up", "Pre-operational", "Operational", "EMCY", "PDO1 (tx)", "PDO2 (tx)", "Unknown (2)"),
    *("Initiate upload response", "Upload segment response", "Initiate download response"),
    *("Download segment response", "Block upload", "Block download", "Abort transfer"),
    *("Inquire node-ID", "Configure bit timing", "Store configuration", "Identify slave"),
]
J1939_PGNS = {59392, 60928, 61184, 61459, 61481, 65280, 65281}


def write_pcap(path, texts):
    """That link type is a struct can_frame with its identifier in network byte order."""
    with open(path, "wb") as pcap:
        pcap.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 16, LINKTYPE_CAN_SOCKETCAN))
        for number, text in enumerate(texts):
            raw = pack_frame(text)
            can_id = struct.pack(">I", *struct.unpack("=I", raw[:4]))
            pcap.write(struct.pack("<IIII", number, 0, 16, 16) + can_id + raw[4:])


@pytest.fixture
def dissect(tmp_path):
    """Gives, for each frame: its text, its protocol, its summary, and any complaint."""

    def run(texts, protocol):
        write_pcap(tmp_path / "bus.pcap", texts)
        command = [
            "tshark",
            "-n",
            "-r",
            tmp_path / "bus.pcap",
            "-d",
            f"can.subdissector,{protocol}",
        ]
        for field in ("frame.protocols", "_ws.col.Info", "_ws.malformed", "_ws.expert.message"):
            command += ["-e", field]
        output = subprocess.check_output([*command, "-T", "fields"], text=True)
        rows = [line.split("\t") for line in output.splitlines()]
        assert len(rows) == len(texts)
        assert all(protocol in row[0] for row in rows)
        return [(text, row[1], "".join(row[2:])) for text, row in zip(texts, rows, strict=True)]

    return run


def complaints(dissected):
    return [row for row in dissected if row[2]]


def listing(device, command):
    reply = canemu("run", device, "--bus", "builtin", "--", "canemu", "ctl", "--json", command)
    return json.loads(reply.stdout)[command]


def play(device, lines):
    """What the device sends when it is given a line every 50 ms."""
    script = "".join(
        f"({n / 20}) {'vcan0 ' if '#' in line else ''}{line}\n" for n, line in enumerate(lines, 1)
    )
    options = ["--set", "pitch=sine(15,0.3)"]
    return frames(sim(device, *options, script=script, seconds=len(lines) / 20 + 2).stdout)


def each_fault(device, prompts):
    for fault in listing(device, "faults"):
        yield from [*prompts, f"fault {fault['name']}", *prompts, "clear all", "power cycle"]


def canopen_session(device):
    start = ["080#", "000#0101", "080#", "181#R8", "701#R1"]
    yield "080#"
    for entry in listing(device, "objects"):
        index, sub = entry["name"].split(":")
        address = index[2:] + index[:2] + sub
        for command in ("40", "23", "A4"):  # a read, a write, and the start of a block read
            yield f"{SDO}{command}{address}7F000000"
        yield "factory-reset"
        yield "080#"
    yield from (SDO + data.ljust(16, "0") for data in ["400810", "60", "70", "60", "70"])
    yield from (SDO + data.ljust(16, "0") for data in ["2117100002", "0B64", "2310100173617665"])
    yield from (SDO + data.ljust(16, "0") for data in ["C617100002", "8164", "D5", "400810"])
    yield from each_fault(device, [f"{SDO}2FFE1300A5000000", *start])
    yield "080#"
    for data in ["0401", "5A", "5B", "5C", "5D", "5E", "130003", "130005", "1106", "17", "11FF"]:
        yield "7E5#" + data.ljust(16, "0")
    yield from ["7E5#0400000000000000", "000#8200", "7E5#4C00000000000000", "7E5#5100000000800000"]


def j1939_session(device):
    requests = [f"18EA8001#{pgn}" for pgn in ("00EE00", "13F000", "29F000", "00FF00", "CAFE00")]
    yield from [f"0CEF8001#{index}020064000000" for index in ("0030", "1030", "5030", "0099")]
    yield from ["0CEF8001#0010010000000000", "0CEF8001#0023020053415645"]
    yield from each_fault(device, requests)
    yield from ["18EEFF80#0100000000000000", "0CEF8101#1020020000000000"]
    yield from ["18EEFF81#0200000000000000", *["18EAFF01#00EE00"] * 5]


def test_canopen(dissect):
    sent = [
        text
        for profile in CANOPEN_PROFILES
        for text in dict.fromkeys(play(f"{profile}@1", list(canopen_session(profile))))
    ]
    dissected = dissect(sent, "canopen")
    assert complaints(dissected) == []
    summaries = "\n".join({summary for _, summary, _ in dissected})
    assert [kind for kind in CANOPEN_KINDS if kind not in summaries] == [], summaries


def test_j1939(dissect):
    devices = [profile for profile in PROFILES if profile.endswith("-j1939")]
    sent = [text for device in devices for text in play(device, list(j1939_session(device)))]
    dissected = dissect(list(dict.fromkeys(sent)), "j1939")
    assert complaints(dissected) == []
    assert {int(summary.split()[1]) for _, summary, _ in dissected} == J1939_PGNS
    # This dissector accepts any length.
    assert {len(text.partition("#")[2]) // 2 for text in sent} == {8}


@pytest.mark.parametrize("text", ["581#4300", "081#FF", "7E4#5A01"])
def test_a_frame_that_is_too_short_is_noticed(dissect, text):
    assert "Malformed" in complaints(dissect([text], "canopen"))[0][2]
