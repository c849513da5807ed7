"""Reports drawn with other processes' help."""

import time

import pytest

import tidalunc
from tests.support.commands import command
from tests.support.studies import STUDIES
from tidalunc.report import helpers, page
from tidalunc.report.house_style import HouseStyle
from tidalunc.report.run import folder

STUDY = STUDIES / "punta_pezzo.toml"


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)


def files_of(out):
    return {at.relative_to(out): at.read_bytes() for at in out.rglob("*") if at.is_file()}


@pytest.mark.renders
@pytest.mark.parametrize("forks", {False, helpers.FORKS})
def test_helpers_make_every_figure_and_change_no_byte(tmp_path, two_cores, monkeypatch, forks):
    monkeypatch.setattr(helpers, "FORKS", forks)
    helpers.start_helpers(folder.__name__)
    results, own, save = tidalunc.run(STUDY, samples=256, sensitivity="none"), [], page.save_figure
    monkeypatch.setattr(page, "save_figure", lambda *at: own.append(at) or save(*at))
    folder.redraw(results, tmp_path / "helped")
    assert not own
    folder.redraw(results, tmp_path / "alone")
    assert len(own) > 10
    assert files_of(tmp_path / "helped") == files_of(tmp_path / "alone")


def test_what_a_dead_helper_claimed_is_made_again(tmp_path, two_cores):
    helpers.start_helpers("no_such_module")
    claimed, free = tmp_path / "claimed", tmp_path / "free"
    claimed.touch()
    jobs = {claimed: lambda: 1, free: lambda: 2}
    with helpers.shared(HouseStyle()):
        assert helpers.finished(lambda: jobs) == {claimed: 1, free: 2}


ENDLESS = """
import os, time
def warm_up(): pass
def jobs(folder):
    def write():
        time.sleep(0.03)
        (folder / f"{os.getpid()}.busy").touch()
    return {folder / str(number): write for number in range(10_000)}
"""


def test_no_helper_outlives_an_interrupt(tmp_path, two_cores, monkeypatch):
    (tmp_path / "endless.py").write_text(ENDLESS)
    monkeypatch.syspath_prepend(tmp_path)
    helpers.start_helpers("endless")
    with pytest.raises(KeyboardInterrupt), helpers.shared(HouseStyle(), tmp_path):
        deadline = time.monotonic() + 60
        while len(list(tmp_path.glob("*.busy"))) < 2:
            assert time.monotonic() < deadline
            time.sleep(0.01)
        raise KeyboardInterrupt
    for sign in tmp_path.glob("*.busy"):
        sign.unlink()
    time.sleep(0.1)
    assert not list(tmp_path.glob("*.busy"))


def test_figures_can_wait(tmp_path):
    flags = ("--samples", 64, "--sensitivity", "none", "--out", tmp_path)
    assert command("run", STUDY, "--no-figures", *flags).status == 0
    numbers = {at.name for at in tmp_path.glob("[!.]*")}
    assert numbers == {"results.nc", "results.xlsx", "summary.json", "tables"}
    assert command("report", tmp_path).status == 0
    assert {at.name for at in tmp_path.glob("[!.]*")} == {*numbers, "report.html", "figures"}
