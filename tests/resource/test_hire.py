import math

import numpy as np
import pytest

import tidalunc
from tests.support.studies import STUDIES
from tidalunc import InputError
from tidalunc.resource.hire import SlackWork, hires
from tidalunc.resource.slack import slack_windows

HOURS = np.arange(0, 24 * 60, 0.1)
M2, S2 = (np.sin(2 * np.pi * HOURS / period) for period in (12.42, 12.0))
FILE = STUDIES / "meygen_constituents.csv"


def test_on_a_sine_tide_jobs_are_half_a_period_apart():
    windows = slack_windows(HOURS, 2 * M2)  # each a sixth of the period, 2.07 h
    found = hires(HOURS, windows, SlackWork(20, 2.0))
    assert len(found.length_h) == windows.is_whole.sum() - 19
    assert found.length_h == pytest.approx(19 * 6.21 + 2, abs=0.01)
    assert not len(hires(HOURS, windows, SlackWork(20, 2.1)).length_h)
    assert not len(hires(HOURS, windows, SlackWork(10**30, 2.0)).length_h)


@pytest.mark.parametrize("jobs", [1, 7, 30])
def test_hires_equal_a_walk_through_the_windows_that_stops_at_a_gap(jobs):
    kept = (HOURS < 700) | (HOURS > 730)
    windows = slack_windows(HOURS[kept], (3 * M2 + S2)[kept])
    expected = []
    for start in windows.start_h[windows.is_whole]:
        ends = [
            opens + 1.3
            for opens, length in zip(windows.start_h, windows.length_h, strict=True)
            if opens >= start and length >= 1.3 and (opens < 700) == (start < 700)
        ]
        expected += [end - start for end in ends[jobs - 1 : jobs]]
    assert hires(HOURS[kept], windows, SlackWork(jobs, 1.3)).length_h == pytest.approx(expected)


def test_a_description_gives_the_days_or_says_why_not():
    hire = tidalunc.describe_resource(FILE, jobs=30).summary["hire"]
    assert 29 * 6 / 24 < hire["least_days"] < hire["median_days"] < hire["most_days"]
    summary = tidalunc.describe_resource(FILE, job_hours=13).summary
    assert summary["hire"] is None
    assert "20 slack windows of 13 h" in summary["unavailable"]["hire"]


@pytest.mark.parametrize("work", [(0, 1), (2.5, 1), (1, 0), (1, math.nan), (1, math.inf), (1, "2")])
def test_impossible_work_is_refused(work):
    with pytest.raises(InputError, match="job"):
        SlackWork(*work)
