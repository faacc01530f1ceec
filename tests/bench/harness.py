"""What every figure needs: the programs, the devices' set-up, and a row of the result."""

import json
import os
import resource
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

MOTUS = "gemac-motus-2d-canopen"
NVA65 = "twk-nva65"

TILTING = ["--set=pitch=sine(10,0.5)", "--set=roll=sine(5,0.3)"]
SHAKING = ["--set=ax=sine(0.3,7)+noise(0.01)", "--set=ay=sine(0.2,3)"]
MOVING = TILTING + SHAKING

# A Motus spends the first frame that it sees on detecting the bit rate.
WAKE_FRAME = "7FE#"
START_FRAME = "000#0100"

BUILTIN = "builtin"
KERNEL = "vcan0"


class Unavailable(Exception):
    """This machine cannot measure a figure."""


@dataclass(frozen=True)
class Row:
    figure: str
    measured: str
    baseline: str
    bound: str = ""  # a figure without one is only shown
    holds: bool = True


def ratio_row(figure: str, measured: float, baseline: float, unit: str, bound: float | None) -> Row:
    texts = figure, f"{measured:.1f} {unit}, {measured / baseline:.2f} x", f"{baseline:.1f} {unit}"
    return Row(*texts, f"<= {bound} x", measured <= bound * baseline) if bound else Row(*texts)


def cyclic_pdo(device: str, period_ms: int) -> list[str]:
    """The options that make a device send its first PDO by itself, once it is operational."""
    if device == NVA65:
        return [f"--write=6200={period_ms}"]
    return ["--write=1800:02=254", f"--write=1800:05={period_ms}"]


def output_of(command: Sequence[str | Path], given: bytes = b"") -> bytes:
    result = subprocess.run(command, input=given, capture_output=True, check=False)
    message = result.stderr.decode(errors="replace").strip()
    if result.returncode == 77:  # from with-vcan
        raise Unavailable(message)
    if result.returncode != 0:
        words = " ".join(map(str, command))
        raise RuntimeError(f"{words} ended with status {result.returncode}:\n{message}")
    return result.stdout


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu_s_of(command: Sequence[str | Path], output: Path = Path(os.devnull)) -> float:
    before_s = children_cpu_s()
    with output.open("wb") as file:
        subprocess.run(command, stdout=file, stderr=subprocess.DEVNULL, check=True)
    return children_cpu_s() - before_s


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path

    @property
    def canemu(self) -> Path:
        return self.build / "canemu"

    def probe(self, name: str, *arguments: int | str) -> list[str]:
        return [str(self.build / "tests" / "bench" / f"probe_{name}"), *map(str, arguments)]

    def script(self, name: str, frames: Iterable[tuple[float, str]]) -> str:
        """The option that plays these frames, each at its second."""
        path = self.scratch / f"{name}.log"
        path.write_text("".join(f"({at:.6f}) vcan0 {frame}\n" for at, frame in frames))
        return f"--script={path}"

    def measure(
        self, bus: str, options: Sequence[str], probe: Sequence[str], *, pinned: bool = False
    ) -> dict[str, float]:
        """Runs a probe beside the daemon, both on one core if pinned, and gives its findings."""
        command: list[str | Path] = [self.canemu, "run", f"--bus={bus}", *options, "--", *probe]
        if bus == KERNEL:
            command.insert(0, ROOT / "scripts" / "with-vcan")
        if pinned:
            command[:0] = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))]
        return dict(json.loads(output_of(command)))
