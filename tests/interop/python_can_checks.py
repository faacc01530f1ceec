"""python-can beside an NVA65 and a J1939 Motus. test_masters.py runs this on their bus."""

import asyncio
import time

import can
import pytest

PATIENCE_S = 30
DEVICE_TYPE = can.Message(
    arbitration_id=0x601, data=bytes.fromhex("4000100000000000"), is_extended_id=False
)


def open_bus(*can_ids, **options):
    filters = [{"can_id": i, "can_mask": 0x1FFFFFFF, "extended": i > 0x7FF} for i in can_ids]
    return can.Bus("vcan0", interface="socketcan", can_filters=filters, **options)


def frame(can_id, data="", **options):
    options = {"is_extended_id": can_id > 0x7FF, **options}
    return can.Message(arbitration_id=can_id, data=bytes.fromhex(data), **options)


def test_a_reply_comes_with_its_channel_and_time():
    with open_bus(0x581) as bus:
        before = time.time()
        bus.send(DEVICE_TYPE)
        reply = bus.recv(PATIENCE_S)
        assert (reply.channel, reply.data.hex()) == ("vcan0", "4300100000000018")
        assert before - 0.001 <= reply.timestamp <= time.time()


def test_29_bit_identifiers():
    with open_bus(0x18EEFF80) as bus:
        bus.send(frame(0x18EAFF01, "00EE00"))
        claim = bus.recv(PATIENCE_S)
        assert (claim.is_extended_id, claim.data.hex()) == (True, "0100c06a00910080")


def test_its_own_remote_frame_and_the_answer():
    with open_bus(0x701, receive_own_messages=True) as bus:
        bus.send(frame(0x701, is_remote_frame=True, dlc=1))
        request, reply = bus.recv(PATIENCE_S), bus.recv(PATIENCE_S)
        assert (request.is_remote_frame, request.dlc, reply.data[0] & 0x7F) == (True, 1, 127)


def test_a_periodic_task_is_changed_stopped_and_started_again():
    with open_bus(0x581) as bus:

        def expect(data):
            deadline = time.monotonic() + PATIENCE_S
            while bus.recv(PATIENCE_S).data.hex() != data:
                assert time.monotonic() < deadline

        task = bus.send_periodic(DEVICE_TYPE, 0.01)
        assert isinstance(task, can.interfaces.socketcan.CyclicSendTask)
        for _ in range(3):
            expect("4300100000000018")
        task.modify_data(frame(0x601, "4018100100000000"))
        expect("431810010d010000")
        task.stop()

        bus.send(frame(0x601, "4000200000000000"))
        expect("4f00200001000000")
        while bus.recv(0.1):
            pass
        task.start()
        expect("431810010d010000")


def test_a_task_of_limited_duration_ends_by_itself():
    with open_bus(0x123) as sender, open_bus(0x123) as listener:
        sender.send_periodic(frame(0x123, "01"), 1 / 64, duration=5 / 64)
        assert all(listener.recv(PATIENCE_S) for _ in range(5))
        assert listener.recv(0.2) is None


def test_a_notifier_in_asyncio():
    async def ask(bus):
        reader = can.AsyncBufferedReader()
        with can.Notifier(bus, [reader], loop=asyncio.get_running_loop()):
            bus.send(DEVICE_TYPE)
            return await asyncio.wait_for(reader.get_message(), PATIENCE_S)

    with open_bus(0x581) as bus:
        assert asyncio.run(ask(bus)).data.hex() == "4300100000000018"


def test_an_error_frame_reaches_the_device():
    with open_bus(0x081, ignore_rx_error_frames=True) as bus:
        bus.send(frame(0x004, "0020000000000000", is_error_frame=True))
        assert bus.recv(PATIENCE_S).data.hex() == "2081110000000000"


def test_a_missing_interface_is_an_error():
    with pytest.raises(OSError, match="No such device"):
        can.Bus("nosuchcan", interface="socketcan")
