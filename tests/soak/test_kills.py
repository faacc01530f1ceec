"""A daemon that is killed during a save leaves the old state or the new, never a mixture."""

import collections
import contextlib
import random
import time

import rig
from program import SAVE, SAVED
from soak import length

# Near the two ends of the state file.
OBJECTS = ["6110", "6310"]


def set_values(daemon, port, value):
    for index in OBJECTS:
        request = f"601#2B{index[2:]}{index[:2]}00{value.to_bytes(4, 'little').hex()}"
        assert port.ask(request, "581#").startswith("581#60"), daemon.log()


def time_a_save(port):
    began = time.monotonic()
    assert port.ask(SAVE, "581#") == SAVED
    return time.monotonic() - began


def was_confirmed(port):
    """Reads what the daemon had sent when it died."""
    while True:
        with contextlib.suppress(ConnectionResetError):
            message = port.socket.recv(64)
            if not message:
                return False
            if rig.unpack_frame(message[-rig.CAN_FRAME.size :]) == SAVED:
                return True


def kill_during_a_save(daemon, old, new, chance):
    """Returns the values that the state may now have."""
    port = daemon.port()
    set_values(daemon, port, old)
    save_s = time_a_save(port)
    set_values(daemon, port, new)
    port.send(SAVE)
    time.sleep(chance.uniform(0, 1.2 * min(save_s, 0.05)))
    daemon.process.kill()
    daemon.process.wait()
    return [new] if was_confirmed(port) else [old, new]


def stored_value(daemon):
    *values, fault = daemon.ctl("get", *OBJECTS, "fault.eeprom").split()[1::2]
    assert fault == "0"
    assert len(set(values)) == 1
    return int(values[0])


@contextlib.contextmanager
def daemon_on(folder):
    with contextlib.ExitStack() as cleanup:
        yield rig.Daemon(["twk-nva65", "--state-dir", folder], "builtin", cleanup)


def test_a_kill_never_damages_the_state_or_loses_a_confirmed_save(tmp_path):
    chance = random.Random(1)
    outcomes = collections.Counter()
    state, draft = tmp_path / "twk-nva65@1.state", tmp_path / "twk-nva65@1.state.new"
    for number in range(length(short=20, full=1000)):
        old, new = 2 * number + 1, 2 * number + 2
        with daemon_on(tmp_path) as daemon:
            allowed = kill_during_a_save(daemon, old, new, chance)
        with daemon_on(tmp_path) as daemon:
            found = stored_value(daemon)
        assert found in allowed
        assert set(tmp_path.iterdir()) <= {state, draft}
        if found == old:
            outcomes["old, with the new file begun" if draft.exists() else "old"] += 1
        else:
            outcomes["new, not confirmed" if old in allowed else "new, confirmed"] += 1
    print(f"\nthe state after each kill: {dict(outcomes)}")
