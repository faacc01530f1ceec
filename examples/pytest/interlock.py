"""The master under test: a crane may lift only while a sound inclinometer says that it is level."""

import can

NMT, SYNC, EMCY, SLOPES = 0x000, 0x080, 0x081, 0x281
LIMIT_DEG = 5.0
TIMEOUT_S = 2.0


class Interlock:
    def __init__(self, bus: can.BusABC) -> None:
        self.bus = bus
        self.alarm: str | None = None
        self.bus.set_filters([{"can_id": i, "can_mask": 0x7FF} for i in (EMCY, SLOPES)])
        self.send(NMT, b"\x01\x01")

    def send(self, can_id: int, data: bytes = b"") -> None:
        self.bus.send(can.Message(arbitration_id=can_id, data=data, is_extended_id=False))

    def may_lift(self) -> bool:
        self.send(SYNC)
        frame = self.bus.recv(TIMEOUT_S)
        if frame is None:
            self.alarm = "no answer"
        elif frame.arbitration_id == EMCY:
            self.alarm = f"emergency {int.from_bytes(frame.data[:2], 'little'):04X}"
        elif self.alarm is None:
            return abs(int.from_bytes(frame.data[:2], "little", signed=True)) / 100 < LIMIT_DEG
        return False
