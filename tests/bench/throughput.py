"""How fast the arithmetic runs, in the processor time of the best of several runs."""

import io
import json
import math
import time
from collections.abc import Iterator, Sequence

import numpy as np
from harness import (
    MOTUS,
    MOVING,
    NVA65,
    SHAKING,
    START_FRAME,
    TILTING,
    WAKE_FRAME,
    Bench,
    Row,
    cpu_s_of,
    cyclic_pdo,
    output_of,
    ratio_row,
)
from numpy.typing import NDArray
from vqf import VQF

SIM_BOUND = 5000

SECONDS = 3600
RATE_HZ = 200
PERIOD_MS = 10
RUNS = 5
STANDARD_GRAVITY = 9.80665
UP_TOLERANCE = 0.01

# Without noise, what is left in the filters decays towards the denormal numbers.
QUIET_AFTER_LOUD = ["--ideal", "--set=ax=1+step(-1,1)", "--set=gx=50+step(-50,1)"]

SOURCES = {
    "tilting": TILTING,
    "shaking": SHAKING,
    "tilting and shaking": MOVING,
    "quiet after loud": QUIET_AFTER_LOUD,
}


def record_motion(bench: Bench) -> NDArray[np.float64]:
    """Rows of t, ax, ay, az, gx, gy and gz, as a moving Motus feels them."""
    signals = ",".join(f"{sensor}.{axis}" for sensor in ("accel", "gyro") for axis in "xyz")
    tracing = [f"--trace={signals}", "--trace-file=-", f"--trace-every={1 / RATE_HZ}"]
    trace = output_of([bench.canemu, "sim", MOTUS, *MOVING, *tracing, f"--for={SECONDS}"])
    return np.loadtxt(io.BytesIO(trace), delimiter=",", skiprows=1)


def simulate_s(bench: Bench, options: Sequence[str]) -> float:
    log = bench.scratch / "sent.log"
    command = [str(bench.canemu), "sim", *options, f"--for={SECONDS}"]
    took_s = cpu_s_of(command, log)
    if log.read_bytes().count(b"\n") < SECONDS * 1000 // PERIOD_MS:
        raise RuntimeError(f"{' '.join(command)} logged too few frames")
    return took_s


def speed_of(bench: Bench, device: str, source: Sequence[str]) -> float:
    script = bench.script("sim", [(0, WAKE_FRAME), (0, START_FRAME)])
    options = [device, *cyclic_pdo(device, PERIOD_MS), script, *source]
    return SECONDS / min(simulate_s(bench, options) for _ in range(RUNS))


def sim(bench: Bench) -> Iterator[Row]:
    feed = bench.scratch / "feed.csv"
    np.savetxt(feed, record_motion(bench), "%.5f", ",", header="t,ax,ay,az,gx,gy,gz", comments="")
    for device in (MOTUS, NVA65):
        for name, source in SOURCES.items():
            speed = speed_of(bench, device, source)
            figure, bound = f"sim, {device}, {name}", f">= {SIM_BOUND:,} x"
            yield Row(figure, f"{speed:,.0f} x", "real time", bound, speed >= SIM_BOUND)
        speed = speed_of(bench, device, [f"--feed={feed}"])
        yield Row("  checking and playing a recording", f"{speed:,.0f} x", "real time")


def fusion(bench: Bench) -> Iterator[Row]:
    samples = record_motion(bench)[:, 1:]
    accel = np.ascontiguousarray(samples[:, :3]) * STANDARD_GRAVITY
    gyro = np.radians(np.ascontiguousarray(samples[:, 3:]))
    own_ns = vqf_ns = math.inf
    for _ in range(RUNS):
        probe = bench.probe("fusion", RATE_HZ, len(samples))
        found = json.loads(output_of(probe, samples.tobytes()))
        own_ns = min(own_ns, found["sample_ns"])

        started_ns = time.thread_time_ns()
        _, x, y, _ = VQF(1 / RATE_HZ).updateBatch(gyro, accel)["quat6D"][-1]
        vqf_ns = min(vqf_ns, (time.thread_time_ns() - started_ns) / len(samples))
        if abs(found["last_up_z"] - (1 - 2 * (x * x + y * y))) > UP_TOLERANCE:
            raise RuntimeError("the two filters do not end at the same tilt")
    yield ratio_row("Fusion per sample, against VQF", own_ns, vqf_ns, "ns", 1)
