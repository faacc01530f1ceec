"""What the daemon takes from its machine: when busy, when idle and when starting."""

import statistics
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

from harness import (
    BUILTIN,
    MOTUS,
    MOVING,
    NVA65,
    START_FRAME,
    WAKE_FRAME,
    Bench,
    Row,
    cyclic_pdo,
    ratio_row,
)

CROWD_BOUND_PERCENT = 15
CROWD_BOUND_MB = 12
GROWTH_BOUND = 1.25  # of the cost of one sensor, from one crowd to the next larger
IDLE_BOUND_PERCENT = 0.2
START_BOUND_MS = 20

CROWDS = (1, 8, 32, 127)
PERIOD_MS = 10
WINDOW_S = 4
MARKER_FRAME = "7FF#"
STARTS = 21


def window(seconds: float) -> list[tuple[float, str]]:
    """The markers between which probe_load measures."""
    return [(1, MARKER_FRAME), (1 + seconds, MARKER_FRAME)]


def run_crowd(bench: Bench, size: int, motion: Sequence[str], *, spread: bool) -> dict[str, float]:
    """The sensors send at the same instant, or spread evenly over the period."""
    step_s = PERIOD_MS / 1000 / size
    starts = [(0.5 + node * step_s, f"000#01{node:02X}") for node in range(1, size + 1)]
    frames = [(0.1, WAKE_FRAME), *(starts if spread else [(0.505, START_FRAME)])]
    script = bench.script("crowd", frames + window(WINDOW_S))
    options = [f"{MOTUS}@1-{size}", *cyclic_pdo(MOTUS, PERIOD_MS), *motion, script]
    return bench.measure(BUILTIN, options, bench.probe("load"))


def crowd_rows(name: str, found: dict[str, float]) -> Iterator[Row]:
    due = CROWDS[-1] * WINDOW_S * 1000 // PERIOD_MS
    percent, frames, mb = found["cpu_percent"], found["frames"], found["memory_kib"] * 1024 / 1e6
    yield Row(
        f"{CROWDS[-1]} Motus sensors every {PERIOD_MS} ms, {name}",
        f"{percent:.1f} % of a core",
        "",
        f"<= {CROWD_BOUND_PERCENT} %",
        percent <= CROWD_BOUND_PERCENT,
    )
    yield Row("  frames received", f"{frames}", f"{due} due", "none lost", frames == due)
    yield Row("  peak memory", f"{mb:.1f} MB", "", f"<= {CROWD_BOUND_MB} MB", mb <= CROWD_BOUND_MB)


def crowd(bench: Bench) -> Iterator[Row]:
    moving = {size: run_crowd(bench, size, MOVING, spread=False) for size in CROWDS}
    yield from crowd_rows("at rest", run_crowd(bench, CROWDS[-1], [], spread=False))
    yield from crowd_rows("moving", moving[CROWDS[-1]])
    yield from crowd_rows("moving, out of step", run_crowd(bench, CROWDS[-1], MOVING, spread=True))

    period_us = PERIOD_MS * 1000
    frame_us = {size: moving[size]["cpu_percent"] / 100 * period_us / size for size in CROWDS}
    for fewer, more in pairwise(CROWDS):
        figure = f"Cost of a frame, {more} moving sensors against {fewer}"
        yield ratio_row(figure, frame_us[more], frame_us[fewer], "us", GROWTH_BOUND)


def idle(bench: Bench) -> Iterator[Row]:
    devices = (NVA65, MOTUS, "siko-ims360-2d", "twk-nbn65", "twk-nbn65-safety-2d")
    script = bench.script("idle", [(0.1, WAKE_FRAME), *window(10)])

    def percent_of(device: str) -> float:
        return bench.measure(BUILTIN, [device, script], bench.probe("load"))["cpu_percent"]

    with ThreadPoolExecutor(len(devices)) as pool:
        for device, percent in zip(devices, pool.map(percent_of, devices), strict=True):
            yield Row(
                f"Idle, {device}",
                f"{percent:.3f} % of a core",
                "",
                f"< {IDLE_BOUND_PERCENT} %",
                percent < IDLE_BOUND_PERCENT,
            )


def first_output_ms(command: Sequence[str | Path]) -> float:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        if not process.stdout or not process.stdout.readline():
            raise RuntimeError(f"{' '.join(map(str, command))} printed nothing")
        return (time.perf_counter() - started) * 1000


def start_row(bench: Bench, name: str, device: str) -> Row:
    """The daemon starts its command only after the boot-up frame, so this errs on the slow side."""
    daemon: list[str | Path] = [bench.canemu, "run", device, f"--bus={BUILTIN}", "--", "echo"]
    took_ms = statistics.median(first_output_ms(daemon) for _ in range(STARTS))
    bare_ms = statistics.median(first_output_ms(["echo"]) for _ in range(STARTS))
    return Row(
        f"Start to boot-up, {name}",
        f"{took_ms:.1f} ms",
        f"{bare_ms:.1f} ms",
        f"< {START_BOUND_MS} ms",
        took_ms < START_BOUND_MS,
    )


def start(bench: Bench) -> Iterator[Row]:
    yield start_row(bench, NVA65, NVA65)
    yield start_row(bench, "siko-ims360-2d", "siko-ims360-2d")
    yield start_row(bench, f"127 of {NVA65}", f"{NVA65}@1-127")
