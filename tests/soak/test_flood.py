"""One device answers 10,000 requests a second, while other clients come and go."""

import socket
import time

import rig
from soak import cpu_s, descriptors, length, memory_kib

FRAMES_PER_S = 10_000
BURST = 100
HEARTBEAT = "701#7F"


def exchange(number):
    """A request and its answer. Every other one names its own index, which shows the order."""
    if number % 2:
        return "601#4018100100000000", "581#431810010D010000"
    index = (0x7000 + number % 0x1000).to_bytes(2, "little").hex().upper()
    return f"601#40{index}0000000000", f"581#80{index}0000000206"


def flood_for_a_second(port, began):
    """Returns the number of heartbeats among the answers."""
    heartbeats = 0
    for first in range(0, FRAMES_PER_S, BURST):
        time.sleep(max(0, began + first / FRAMES_PER_S - time.monotonic()))
        requests, answers = zip(*map(exchange, range(first, first + BURST)), strict=True)
        port.send(*requests)
        for answer in answers:
            while (frame := port.receive()) == HEARTBEAT:
                heartbeats += 1
            assert frame == answer
    return heartbeats


def come_and_go(daemon):
    rig.hub_socket(daemon.env["CANEMU_BUS_SOCKET"]).close()
    with socket.socket(socket.AF_UNIX) as impatient:
        impatient.connect(str(daemon.socket))
        impatient.sendall(b"objects\nwait state off timeout=1000\n")


@rig.builtin_only
def test_a_flood_is_answered_frame_for_frame_in_flat_memory(start):
    seconds = length(short=3, full=600)
    daemon = start("twk-nbn65-safety-2d", "--power-off")
    port = daemon.port()
    daemon.ctl("power", "on")
    assert port.receive() == "701#00"
    daemon.ctl("write", 1017, 10)
    open_files = descriptors(daemon.process)

    heartbeats, memory, began = 0, [], time.monotonic()
    for second in range(seconds):
        come_and_go(daemon)
        heartbeats += flood_for_a_second(port, began + second)
        memory.append(memory_kib(daemon.process))
    elapsed_s, used_s = time.monotonic() - began, cpu_s(daemon.process)
    daemon.ctl("power", "off")
    heartbeats += port.drain().count(HEARTBEAT)

    requests = seconds * FRAMES_PER_S
    assert daemon.counter("received") == requests
    assert daemon.counter("sent") == 1 + requests + heartbeats
    assert heartbeats > 0
    for counter in ["tx_overflows", "rx_overflows", "client_drops"]:
        assert daemon.counter(counter) == 0
    rig.wait_until(
        lambda: descriptors(daemon.process) <= open_files, "the clients' sockets to close"
    )
    assert max(memory) <= memory[1] + 256
    print(
        f"\n{requests} requests and {heartbeats} heartbeats in {elapsed_s:.2f} s,"
        f" on {used_s / elapsed_s:.1%} of a core; memory {memory[1]} to {memory[-1]} KiB"
    )
