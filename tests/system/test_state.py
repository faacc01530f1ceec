"""State files: what a device has stored outlasts the process, and is never lost."""

import os
import resource
import shutil
from pathlib import Path

import pytest
import rig
from program import SAVE, SAVED, canemu, frames, sim

NAME = "twk-nva65@1.state"

# Root writes to a read-only folder unless it gives that right up.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def save(folder, value, **options):
    script = f"(0) write 6112 {value}\n(0) vcan0 {SAVE}\n"
    return sim("twk-nva65", "--state-dir", folder, script=script, **options)


def stored(folder, device="twk-nva65"):
    return sim(device, "--state-dir", folder, script="(0) get 6112").stdout.split()[-1]


def test_a_save_outlasts_the_process_and_belongs_to_one_device(tmp_path):
    folder = tmp_path / "new" / "state"
    default = stored(folder)
    assert SAVED in save(folder, 333).stdout
    assert os.listdir(folder) == [NAME]
    assert stored(folder) == "333"
    assert stored(folder, "twk-nva65@2") == default
    sim("twk-nva65", "--state-dir", folder, script="(0) factory-reset")
    assert stored(folder) == default


def test_the_file_keeps_its_name_when_the_id_changes(tmp_path):
    sim("twk-nva65", "--state-dir", tmp_path, script=f"(0) write 2000 9\n(0) vcan0 {SAVE}")
    log = sim("twk-nva65", "--state-dir", tmp_path, script="(0) @9 get node-id").stdout
    assert log == "(0.000000) vcan0 709#00\n# 0.000000 node-id 9\n"
    assert os.listdir(tmp_path) == [NAME]


# Each file in format-1/, the frame that saves, and values that were written before it was saved.
# Users have such files: whatever changes in a profile or in the format, never edit them.
FROZEN = {
    "twk-nva65@1": (SAVE, {"1017": 250, "6112": 333, "6161": 1234, "61A2": 20000, "6340": 3}),
    "twk-nbn65@1": (SAVE, {"1014": 160, "1801:02": 5, "2001": 3, "6021": 3}),
    "twk-nbn65-safety-2d@1": (SAVE, {"1301:02": 50, "1301:05": 273, "1301:06": 274, "2001": 3}),
    "siko-ims360-2d@1": (SAVE, {"1800:05": 40, "2001": 500000, "3112:02": -2, "3210": -150}),
    "gemac-motus-2d-canopen@1": (SAVE, {"100C": 300, "3000:02": 700, "3003:01": 2, "6013": -25}),
    "gemac-motus-2d-j1939@128": (
        "0CEF8001#0023020053415645",
        {"2000": 500, "2016": 3, "2201": -25, "3010": 100},
    ),
    "gemac-motus-2d-can@768": ("300#5053415645", {"2012": 291, "2015": 40, "2017:01": 700}),
}


@pytest.mark.parametrize("device", FROZEN)
def test_a_file_of_format_1_loads_whole(device, tmp_path):
    save_frame, values = FROZEN[device]
    frozen = Path(__file__).with_name("format-1") / f"{device}.state"
    path = Path(shutil.copy(frozen, tmp_path))
    inode = path.stat().st_ino
    script = f"(0) vcan0 7FF#\n(0.3) get {' '.join(values)}\n(0.3) vcan0 {save_frame}\n"
    result = sim(device, "--state-dir", tmp_path, script=script)
    assert "warning" not in result.stderr
    answers = [line.split()[2:] for line in result.stdout.splitlines() if line.startswith("#")]
    assert {name: int(value) for name, value in answers} == values
    assert path.stat().st_ino != inode, "the device has not saved"
    assert set(frozen.read_text().splitlines()[1:-1]) <= set(path.read_text().splitlines())


def test_a_damaged_file_is_reported_and_kept(tmp_path):
    default = stored(tmp_path)
    for number, damage in [(1, b"garbage"), (2, b"")]:
        (tmp_path / NAME).write_bytes(damage)
        for _ in range(2):
            result = sim("twk-nva65", "--state-dir", tmp_path, script="(0) get fault.eeprom 6112")
            assert f"kept as {NAME}.damaged-{number}" in result.stderr
            assert f"fault.eeprom 1\n# 0.000000 6112 {default}\n" in result.stdout
        assert SAVED in save(tmp_path, 333).stdout
        assert (tmp_path / f"{NAME}.damaged-{number}").read_bytes() == damage
    assert len(os.listdir(tmp_path)) == 3


def test_another_devices_file_is_refused_and_left_alone(tmp_path):
    sim("siko-ims360-2d@1", "--state-dir", tmp_path, script=f"(0) vcan0 {SAVE}")
    image = (tmp_path / "siko-ims360-2d@1.state").read_bytes()
    (tmp_path / NAME).write_bytes(image)
    assert NAME in save(tmp_path, 333, status=2).stderr
    assert (tmp_path / NAME).read_bytes() == image


def test_what_is_no_file_or_no_folder_is_refused(tmp_path):
    (tmp_path / NAME).mkdir()
    assert "not a plain file" in save(tmp_path, 333, status=2).stderr
    assert "state folder" in save("/dev/null/state", 333, status=1).stderr


def limit_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (16, resource.RLIM_INFINITY))


@pytest.mark.parametrize(
    ("mode", "options"),
    [(0o755, {"preexec_fn": limit_files}), (0o555, {"prefix": AS_A_USER})],
    ids=["full", "read-only"],
)
def test_a_disk_that_takes_no_save_gives_an_abort_and_keeps_the_old_file(mode, options, tmp_path):
    save(tmp_path, 333)
    tmp_path.chmod(mode)
    result = save(tmp_path, 444, **options)
    assert any(frame.startswith("581#80101001") for frame in frames(result.stdout))
    assert f"{NAME}: cannot save" in result.stderr
    assert os.listdir(tmp_path) == [NAME]
    assert stored(tmp_path) == "333"


@rig.builtin_only
def test_two_processes_share_a_folder_but_not_a_file(start, tmp_path):
    daemon = start("twk-nva65", "--state-dir", tmp_path)
    daemon.ctl("write", 6112, 333)
    assert daemon.port().ask(SAVE, "581#") == SAVED
    second = canemu("run", "twk-nva65", "--bus=builtin", "--state-dir", tmp_path, status=1)
    assert f"{NAME}: in use by another canemu" in second.stderr
    assert stored(tmp_path, "twk-nva65@2") != "333"
    daemon.process.kill()
    daemon.process.wait()
    assert stored(tmp_path) == "333"
