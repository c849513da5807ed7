import errno
import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import tidalunc
from tests.support.commands import command
from tests.support.studies import STUDIES
from tidalunc.analysis.prepared import prepare
from tidalunc.analysis.run.monte_carlo import monte_carlo
from tidalunc.execution import checkpoint, chunks
from tidalunc.execution.runner import LOCAL, Runner

SIMULATED = {
    "maintenance.model": "simulated",
    "farm.structures": 2,
    "sampling": {"samples": 4096, "sensitivity_samples": 64},
}
RUN = ("run", "study.toml", "--out", "out", "--samples", 131_072, "--sensitivity", "none")


@pytest.fixture
def _starter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(checkpoint, "KEPT_AFTER_SECONDS", 0)
    monkeypatch.setattr("tidalunc.report.page.save_figure", lambda *_: ("", b""))
    command("init", "punta_pezzo")


@pytest.fixture(scope="module")
def whole():
    return tidalunc.run(STUDIES / "punta_pezzo.toml", samples=131_072, sensitivity="none").draws


def test_threads_and_chunk_sizes_give_the_same_numbers():
    prepared = prepare(tidalunc.load_study(STUDIES / "punta_pezzo.toml", SIMULATED))
    threaded = LOCAL.evaluator(prepared.model, prepared.space)(prepared.unit)
    work = chunks.Work(prepared.model, prepared.space)
    parts = [work(unit) for unit in np.array_split(prepared.unit, 5)]
    in_turn = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    assert all(np.array_equal(threaded[name], values) for name, values in in_turn.items())


def test_a_cluster_without_the_files_survives_the_loss_of_a_worker(tmp_path):
    from distributed import Client, LocalCluster

    shutil.copytree(STUDIES, tmp_path / "studies")
    study = tidalunc.load_study(tmp_path / "studies" / "punta_pezzo.toml", SIMULATED)
    local, done = tidalunc.run(study), []
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        processes = set(client.run(os.getpid).values())

        def stages(name, size):
            shutil.rmtree(tmp_path / "studies", ignore_errors=True)
            return lose_a_worker

        def lose_a_worker(count):
            done.append(count)
            if len(done) == 2:
                os.kill(min(processes), signal.SIGKILL)

        remote = monte_carlo(study, stages, Runner(client))
        assert len(processes) == 2
        assert min(processes) not in client.run(os.getpid).values()
        by_address = tidalunc.run(
            STUDIES / "punta_pezzo.toml", samples=64, scheduler=cluster.scheduler_address
        )
    assert remote.draws.equals(local.draws)
    assert remote.summary == local.summary
    assert by_address.draws.equals(tidalunc.run(STUDIES / "punta_pezzo.toml", samples=64).draws)


def stop_after(monkeypatch, count, error):
    save, saved = np.savez, []

    def failing(*arguments, **arrays):
        if len(saved) == count:
            raise error
        saved.append(save(*arguments, **arrays))

    monkeypatch.setattr(np, "savez", failing)
    stopped = command(*RUN)
    monkeypatch.setattr(np, "savez", save)
    return stopped


@pytest.mark.usefixtures("_starter")
@pytest.mark.parametrize(
    ("error", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space left"), 1)]
)
def test_a_stopped_run_resumes_with_only_the_missing_chunks(
    monkeypatch, tmp_path, whole, error, status
):
    stopped = stop_after(monkeypatch, 5, error)
    assert (stopped.status, "--resume" in stopped.err) == (status, True)
    assert "unfinished run" in command(*RUN).err
    torn = next(tmp_path.glob("out/*/*.npz"))
    torn.write_bytes(torn.read_bytes()[:5000])

    computed, compute = [], chunks.Work.__call__
    monkeypatch.setattr(chunks.Work, "__call__", lambda *at: computed.append(1) or compute(*at))
    assert command(*RUN, "--resume").status == 0
    assert (
        len(computed) == 131_072 // prepare(tidalunc.load_study("study.toml")).model.chunk_size - 4
    )
    assert tidalunc.load_results("out").draws.equals(whole)
    assert not list(tmp_path.glob("out/*checkpoint*"))


@pytest.mark.usefixtures("_starter")
def test_a_killed_run_resumes(tmp_path, whole):
    script = f"""
import time
from tidalunc.cli import main
from tidalunc.execution.checkpoint import Checkpoint
import tidalunc.execution.checkpoint as module
module.KEPT_AFTER_SECONDS, save = 0, Checkpoint.save
Checkpoint.save = lambda *at: (save(*at), time.sleep(0.5))
main({list(map(str, RUN))})
"""
    with subprocess.Popen([sys.executable, "-c", script]) as process:
        while process.poll() is None and len(list(tmp_path.glob("out/*/*.npz"))) < 2:
            time.sleep(0.05)
        process.kill()
    assert not (tmp_path / "out" / "results.nc").exists()
    assert command(*RUN, "--resume").status == 0
    assert tidalunc.load_results("out").draws.equals(whole)


@pytest.mark.usefixtures("_starter")
def test_a_checkpoint_of_another_study_or_file_is_refused(monkeypatch, tmp_path):
    stop_after(monkeypatch, 2, KeyboardInterrupt())
    refused = command(*RUN, "--resume", "--set", "site.water_depth_m=90")
    assert (refused.status, "site.water_depth_m" in refused.err) == (2, True)
    with (tmp_path / "punta_pezzo_constituents.csv").open("a") as file:
        file.write("\n")
    assert "punta_pezzo_constituents.csv" in command(*RUN, "--resume").err
