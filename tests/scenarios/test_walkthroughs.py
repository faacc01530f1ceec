"""Replays the walk-throughs of the device pages.

A walk-through is a block of shell that starts with `canemu run ... --ideal -- bash`. A comment that
starts with `->` holds the frames that the command must cause, or the value that `ctl get` prints.
"""

import re

import pytest
import scenario

PAGES = ["twk-nva65", "twk-nbn65", "twk-nbn65-safety", "siko-ims360", "gemac-motus"]
BLOCK = re.compile(r"```sh\n(canemu run [^\n]* -- bash\n.*?)```", re.DOTALL)
STEPS = {
    r"canemu run (.*) --ideal -- bash": "run {}",
    r"candump -L vcan0 &": "",
    r"cansend vcan0 (\S+)": "send {}",
    r"canemu ctl get (\S+)": "get {} {answer}",
    r"canemu ctl (.*)": "ctl {}",
    r"sleep (\S+)": "wait {}",
    r"exit": "",
}


def steps_of(line):
    command, _, comment = (part.strip() for part in line.partition(" # "))
    result = comment[2:].split(",")[0].split() if comment.startswith("->") else []
    for pattern, step in STEPS.items():
        if match := re.fullmatch(pattern, command):
            if step:
                yield step.format(*match.groups(), answer=" ".join(result))
            if not step.startswith("get"):
                yield from (f"expect {frame}" for frame in result)
            return
    pytest.fail(f"cannot replay: {line}")


@pytest.mark.parametrize("page", PAGES)
def test_walkthrough(page):
    blocks = BLOCK.findall((scenario.ROOT / "docs" / f"{page}.md").read_text())
    assert blocks, "the page has no walk-through"
    for block in blocks:
        case = scenario.Case(page)
        for line in block.splitlines():
            for step in steps_of(line):
                case.step(step, page)
        case.play()


def test_the_example_of_a_filter_shape_passes_its_band_only(tmp_path):
    page = (scenario.ROOT / "docs" / "twk-nva65.md").read_text()
    profile = tmp_path / "tower.yaml"
    profile.write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    # 0.25 g is 724 digits RMS, less up to 0.5 dB of ripple in the band of 1 to 5 Hz.
    for hz, digits in ((2.5, "704~22"), (20, "0~2")):
        case = scenario.Case(f"{hz} Hz")
        case.step(f"run {profile} --set ax=sine(0.25,{hz})")
        case.step("wait 30")
        case.step(f"read 6116:00 u16 {digits}")
        case.play()
