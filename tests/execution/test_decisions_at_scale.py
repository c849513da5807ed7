"""`sweep`, `compare`, `optimise` and `map`: on a cluster, stopped, and resumed."""

import json
import math
import pickle
import re
import time
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tidalunc
from tests.support.commands import command
from tests.support.leases import leased_study, ring
from tests.support.model_grids import STUDY, model_grid
from tidalunc.analysis.resuming import CHECKPOINT
from tidalunc.cautions import Caution
from tidalunc.decisions.layout import finalists
from tidalunc.decisions.map import blocks, checked
from tidalunc.decisions.map.cell import Cell, Masked
from tidalunc.decisions.optimise import optimum, trials
from tidalunc.decisions.resuming import Workplace, deciding
from tidalunc.decisions.sweep import point
from tidalunc.execution import checkpoint, chunks, cluster
from tidalunc.execution.records import from_json, to_json
from tidalunc.execution.runner import Runner, Tasks

STUDY_OF_A_CELL = STUDY.replace("[resource]", "[resource]\nharmonic_fit = false").replace(
    "[site]", "[site]\nlatitude_deg = 50.012\nlongitude_deg = -1.992"
)
# Some hubs are too high and the last rotor too large, so not every design founds its group.
DESIGNS = {
    "farm.structures": [2, 4],
    "turbine.rotor_diameter_m": [14, 16, 40],
    "turbine.hub_depth_m": [5, 12],
}
# Each command, and a function that it calls once for each piece of its work.
COMMANDS = {
    "sweep": (
        lambda study, **at: tidalunc.sweep(study, {"turbine.rotor_diameter_m": [14, 16, 60]}, **at),
        (point, "_point"),
    ),
    "compare": (
        lambda study, **at: tidalunc.compare(study, vary={"farm.structures": [2, 4]}, **at),
        (chunks.Work, "__call__"),
    ),
    "optimise": (
        lambda study, **at: tidalunc.optimise(study, DESIGNS, samples=32, **at),
        (trials, "_trial"),
    ),
    "layout": (
        lambda study, **at: tidalunc.optimise(study, layout=True, samples=32, **at),
        (finalists.Annealing, "improved"),
    ),
    "map": (tidalunc.map_site, (blocks, "_tried")),
}


@pytest.fixture(autouse=True)
def _quick(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(checkpoint, "KEPT_AFTER_SECONDS", 0)
    monkeypatch.setattr(cluster, "_process", time.time_ns)  # so that work is pickled
    monkeypatch.setattr(finalists, "MOVES_EACH", 20)
    monkeypatch.setattr(checked, "SAMPLED_CELLS", 1)
    monkeypatch.setattr(blocks.QuickBlocks, "cells", 2)
    monkeypatch.setattr("tidalunc.report.page.save_figure", lambda *_: ("", b""))
    model_grid("roms").to_netcdf("field.nc", engine="h5netcdf")
    Path("study.toml").write_text(STUDY_OF_A_CELL + "sensitivity_samples = 64\n")


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=2, processes=False, protocol="tcp", **options) as local,
        Client(local, set_as_default=False) as client,
    ):
        yield client


def study_for(name, folder):
    if name == "layout":
        return leased_study(folder, [ring(100, -100, 220, 100)])
    return tidalunc.load_study("study.toml")


def assert_same(found, expected):
    assert json.dumps(found.summary) == json.dumps(expected.summary)
    parts = [
        {field.name: getattr(at, field.name) for field in fields(at)} | getattr(at, "tables", {})
        for at in (found, expected)
    ]
    tables = [name for name, at in parts[1].items() if isinstance(at, pd.DataFrame)]
    assert tables
    for name in tables:
        pd.testing.assert_frame_equal(parts[0][name], parts[1][name], check_exact=True)


