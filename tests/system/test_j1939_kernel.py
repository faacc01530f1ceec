"""The J1939 devices against the Linux kernel's J1939 stack and can-utils' j1939acd."""

import socket
import struct
import time

import pytest
import rig

DEVICE = "gemac-motus-2d-j1939"
DEVICE_NAME = 0x8000_9100_6AC0_0001
LOWER_NAME = 0x0000_0000_0000_1234
HIGHER_NAME = 0xA000_0000_0000_1234
MASTER = 0x20

PGN_ACKNOWLEDGEMENT = 0xE800
PGN_REQUEST = 0xEA00
PGN_CLAIM = 0xEE00
PGN_PROPRIETARY_A = 0xEF00
PGN_COMMANDED_ADDRESS = 0xFED8
PGN_SLOPES = 0xFF00


def claim(address, name):
    return f"18EEFF{address:02X}#{name.to_bytes(8, 'little').hex().upper()}"


class Master:
    """A socket of the kernel's stack, which keeps its own table of who has claimed what."""

    def __init__(self, connection):
        self.socket = connection
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        connection.bind(("vcan0", socket.J1939_NO_NAME, socket.J1939_NO_PGN, MASTER))
        connection.settimeout(rig.PATIENCE_S)

    def send(self, pgn, data, name=socket.J1939_NO_NAME, address=socket.J1939_NO_ADDR):
        self.socket.sendto(data, ("vcan0", name, pgn, address))

    def receive(self, pgn, name=None, address=None):
        """The data of the next such message."""
        deadline = time.monotonic() + rig.PATIENCE_S
        while time.monotonic() < deadline:
            data, (_, from_name, from_pgn, from_address) = self.socket.recvfrom(64)
            if from_pgn == pgn and name in (None, from_name) and address in (None, from_address):
                return data
        raise AssertionError(f"no PGN {pgn} from NAME {name}, address {address}")


@pytest.fixture
def master():
    with socket.socket(socket.AF_CAN, socket.SOCK_DGRAM, socket.CAN_J1939) as connection:
        yield Master(connection)


def start_claim_daemon(daemon, name, folder):
    """j1939acd wants address 128, and falls back on 200."""
    cache = folder / "addresses"
    return daemon.spawn("j1939acd", "-a", 128, "-r", "128,200", "-c", cache, f"{name:x}", "vcan0")


@rig.kernel_only
def test_the_kernel_learns_the_claim_and_reads_a_parameter_by_name(master, start):
    start(DEVICE, "--ideal", "--set", "pitch=10")
    assert master.receive(PGN_CLAIM, address=128) == DEVICE_NAME.to_bytes(8, "little")
    assert struct.unpack("<4h", master.receive(PGN_SLOPES, name=DEVICE_NAME)) == (1000, 0, 1000, 0)

    master.send(PGN_PROPRIETARY_A, struct.pack("<HBBI", 0x2111, 1, 0, 0), name=DEVICE_NAME)
    reply = master.receive(PGN_PROPRIETARY_A, name=DEVICE_NAME)
    assert struct.unpack("<HBBI", reply) == (0x2111, 1, 0, 5000)


@rig.kernel_only
def test_the_kernel_gets_a_requested_group_and_a_nack(master, start):
    start(DEVICE, "--ideal")
    master.send(PGN_REQUEST, (61481).to_bytes(3, "little"), address=128)
    assert master.receive(61481)[:7] == bytes.fromhex("00007D00007D00")
    master.send(PGN_REQUEST, (65242).to_bytes(3, "little"), address=128)
    assert master.receive(PGN_ACKNOWLEDGEMENT) == bytes.fromhex("01FFFFFF20DAFE00")


@rig.kernel_only
def test_the_kernels_transport_protocol_commands_an_address(master, start):
    start(DEVICE)
    master.send(PGN_COMMANDED_ADDRESS, struct.pack("<QB", DEVICE_NAME, 0x55))
    master.receive(PGN_SLOPES, name=DEVICE_NAME, address=0x55)


@rig.kernel_only
def test_the_device_yields_to_j1939acd_with_a_lower_name(master, start, tmp_path):
    daemon = start(DEVICE)
    port = daemon.port()
    start_claim_daemon(daemon, LOWER_NAME, tmp_path)
    port.expect(claim(128, LOWER_NAME))
    port.expect(claim(129, DEVICE_NAME))
    master.receive(PGN_SLOPES, name=DEVICE_NAME, address=129)


@rig.kernel_only
def test_j1939acd_with_a_higher_name_yields_to_the_device(start, tmp_path):
    daemon = start(DEVICE, "--power-off")
    port = daemon.port()
    start_claim_daemon(daemon, HIGHER_NAME, tmp_path)
    port.expect(claim(128, HIGHER_NAME))
    daemon.ctl("power", "on")
    port.expect(claim(200, HIGHER_NAME))
    port.expect("0CFF0080#")


def test_three_protocols_share_a_bus(start):
    devices = ["gemac-motus-2d-canopen", DEVICE, "gemac-motus-2d-can"]
    port = start(*devices, "--ideal", "--set", "pitch=10").port()
    assert port.ask("60A#4010600000000000", "58A#") == "58A#4B106000E8030000"
    assert port.ask("0CEF8001#0050010000000000", "0CEF0180#") == "0CEF0180#00500100E8030000"
    assert port.ask("300#00", "301#") == "301#0003E8030000"
