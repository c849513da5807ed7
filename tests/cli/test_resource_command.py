import json

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import tidalunc
from tests.support.commands import command
from tests.support.studies import STUDIES


@pytest.fixture
def record(tmp_path, monkeypatch):
    """Forty synthetic days of M2 at 200 cm/s, with no unit stated."""
    monkeypatch.chdir(tmp_path)
    hours = np.arange(0, 960, 0.5)
    wave = 200 * np.cos(2 * np.pi * hours / 12.4206012)
    time = pd.Timestamp("2024-03-10") + pd.to_timedelta(hours, "h")
    columns = {"time": time, "speed": np.abs(wave), "direction": np.where(wave > 0, 80, 260)}
    pd.DataFrame(columns).to_csv("adcp.csv", index=False)
    return tmp_path / "adcp.csv"


@pytest.mark.parametrize("unit", ["--units=cm/s", "--set=units=cm/s", "--set=resource.units=cm/s"])
def test_json_describes_the_record_and_writes_nothing(record, unit):
    summary = command("resource", record, unit, "--json").json
    assert summary["mean_speed_m_s"] == pytest.approx(4 / np.pi, rel=2e-3)
    assert (summary["kind"], summary["usable_for_yield"]) == ("series", True)
    assert summary["harmonics"]["constituents"][0]["name"] == "M2"
    assert list(record.parent.iterdir()) == [record]


def test_the_default_folder_gets_every_figure_and_table(record):
    finished = command("resource", record, "--units", "cm/s")
    folder = record.parent / "adcp_resource"
    names = {"speed_exceedance", "speed_envelope", "speed_series", "current_rose", "monthly_speeds"}
    assert {path.stem for path in (folder / "figures").iterdir()} == names | {"resource"}
    assert {path.stem for path in (folder / "tables").iterdir()} > names
    assert json.loads((folder / "summary.json").read_text("utf-8"))["directions"]["ebb_deg"] == 260
    assert "1.27 m/s" in finished.out
    assert "1.27 m/s" in (folder / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ([], "resource.units"),
        (["--set", "unit=cm/s"], "Did you mean 'units'"),
        (["--set", "latitude_deg=95"], "site.latitude_deg: 95 is too large"),
        (["--units", "cm/s", "--set", "units=knots"], "Give it once"),
    ],
)
def test_bad_input_names_the_cure(record, arguments, cure):
    finished = command("resource", record, *arguments)
    assert (finished.status, finished.out) == (2, "")
    assert cure in finished.err


@pytest.mark.parametrize("rows", [slice(1), slice(3), slice(None, None, 12)])
def test_a_record_that_cannot_give_a_yield_is_still_described_and_drawn(record, rows):
    pd.read_csv(record)[rows].to_csv(record, index=False)
    description = tidalunc.describe_resource(record, "cm/s")
    assert not description.summary["usable_for_yield"]
    assert "cannot give a yield" in description.summary["warnings"][0]
    for name in ("speed_series", "speed_envelope", "current_rose", "monthly_speeds"):
        ax = Figure().add_subplot()
        assert getattr(tidalunc.plots, f"plot_{name}")(description, ax=ax) is ax


def test_a_run_holds_the_studys_description_moved_to_the_hub():
    file = STUDIES / "punta_pezzo.toml"
    study = tidalunc.load_study(file, {"resource.measured_at": "hub", "resource.bias": 0.5})
    results = tidalunc.run(study, samples=64, sensitivity="none")
    own = tidalunc.describe_resource(file)
    assert results.summary["resource"]["max_speed_m_s"] == pytest.approx(
        own.summary["max_speed_m_s"] / 2
    )
    assert set(own.tables) < set(results.tables)
