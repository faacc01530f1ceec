import pytest
from interlock import Interlock


def test_a_tilt_stops_the_crane(sensor, bus):
    interlock = Interlock(bus)
    assert interlock.may_lift()
    sensor("set pitch 8")
    sensor("wait angle.x above 6")
    assert not interlock.may_lift()


@pytest.mark.parametrize("fault, alarm", [("sensor", "emergency FFFF"), ("silence", "no answer")])
def test_a_failing_sensor_stops_the_crane(sensor, bus, fault, alarm):
    interlock = Interlock(bus)
    assert interlock.may_lift()
    sensor(f"fault {fault}")
    assert not interlock.may_lift()
    assert interlock.alarm == alarm
