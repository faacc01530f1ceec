"""Runs the program as a user would, cut off from every daemon that the test did not start."""

import contextlib
import os
import subprocess
import tempfile

from rig import CANEMU, PATIENCE_S

SAVE = "601#2310100173617665"
SAVED = "581#6010100100000000"


def canemu(*arguments, status=0, prefix=(), **options):
    """Returns the CompletedProcess, which must have ended with that status."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [str(word) for word in (*prefix, CANEMU, *arguments)]
    with private_environment() as env:
        result = subprocess.run(command, timeout=PATIENCE_S, **{"env": env, **streams, **options})
    assert result.returncode == status, result.stderr
    return result


def refusal(*arguments, **options):
    """The message for bad usage or a bad file, which must have printed nothing else."""
    result = canemu(*arguments, status=2, **options)
    assert result.stdout == ""
    return result.stderr


def sim(*arguments, script="", seconds=1, **options):
    return canemu("sim", *arguments, "--script", "-", "--for", seconds, input=script, **options)


def frames(log):
    return [line.split()[2] for line in log.splitlines() if line.startswith("(")]


@contextlib.contextmanager
def private_environment():
    """An environment with a runtime folder and a service folder of its own."""
    with tempfile.TemporaryDirectory(prefix="canemu-") as folder:
        yield {
            **{name: value for name, value in os.environ.items() if name != "CANEMU_SOCKET"},
            "XDG_RUNTIME_DIR": folder,
            "CANEMU_SERVICE_DIR": f"{folder}/services",
            "PATH": f"{os.path.dirname(CANEMU)}:{os.environ['PATH']}",
        }
