import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tidalunc.resource.slack import slack_windows

M2_H = 12.42


@pytest.mark.parametrize(("step_h", "tolerance"), [(1 / 60, 1e-4), (1 / 6, 2e-3), (1.0, 0.03)])
def test_windows_of_a_sinusoid_have_the_analytic_length(step_h, tolerance):
    hours = np.arange(0, 40 * M2_H, step_h)
    windows = slack_windows(hours, 3 * np.cos(2 * np.pi * hours / M2_H), 1.0)
    share = 2 / np.pi * np.arcsin(1 / 3)
    assert len(windows.whole_length_h) == 80
    assert windows.whole_length_h.mean() == pytest.approx(share * M2_H / 2, rel=tolerance)
    assert windows.share_of_time == pytest.approx(share, rel=tolerance)


def test_a_turn_between_two_fast_values_is_a_window():
    windows = slack_windows(np.array([0.0, 1.0]), np.array([2.0, -2.0]), 1.0)
    assert (windows.start_h.tolist(), windows.whole_length_h.tolist()) == ([0.25], [0.5])


def test_a_rotary_current_has_no_slack():
    hours = np.arange(100.0)
    assert slack_windows(hours, 1.2 * np.exp(2j * np.pi * hours / M2_H), 1.0).share_of_time == 0


def test_no_window_crosses_a_gap():
    hours = np.array([0, 1, 2, 50, 51, 52, 53, 54.0])
    windows = slack_windows(hours, np.array([2, 0, 0, 0, 0, 2, 0, 2.0]), 1.0)
    assert windows.length_h.tolist() == [1.5, 1.5, 1.0]
    assert windows.is_whole.tolist() == [False, False, True]
    assert windows.share_of_time == pytest.approx(4 / 6)


@given(st.integers(0, 1000))
def test_windows_match_a_finely_sampled_line(seed):
    hours, fine = np.arange(30.0), np.linspace(0, 29, 290_001)
    velocity = np.random.default_rng(seed).normal(0, 1.2, (30, 2)) @ [1, 0.5j]
    is_slack = np.abs(np.interp(fine, hours, velocity)) < 1
    windows = slack_windows(hours, velocity, 1.0)
    assert windows.share_of_time == pytest.approx(is_slack.mean(), abs=2e-4)
    assert len(windows.length_h) == (np.diff(is_slack.astype(int), prepend=0) == 1).sum()