def stop_after(monkeypatch, saves):
    save, saved = checkpoint.Checkpoint.save, []

    def stopping(*arguments):
        saved.append(save(*arguments))
        if len(saved) == saves:
            raise KeyboardInterrupt

    monkeypatch.setattr(checkpoint.Checkpoint, "save", stopping)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_cluster_and_a_resumed_command_give_the_same(name, client, tmp_path, monkeypatch):
    (run, (home, piece)), study = COMMANDS[name], study_for(name, tmp_path)
    sent, submit = [], client.submit
    monkeypatch.setattr(client, "submit", lambda *at, **how: sent.append(1) or submit(*at, **how))
    remote = run(study, scheduler=client)
    assert len(sent) > 2

    done, work = [], getattr(home, piece)
    monkeypatch.setattr(home, piece, lambda *at: done.append(1) or work(*at))
    local, whole = run(study), len(done)
    assert_same(remote, local)

    done.clear()
    stop_after(monkeypatch, 2)
    with pytest.raises(KeyboardInterrupt, match="--resume"):
        run(study, out="out")
    before = len(done)
    resumed = run(study, out="out", resume=True)
    assert len(done) - before < whole
    assert name == "map" or len(done) <= whole  # a map chooses its resolution again
    assert_same(resumed, local)
    assert Path("out/report.html").exists()
    assert not Path("out", CHECKPOINT).exists()


SWEEP = ("sweep", "--vary", "farm.structures=2,4")
OPTIMISE = ("optimise", "--vary", "farm.structures=2,4", "--samples", 32)
COMPARE = ("compare", "study.toml", "other.toml")


@pytest.mark.parametrize(
    ("first", "changes"),
    [
        (
            SWEEP,
            {
                "--vary": ("sweep", "--vary", "farm.structures=2,6"),
                "--output": (*SWEEP, "--output", "capex"),
                "sampling.seed": (*SWEEP, "--seed", 5),
                "the command": ("map",),
            },
        ),
        (
            OPTIMISE,
            {
                "--vary": ("optimise", "--vary", "farm.structures=2:4", "--samples", 32),
                "--statistic": (*OPTIMISE, "--statistic", "q90"),
            },
        ),
        (
            COMPARE,
            {
                "--independent": (*COMPARE, "--independent", "resource.bias"),
                "the alternatives": ("compare", "other.toml", "study.toml"),
            },
        ),
        (("map",), {"--quantile": ("map", "--quantile", 0.8)}),
    ],
)
def test_other_arguments_are_refused(first, changes, monkeypatch):
    Path("other.toml").write_text(STUDY_OF_A_CELL.replace("structures = 2", "structures = 4"))
    stop_after(monkeypatch, 1)
    stopped = command(*first, "--out", "out")
    assert (stopped.status, "--resume" in stopped.err) == (130, True)
    assert "unfinished" in command(*first, "--out", "out").err
    for change, arguments in changes.items():
        refused = command(*arguments, "--out", "out", "--resume")
        assert refused.status == 2
        assert change in " ".join(refused.err.split()).partition("has changed:")[2]


def test_a_change_to_a_later_study_or_a_varied_file_is_refused(monkeypatch):
    study = tidalunc.load_study("study.toml")
    stop_after(monkeypatch, 1)
    with pytest.raises(KeyboardInterrupt):
        tidalunc.compare(study, study.updated({"farm.structures": 4}), out="compared")
    with pytest.raises(tidalunc.InputError, match=r"changed: farm.structures in .*\(2\)"):
        tidalunc.compare(study, study.updated({"farm.structures": 6}), out="compared", resume=True)

    vary = {"resource.file": ["other.nc", "field.nc"]}
    model_grid("roms").to_netcdf("other.nc", engine="h5netcdf")
    stop_after(monkeypatch, 1)
    with pytest.raises(KeyboardInterrupt):
        tidalunc.sweep(study, vary, out="swept")
    model_grid("roms", np.full((2, 3), 2.0)).to_netcdf("other.nc", engine="h5netcdf")
    with pytest.raises(tidalunc.InputError, match=r"changed: the file .*other\.nc"):
        tidalunc.sweep(study, vary, out="swept", resume=True)


@pytest.mark.parametrize("name", ["sweep", "optimise", "map"])
def test_a_worker_without_the_files_stops_the_command(name, client, monkeypatch):
    ship = cluster.Shipped.__init__
    monkeypatch.setattr(
        cluster.Shipped, "__init__", lambda *at: (Path("field.nc").unlink(), ship(*at))[1]
    )
    with pytest.raises(tidalunc.InputError, match=r"^--scheduler: a worker lacks .*field\.nc"):
        COMMANDS[name][0](tidalunc.load_study("study.toml"), scheduler=client)


