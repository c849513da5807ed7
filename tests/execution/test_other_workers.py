"""A worker whose modules, home and other clients are not the user's."""

import importlib.util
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
        homes["PYTHONDONTWRITEBYTECODE"] = "1"  # it would miss an edit within the second
        with subprocess.Popen([sys.executable, *start], cwd=home, env=os.environ | homes) as worker:
            try:
                yield {"apart": apart, "here": here, "home": home}
            finally:
                worker.kill()


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """Registers a model from a module with this text, and gives the module."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(models, "_registered", {})

    def load(name, text):
        (tmp_path / f"{name}.py").write_text(text)
        spec = importlib.util.spec_from_file_location(name, tmp_path / f"{name}.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, name, module)
        exec(compile(text, spec.origin, "exec"), vars(module))
        tidalunc.register_cost_model(module.Mine)
        return module

    return load


def price_each(client):
    study = tidalunc.load_study(STUDIES / "punta_pezzo.toml", {"costs": {"model": "sam"}})
    vary = {"costs.model": ["sam", "mine"]}
    swept = tidalunc.sweep(study, vary, samples=32, outputs=["capex"], scheduler=client)
    assert swept.refused.empty
    return swept.bands["q50"].iloc[-1] / 32


def test_a_worker_must_have_loaded_the_users_own_module(clients, mine):
    mine("my_prices", MODULE.format(2e6))
    with pytest.raises(tidalunc.InputError, match="a worker lacks a module"):
        price_each(clients["apart"])
    (clients["home"] / "my_prices.py").write_text(MODULE.format(2e6))
    clients["apart"].run(importlib.invalidate_caches)
    assert price_each(clients["apart"]) == pytest.approx(2e6)

    mine("my_prices", MODULE.format(3e6))
    (clients["home"] / "my_prices.py").write_text(MODULE.format(3e6))
    with pytest.raises(tidalunc.InputError, match="another version of your module my_prices"):
        price_each(clients["apart"])
    clients["apart"].run(lambda: importlib.reload(sys.modules["my_prices"]) and None)
    assert price_each(clients["apart"]) == pytest.approx(3e6)


def test_an_edit_counts_only_where_it_is_loaded(clients, mine, tmp_path):
    mine("edited", MODULE.format(2e6))
    (clients["home"] / "edited.py").write_text(MODULE.format(2e6))
    clients["apart"].run(importlib.invalidate_caches)
    assert price_each(clients["apart"]) == pytest.approx(2e6)
    for folder in (tmp_path, clients["home"]):
        (folder / "edited.py").write_text(MODULE.format(3e6))
    assert price_each(clients["apart"]) == pytest.approx(2e6)
    clients["apart"].run(lambda: importlib.reload(sys.modules["edited"]) and None)
    with pytest.raises(tidalunc.InputError, match="another version of your module edited"):
        price_each(clients["apart"])
    clients["apart"].run(lambda: sys.modules.pop("edited") and None)


def test_a_module_that_only_a_task_imports_is_checked_too(clients, mine, tmp_path):
    text = MODULE.format(0).replace("* PER_TURBINE", "* __import__('late').PRICE")
    mine("lazy_prices", text)
    (clients["home"] / "lazy_prices.py").write_text(text)
    (clients["home"] / "late.py").write_text("PRICE = 1e6")
    (tmp_path / "late.py").write_text("PRICE = 2e6")
    clients["apart"].run(importlib.invalidate_caches)
    with pytest.raises(tidalunc.InputError, match="another version of your module late"):
        price_each(clients["apart"])


def test_a_cluster_of_threads_sees_a_scripts_variables_change(clients, monkeypatch):
    monkeypatch.setattr(models, "_registered", {})
    script = {"__name__": "__main__"}
    exec(MODULE.format(0), script)
    model = script["Mine"]()
    model.library = os  # which only cloudpickle can copy
    tidalunc.register_cost_model(model)
    for price in (2e6, 3e6):
        script["PER_TURBINE"] = price
        assert price_each(clients["here"]) == pytest.approx(price)


def test_another_file_in_a_workers_home_is_refused(clients, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "curve.csv").write_text(CURVE.format(300))
    changes = {"turbine.power_curve": "~/curve.csv"}
    study = tidalunc.load_study(STUDIES / "punta_pezzo.toml", changes)
    with pytest.raises(tidalunc.InputError, match=r"a worker lacks ~.curve\.csv"):
        tidalunc.sweep(study, {"farm.structures": [2, 4]}, samples=32, scheduler=clients["apart"])
