"""`canemu watch` in a real terminal, which is tmux."""

import os
import re
import shlex
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from program import refusal
from rig import CANEMU, PATIENCE_S, builtin_only, end_process, wait_until

BRAILLE = re.compile("[\u2801-\u28ff]")
COLOUR = re.compile(r"\x1b\[(\d+;)*3[1-6]m")


class Terminal:
    """A tmux server of its own. The shell in it says how `watch` has ended, and then stays."""

    def __init__(self, folder):
        self.folder = folder

    def tmux(self, *words):
        command = ["tmux", "-u", "-f", os.devnull, "-S", self.folder / "tmux", *words]
        options = {"capture_output": True, "encoding": "utf-8", "timeout": PATIENCE_S}
        return subprocess.run(command, check=True, **options).stdout

    def watch(self, socket, **variables):
        variables = {"LC_ALL": "C.UTF-8", "TERM": "screen", "NO_COLOR": "", **variables}
        watch = ["env", *(f"{name}={value}" for name, value in variables.items())]
        watch += ["sh", "-c", 'echo $$ >pid; exec "$@"', "sh", CANEMU, "watch"]
        line = f"{shlex.join([*watch, '--socket', str(socket)])}; echo status $?; exec cat"
        self.tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", self.folder, "sh", "-c", line)

    def pid(self):
        return int((self.folder / "pid").read_text())

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def expect(self, pattern):
        try:
            return wait_until(lambda: re.search(pattern, self.screen()), pattern).string
        except AssertionError:
            print(self.screen())
            raise


@pytest.fixture
def terminal():
    with tempfile.TemporaryDirectory(prefix="canemu-") as folder:
        terminal = Terminal(Path(folder))
        yield terminal
        terminal.tmux("kill-server")


@builtin_only
def test_keys_shake_tilt_and_break_the_devices(start, terminal):
    daemon = start("twk-nva65", "siko-ims360-2d", "--ideal")
    port = daemon.port()
    terminal.watch(daemon.socket)
    terminal.expect("1 ○  2 ○  3 ○  4 ○")
    terminal.press("v", "v")
    assert BRAILLE.search(terminal.expect("1 ●  2 ●  3 ●  4 ●"))
    assert COLOUR.search(terminal.screen("-e"))

    terminal.press("Down", "W", "w")
    terminal.expect(r"angle\.x +11\.00°")
    terminal.press("f", "Enter")
    assert port.expect("0B2#") == "0B2#0031010000000000"
    terminal.expect(r"\[x\] supply")
    terminal.press("c", "p")
    assert port.expect("0B2#") == "0B2#0000000000000000"
    port.expect("732#00")

    terminal.press("q")
    assert terminal.expect("status 0").split() == ["status", "0"]
    assert daemon.ctl("@50", "get", "pitch") == "11"


@builtin_only
def test_the_run_led_blinks(start, terminal):
    terminal.watch(start("siko-ims360-2d").socket)
    for lamp in "●·●":
        terminal.expect(f"pre-operational +{lamp}")


@builtin_only
@pytest.mark.parametrize(
    "variables", [{"LC_ALL": "C", "TERM": "vt100"}, {"TERM": "linux", "NO_COLOR": "1"}]
)
def test_a_plain_terminal_gets_ascii_and_no_colours(start, terminal, variables):
    terminal.watch(start("twk-nva65").socket, **variables)
    terminal.expect("1 o  2 o  3 o  4 o")
    terminal.press("v", "v")
    assert terminal.expect(r"1 \*  2 \*  3 \*  4 \*").isascii()
    assert not COLOUR.search(terminal.screen("-e"))


@builtin_only
def test_127_devices_in_a_window_that_is_resized(start, terminal):
    terminal.watch(start("gemac-motus-2d-canopen@1-127").socket, LINES=24, COLUMNS=80)
    terminal.expect("1 of 127")
    terminal.press("End")
    terminal.expect("↑  122 (.|\n)*127 of 127")
    terminal.tmux("resize-window", "-x", "20", "-y", "5")
    terminal.expect("Too small")
    terminal.tmux("resize-window", "-x", "132", "-y", "48")
    terminal.expect(r"↑  116 (.|\n)*\n.{127}now\n")


@builtin_only
def test_what_the_daemon_prints_on_the_same_terminal_is_painted_over(start, terminal):
    daemon = start("twk-nva65")
    terminal.watch(daemon.socket, CANEMU_SOCKET=daemon.socket)
    terminal.expect("filter1")
    Path(terminal.tmux("display", "-p", "#{pane_tty}").strip()).write_text("a warning\n" * 30)
    terminal.press("?")
    assert "warning" not in terminal.expect(r"\A canemu (.|\n)*STATE(.|\n)*Redraw(.|\n)*q quit")


@builtin_only
def test_an_unknown_escape_sequence_is_not_taken_for_keys(start, terminal):
    daemon = start("twk-nbn65@1-2")
    terminal.watch(daemon.socket)
    terminal.expect("1 of 2")
    terminal.press("-l", "\x1b[9;9A")
    wait_until(lambda: terminal.press("j") or "2 of 2" in terminal.screen())
    assert daemon.ctl("get", "roll").splitlines() == ["@1 roll 0", "@2 roll 0"]


@builtin_only
def test_it_waits_for_a_daemon_that_is_stopped_or_gone(start, terminal):
    daemon = start("twk-nva65")
    terminal.watch(daemon.socket)
    terminal.expect("filter1")
    daemon.process.send_signal(signal.SIGSTOP)
    terminal.expect("does not answer")
    daemon.process.send_signal(signal.SIGCONT)
    wait_until(lambda: "does not answer" not in terminal.screen())

    daemon.stop()
    terminal.expect("has ended")
    successor = daemon.spawn(
        CANEMU, "run", "twk-nbn65", "--bus", "builtin", "--socket", daemon.socket
    )
    terminal.expect(r"angle\.z")
    end_process(successor)
    terminal.press("q")
    terminal.expect("status 0")


@builtin_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_restores_the_terminal(start, terminal, number):
    terminal.watch(start("twk-nva65").socket)
    terminal.expect("filter1")
    os.kill(terminal.pid(), number)
    assert terminal.expect("status 0").split() == ["status", "0"]
    assert terminal.tmux("display", "-p", "#{cursor_flag} #{alternate_on}") == "1 0\n"


@builtin_only
def test_it_ends_when_a_terminal_that_sends_no_hangup_closes(start):
    daemon = start("twk-nva65")
    ours, theirs = os.openpty()
    env = {**daemon.env, "TERM": "vt100"}
    watch = daemon.spawn(CANEMU, "watch", stdin=theirs, stdout=theirs, env=env)
    os.close(theirs)
    os.read(ours, 1)
    os.close(ours)
    assert watch.wait(PATIENCE_S) in (0, 1)


@builtin_only
@pytest.mark.parametrize("kind", ["dumb", "no-such-terminal"])
def test_a_terminal_that_cannot_be_drawn_on_is_refused(start, terminal, kind):
    terminal.watch(start("twk-nva65").socket, TERM=kind)
    assert f'terminal type "{kind}"' in terminal.expect("status 1")


def test_without_a_daemon_it_says_how_to_start_one(terminal):
    terminal.watch("nowhere")
    terminal.expect("status 1")
    assert "canemu run" in terminal.screen("-J")


def test_bad_usage():
    assert "needs a terminal" in refusal("watch")
    assert "takes no argument" in refusal("watch", "twk-nva65")
