"""How soon frames arrive, each beside a bare process that does nothing but send them."""

from collections.abc import Iterator
from pathlib import Path

from harness import BUILTIN, KERNEL, MOTUS, MOVING, NVA65, Bench, Row, cyclic_pdo, ratio_row

SDO_BOUND = 1.35
LATENESS_BOUND = 1.5
SYNC_BOUND = 1.5

# One frame too many or too few would show as 1,000 us.
DRIFT_BOUND_US = 100

NODES = 127
LATENESS_S = 60
SYNC_MS = 4000


def sdo(bench: Bench) -> Iterator[Row]:
    for device in (NVA65, MOTUS):
        found = bench.measure(KERNEL, [f"{device}@1"], bench.probe("sdo", 1), pinned=True)
        figure = f"SDO round trip, {KERNEL}, {device}"
        yield ratio_row(figure, found["device_us"], found["bare_us"], "us", SDO_BOUND)


def lateness(bench: Bench) -> Iterator[Row]:
    """User-Mode Linux cannot carry two frames a millisecond, so it is not tried."""
    options = [MOTUS, *cyclic_pdo(MOTUS, 1), *MOVING]
    has_vcan = Path("/sys/class/net", KERNEL).exists()
    for bus in (BUILTIN, KERNEL) if has_vcan else (BUILTIN,):
        found = bench.measure(bus, options, bench.probe("lateness", LATENESS_S))
        figure = f"Lateness of a 1 ms PDO, 99th percentile, {bus}"
        yield ratio_row(figure, found["device_us"], found["bare_us"], "us", LATENESS_BOUND)
        yield Row(
            f"  its drift in {LATENESS_S} s",
            f"{found['device_drift_us']:+.1f} us",
            f"{found['bare_drift_us']:+.1f} us",
            f"within {DRIFT_BOUND_US} us",
            abs(found["device_drift_us"]) <= DRIFT_BOUND_US,
        )


def sync_row(bench: Bench, bus: str, pause_ms: int, link: str, bound: float | None) -> Row:
    probe = bench.probe("sync", NODES, pause_ms, SYNC_MS // pause_ms, link)
    found = bench.measure(bus, [f"{MOTUS}@1-{NODES}"], probe, pinned=bus == KERNEL)
    figure = f"SYNC to the last of {NODES} PDOs, every {pause_ms} ms, {bus}"
    if link == "pair":
        figure = "  against a pair of sockets, with no hub or preload"
    return ratio_row(figure, found["device_us"], found["bare_us"], "us", bound)


def sync(bench: Bench) -> Iterator[Row]:
    """A long pause is the harder case for devices that put off their sampling."""
    for bus in (KERNEL, BUILTIN):
        for pause_ms in (10, 90):
            yield sync_row(bench, bus, pause_ms, "bus", SYNC_BOUND)
    yield sync_row(bench, BUILTIN, 90, "pair", None)
