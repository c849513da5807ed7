import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tidalunc
from tests.support.commands import command


@pytest.fixture(autouse=True)
def _starter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("init").status == 0


def test_init_never_overwrites_unasked():
    Path("study.toml").write_text("mine")
    assert command("init").status == 2
    assert Path("study.toml").read_text() == "mine"
    assert command("init", "--force").status == 0
    assert "punta_pezzo" in command("init", "--list").out


def test_evaluate_prints_strict_json_with_null_for_what_does_not_exist():
    result = command("evaluate", "--json", "--set", "resource.bias=0.1").json
    assert result["aep_mwh"] == 0
    assert (result["lcoe_per_mwh"], result["irr"], result["payback_years"]) == (None, None, None)
    assert "infinite" in command("evaluate", "--set", "resource.bias=0.1").out


def test_run_writes_everything_and_report_redraws_it_without_the_inputs():
    summary = command("run", "--samples", 256, "--json").json
    folder = Path("study_results")
    assert summary == json.loads((folder / "summary.json").read_text())
    assert {path.suffix for path in (folder / "figures").iterdir()} == {".png", ".svg"}
    for path in Path().glob("*.*"):
        path.unlink()
    redrawn = command("report", folder / "results.nc", "--out", "again")
    assert "Drivers of LCoE" in redrawn.out
    assert Path("again/report.html").read_bytes() == (folder / "report.html").read_bytes()


def test_a_failed_run_leaves_earlier_results_whole(monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("tidalunc.report.page.save_figure", lambda *_: ("", b""))
    assert command("run", "--samples", 64, "--out", "out").status == 0
    earlier = {path: path.read_bytes() for path in Path("out").rglob("*.*")}
    monkeypatch.setattr("tidalunc.report.page.save_figure", full_disk)
    finished = command("run", "--samples", 32, "--out", "out")
    assert (finished.status, "No space" in finished.err) == (1, True)
    assert {path: path.read_bytes() for path in Path("out").rglob("*.*")} == earlier


def test_the_tacoma_record_runs_unedited(shared_data):
    record = shared_data / "sam_PUG1527_tacoma_narrows.csv"
    finished = command("run", "--samples", 64, "--set", f"resource.file='{record}'")
    assert finished.status == 0, finished.err
    assert "<img" in Path("study_results/report.html").read_text("utf-8")


def test_seed_zero_gives_the_same_numbers_in_another_process_on_one_thread():
    script = "import tidalunc; tidalunc.run('study.toml', samples=128, seed=0).save('other.nc')"
    environment = os.environ | {"NUMBA_NUM_THREADS": "1", "PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", script], check=True, env=environment)
    here, other = tidalunc.run("study.toml", samples=128, seed=0), tidalunc.load_results("other.nc")
    assert here.summary == other.summary
    assert here.draws.equals(other.draws)
    assert not here.draws.equals(tidalunc.run("study.toml", samples=128, seed=1).draws)


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "absent.toml"),
        ("run", "--samples", 10**12),
        ("run", "--seed", -1),
        ("run", "--sensitivity", "sobel"),
        ("run", "--out", "study.toml"),
        ("evaluate", "--json", "--set", "finance.discount_rate=8"),
        ("evaluate", "--set", "finance.discount_rate"),
        ("evaluate", "--set", "resource.bias={dist = normal}"),
        ("evaluate", "--set", "name.first=1"),
        ("report", "study.toml"),
        ("init", "nowhere"),
    ],
)
def test_bad_input_gives_status_2_and_one_message(arguments):
    finished = command(*arguments)
    assert (finished.status, finished.out) == (2, "")
    assert finished.err.startswith("Error: ") and finished.err.count("\n") == 1
