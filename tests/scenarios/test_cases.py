"""Plays every case of the .cases files beside it; scenario.py describes their steps."""

from pathlib import Path

import pytest
import scenario

FILES = sorted(Path(__file__).parent.glob("*.cases"))
CASES = [case for path in FILES for case in scenario.load(path)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_case(case):
    case.play()


@pytest.mark.parametrize(
    "step",
    [
        "read 1000:00 u32 1",
        "read 1000:00 u16 0",
        "read 1000:00 abort 06020000",
        "read 1009:00 str P-0643",
        "write 1000:00 u32 0",
        "get analog1 12.5~0.4",
        "expect 701#01",
        "expect 701 u8 0 0",
        "expect 702 u8 0",
        "always 701 u8 1",
        "varies 701",
        "count 701 0",
        "says nothing of the kind",
    ],
)
def test_a_wrong_expectation_fails(step):
    case = scenario.Case(step)
    case.step("run twk-nva65")
    case.step(step)
    with pytest.raises(AssertionError, match=r"found|is not in"):
        case.play()
