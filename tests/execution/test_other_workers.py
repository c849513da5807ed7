"""A worker whose modules, home and other clients are not the user's."""

import importlib
import os
import subprocess
import sys

import pytest

import tidalunc
from tests.support.studies import STUDIES
from tidalunc.costs import models

MODULE = """
import tidalunc
PER_TURBINE = {}
class Mine(tidalunc.CostModel):
    name, label = "mine", "Mine"
    def bill(self, plant, given):
        return tidalunc.Bill(capex={{"turbines": plant.turbines * PER_TURBINE}}, opex={{}})
"""
CURVE = "speed_m_s,power_kw\n1,0\n2,{}\n3,600\n4,600\n"


@pytest.fixture(scope="module")
def clients(tmp_path_factory):
    from distributed import Client, LocalCluster

    home = tmp_path_factory.mktemp("theirs")
    (home / "my_prices.py").write_text(MODULE.format(1.0))
    (home / "curve.csv").write_text(CURVE.format(100))
    options = {"host": "127.0.0.1", "processes": False}
    options |= {"protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    options |= {"scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(n_workers=0, **options) as empty,
        Client(empty, set_as_default=False) as apart,
        Client(n_workers=1, set_as_default=False, **options) as here,
    ):
        start = ["-m", "distributed.cli.dask_worker", empty.scheduler_address, "--no-nanny"]
        start += ["--no-dashboard", "--host", "127.0.0.1"]
        homes = dict.fromkeys(("HOME", "USERPROFILE"), str(home))
        with subprocess.Popen([sys.executable, *start], cwd=home, env=os.environ | homes) as worker:
            try:
                yield {"apart": apart, "here": here}
            finally:
                worker.kill()


@pytest.mark.parametrize("where", ["apart", "here"])
def test_a_worker_uses_the_users_model_as_it_now_stands(clients, where, tmp_path, monkeypatch):
    (tmp_path / "my_prices.py").write_text(MODULE.format(2e6))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(models, "_registered", {})
    monkeypatch.delitem(sys.modules, "my_prices", raising=False)
    mine = importlib.import_module("my_prices")
    tidalunc.register_cost_model(mine.Mine)
    study = tidalunc.load_study(STUDIES / "punta_pezzo.toml", {"costs": {"model": "sam"}})
    for price in (2e6, 3e6):
        mine.PER_TURBINE, vary = price, {"costs.model": ["sam", "mine"]}
        swept = tidalunc.sweep(study, vary, samples=32, outputs=["capex"], scheduler=clients[where])
        assert swept.refused["reason"].tolist() == []
        assert swept.bands["q50"].iloc[-1] == pytest.approx(32 * price)


def test_another_file_in_a_workers_home_is_refused(clients, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "curve.csv").write_text(CURVE.format(300))
    changes = {"turbine.power_curve": "~/curve.csv"}
    study = tidalunc.load_study(STUDIES / "punta_pezzo.toml", changes)
    with pytest.raises(tidalunc.InputError, match=r"a worker lacks ~.curve\.csv"):
        tidalunc.sweep(study, {"farm.structures": [2, 4]}, samples=32, scheduler=clients["apart"])
