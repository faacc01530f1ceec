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


def sync(bench: Bench) -> Iterator[Row]:
    """A long pause is the harder case for devices that put off their sampling."""
    options = [f"{MOTUS}@1-{NODES}"]
    for bus in (BUILTIN, KERNEL):
        for pause_ms, rounds in ((10, 300), (90, 60)):
            probe = bench.probe("sync", NODES, pause_ms, rounds)
            found = bench.measure(bus, options, probe, pinned=bus == KERNEL)
            figure = f"SYNC to the last of {NODES} PDOs, every {pause_ms} ms, {bus}"
            yield ratio_row(figure, found["device_us"], found["bare_us"], "us", SYNC_BOUND)