def test_lost_work_is_a_failure_and_not_a_refused_value(client, monkeypatch):
    submit = client.submit

    def cancelled(*arguments, **options):
        future = submit(*arguments, **options)
        if arguments[0] is cluster._run:
            future.cancel()
        return future

    monkeypatch.setattr(client, "submit", cancelled)
    with pytest.raises(ConnectionError, match="lost the work"):
        COMMANDS["sweep"][0](tidalunc.load_study("study.toml"), scheduler=client)


def test_a_result_comes_back_exactly():
    doubt = Caution("code", "Text", "site.water_depth_m", "serious")
    cell = Cell({"a": np.float64(0.1) + 0.2, "b": math.inf}, [doubt], (("x", "y"),), True, False)
    results = [cell, Masked("cause", "reason"), {"is": 2**100, 3: None}]
    found = from_json(to_json(results), (Cell, Masked))
    assert found == results
    assert type(found[1]) is Masked
    assert found[0].warnings[0].record() == doubt.record()


@pytest.mark.parametrize("stored", [b'{"is": "Masked", "of": [1, 2]}', pickle.dumps(5), b"[{}]"])
def test_a_stored_result_of_another_form_is_computed_again(stored, tmp_path):
    run = Tasks(Runner(checkpoint=checkpoint.Checkpoint(tmp_path / "kept", {}, False)), abs)
    assert list(run([-3])) == [3]
    np.savez(
        next(tmp_path.glob("kept/*.npz")), json=np.frombuffer(stored, np.uint8), _names=["json"]
    )
    assert list(run([-3])) == [3]


def test_a_file_of_a_varied_observed_study_is_watched(monkeypatch):
    for name in "ab":
        Path(f"{name}.csv").write_text("speed_m_s,power_kw\n1,0\n2,300\n3,900\n4,900\n")
        Path(f"{name}.toml").write_text(
            re.sub("power_coefficient.*", f'power_curve = "{name}.csv"', STUDY_OF_A_CELL)
        )
    seen = [{"output": "capex", "value": 2e7, "relative_error": 0.2, "study": "a.toml"}]
    study = tidalunc.load_study("study.toml", {"observations": seen})
    vary, place = {"observations.0.study": ["a.toml", "b.toml"]}, Workplace(None, None, False)
    with deciding("sweep", {"": study}, {"vary": vary}, place) as runner:
        assert {"a.csv", "b.csv"} < {path.name for path in runner.reads.files}


def test_a_file_changed_after_the_last_task_stops_the_command(monkeypatch):
    def then_change(*arguments):
        found = optimum_of(*arguments)
        model_grid("roms", np.full((2, 3), 2.0)).to_netcdf("field.nc", engine="h5netcdf")
        return found

    optimum_of = optimum.optimum_of
    monkeypatch.setattr(optimum, "optimum_of", then_change)
    with pytest.raises(tidalunc.InputError, match=r"field\.nc changed while it was in use"):
        tidalunc.optimise("study.toml", {"farm.structures": [2, 4]}, samples=32)


def test_two_commands_in_one_folder_keep_apart(tmp_path):
    folder = tmp_path / "kept"
    first, second = (checkpoint.Checkpoint(folder, {"rate": at}, False) for at in (0.05, 0.12))
    assert list(Tasks(Runner(checkpoint=first), abs)([-3])) == [3]
    assert list(Tasks(Runner(checkpoint=second), str)([-3])) == ["-3"]
    assert second.load_result(-3, "", ()) is None
    second.remove()
    assert checkpoint.Checkpoint(folder, {"rate": 0.05}, True).load_result(-3, "", ()) == 3


def test_a_flipped_bit_gives_the_whole_piece_or_none(tmp_path):
    kept, unit = checkpoint.Checkpoint(tmp_path / "kept", {}, False), np.zeros((2, 1))
    kept.save(unit, {"a": [1.0, 2.0], "b": [3.0, 4.0]})
    file = next(tmp_path.glob("kept/*.npz"))
    whole = file.read_bytes()
    for place, byte in enumerate(whole):
        file.write_bytes(whole[:place] + bytes([byte ^ 1 << place % 8]) + whole[place + 1 :])
        if (found := kept.load(unit)) is not None:
            assert {name: list(at) for name, at in found.items()} == {"a": [1, 2], "b": [3, 4]}
