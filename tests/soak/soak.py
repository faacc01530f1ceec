"""What the soak tests share. `make test` runs them short, and `make soak` at full length."""

import os
from pathlib import Path

IS_FULL = os.environ.get("CANEMU_SOAK") == "full"


def length(short, full):
    return full if IS_FULL else short


def memory_kib(process):
    """What it has allocated and touched, without the pages of its code."""
    return int(Path(f"/proc/{process.pid}/status").read_text().split("RssAnon:")[1].split()[0])


def descriptors(process):
    return len(os.listdir(f"/proc/{process.pid}/fd"))


def cpu_s(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(") ")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
