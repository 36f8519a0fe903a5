"""Site wind from a logger or from given classes, and the rotor in it."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.errors import InputError
from ccx_bridge.files.schema import validate
from ccx_bridge.loads.logger import Logger, read_logger
from ccx_bridge.loads.operation import operate
from ccx_bridge.loads.rotor import RPM, Rotor
from ccx_bridge.loads.site import Site, climate_of
from ccx_bridge.notes import Notes

LOGGER = """time,avg [m/s],sd [m/s],max [m/s],min [m/s]
2024-01-01 00:00,8.0,1.0,11.0,5.0
2024-01-01 00:10,9.0,2.0,14.0,5.0
2024-01-01 00:20,,,,
2024-01-01 00:30,9999,0,9999,9999
2024-01-01 02:00,16.0,2.0,22.0,11.0
2024-01-01 02:10,1.0,0.2,1.6,0.5
"""


@pytest.fixture(scope="module")
def stall_rotor():
    return Rotor.of(load_blade(str(EXAMPLES / "cardenas-blade.yaml"), Notes()), Notes(), shear=0)


def operated(rotor, folder, notes, **keys):
    site = validate(Site, {"duration": 10} | keys, None)
    return operate(rotor, site, notes, climate_of(site, rotor.hub_height, folder, notes))


def test_logger_records_become_classes_and_series(stall_rotor, write, tmp_path):
    write("mast.csv", LOGGER)
    operation = operated(stall_rotor, tmp_path, notes := Notes(), logger="mast.csv", records_per_bin=1)
    found = [[w.mean(), w.std(), w.max(), w.min()] for w in operation.wind.reshape(2, -1)]
    assert np.array(found) == pytest.approx(np.array([[8.5, 1.5, 12.5, 5], [16, 2, 22, 11]]), abs=1e-3)
    assert [r.repeats * r.duration / 3600 for r in operation.records] == pytest.approx([8766 / 2, 8766 / 4])
    said = " ".join(notes.warnings)
    assert "2 of 6 logger records are left out" in said
    assert "mast.csv, row 4" in said
    assert "lacks 8 records in 1 gaps, the longest from 2024-01-01T00:30" in said


@pytest.mark.parametrize(
    ("heading", "stamp"),
    [
        ("time", "{:%d/%m/%Y %H:%M}"),
        ("Timestamp", "{:%m/%d/%y %I:%M:%S %p}"),
        ("time", "{:%d %b %Y %H:%M}"),
        ("Date/Time", "{:%Y-%m-%dT%H:%M:%S}Z"),
        ("date,time", "{0:%d.%m.%Y},{0:%H:%M}"),
        ("time", "{1:.6f}"),
    ],
)
def test_a_loggers_gaps_are_found_however_it_writes_dates(write, tmp_path, heading, stamp):
    times = [datetime(2024, 3, 4, 23, 40) + timedelta(minutes=minutes) for minutes in (0, 10, 20, 60, 70)]
    serial = [45355 + (time - datetime(2024, 3, 4)) / timedelta(1) for time in times]
    rows = "".join(f"{stamp.format(*each)},8,1\n" for each in zip(times, serial, strict=True))
    write("mast.csv", f"{heading},avg,sd\n{rows}Average,8,1\n")
    assert len(read_logger(Logger(path="mast.csv"), tmp_path, None, 0, notes := Notes())["mean"]) == 5
    assert "lacks 3 records in 1 gaps, the longest from 2024-03-05T00:00:00 to 2024-03-05T00:40" in str(notes.warnings)


def test_a_logger_that_is_not_of_ten_minutes_is_named(write, tmp_path):
    write("mast.csv", "time,avg,sd\n" + "".join(f"2024-01-01 {hour}:00,8,1\n" for hour in (1, 2, 2, 3)))
    read_logger(Logger(path="mast.csv"), tmp_path, None, 0, notes := Notes())
    assert "a record every 60 minutes" in str(notes.warnings)
    assert "repeats the time of 1 records" in str(notes.warnings)


def test_a_low_mast_is_raised_to_the_hub(write, tmp_path):
    write("mast.csv", LOGGER)
    site = Site(logger={"path": "mast.csv", "height": 10}, shear=0.5)
    (only,) = climate_of(site, 40, tmp_path, Notes()).classes(np.array([30, 34]))
    assert (only.mean, only.deviation, only.gust, only.lull) == pytest.approx((32, 2, 38, 27))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"logger": {"path": "mast.csv", "mean": "v80"}}, "no column 'v80', only time, avg, sd"),
        ({"logger": "mast.csv", "mean_wind": 8}, "leave out 'mean_wind'"),
        ({"classes": [{"mean": 10, "deviation": 3, "gust": 12, "lull": 8}]}, "no wind has this mean and deviation"),
        ({"classes": [{"mean": 10, "deviation": 1}] * 2}, "give each its 'hours'"),
        ({"classes": [{"mean": 40, "deviation": 1}]}, "no wind between the rotor's cut_in and cut_out"),
    ],
)
def test_impossible_sites_are_refused(stall_rotor, write, tmp_path, keys, said):
    write("mast.csv", LOGGER)
    with pytest.raises(InputError, match=said):
        operated(stall_rotor, tmp_path, Notes(), **keys)


def test_a_stall_rotor_keeps_its_speed_and_pitch_and_stall_limits_its_power(stall_rotor, tmp_path):
    turbine = stall_rotor.blade.turbine.model_copy(update={"rated_power": 2e3, "min_rpm": 50, "tip_speed_ratio": 6})
    rotor = replace(stall_rotor, blade=replace(stall_rotor.blade, turbine=turbine))
    operation = operated(rotor, tmp_path, Notes(), classes=[{"mean": 14, "deviation": 2}])
    assert (operation.motion.speed == 130 * RPM).all()
    assert not operation.motion.pitch.any()
    at_10, at_20 = np.interp([10, 20], operation.curve.wind, operation.curve.power)
    assert 2e3 < at_10 < at_20 < 1.5 * at_10


def test_rotational_sampling_puts_load_at_the_rotors_frequency(stall_rotor, tmp_path):
    shares = []
    for sampled in (False, True):
        keys = {"classes": [{"mean": 7, "deviation": 1}], "rotational_sampling": sampled, "duration": 30}
        keys["records_per_bin"] = 1
        tip = operated(stall_rotor, tmp_path, Notes(), **keys).motion.section_loads[:, 30, 0]
        power = np.abs(np.fft.rfft(tip - tip.mean())) ** 2
        shares.append(power[60:71].sum() / power.sum())  # 130 rpm is 65 turns in the record
    assert shares[1] > 5 * shares[0]
