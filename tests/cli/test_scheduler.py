"""A Dask cluster of two worker processes on 127.0.0.1."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

import propkg
from propkg.calculation import cluster
from propkg.cli.tables import states

pytestmark = pytest.mark.xdist_group("dask")
HOST = "127.0.0.1"


def start_scheduler():
    return LocalCluster(n_workers=0, host=HOST, dashboard_address=f"{HOST}:0", silence_logs=50)


@pytest.fixture(scope="module")
def workers():
    with start_scheduler() as local, Client(local, set_as_default=False) as client:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address, "--no-nanny"]
        command += ["--nthreads=1", f"--host={HOST}", "--no-dashboard", f"--dashboard-address={HOST}:0"]
        environment = os.environ | {"PYTHONPATH": str(Path(propkg.__file__).parents[1])}
        processes = [subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client, processes
        finally:
            for process in processes:
                process.kill()
                process.wait()


def test_a_table_is_the_same_though_a_worker_dies_midway(run, workers, monkeypatch):
    client, processes = workers
    rows = np.random.default_rng(2).uniform([-20, 1, 0], [380, 90, 1], (200, 3))
    Path("states.csv").write_text("T/K,P/bar,x1\n" + "".join(f"{T},{P},{x}\n" for T, P, x in rows))
    monkeypatch.setattr(states, "CHUNK_ROWS", 10)
    alone = run("table states.csv --compounds CO2 decane")
    chunks = states.States.chunks

    def chunks_with_a_death(self):
        for number, chunk in enumerate(chunks(self)):
            if number == 8:
                processes[0].kill()
            yield chunk

    monkeypatch.setattr(states.States, "chunks", chunks_with_a_death)
    spread = run(f"table states.csv --compounds CO2 decane --scheduler {client.scheduler.address}")
    assert (spread.code, spread.out) == (0, alone.out)
    assert len(alone.rows) == 200
    assert len(client.nthreads()) == 1


def test_cross_validation_is_the_same(workers):
    T = np.repeat([290.0, 320.0, 350.0], 3)
    P = np.tile([1e5, 1e7, 3e7], 3)
    data = {"T/K": T, "P/Pa": P, "rho/kg/m3": 1.002 * propkg.Package("PEC7").liquid_density(T, P)}
    with pytest.warns(propkg.PropkgWarning, match="too few"):
        alone, spread = (propkg.fit("density", data, "PEC7", scheduler=where) for where in (None, workers[0]))
    assert spread.left_out == pytest.approx(alone.left_out, rel=1e-12)


def test_a_cluster_without_workers_is_given_up(monkeypatch):
    monkeypatch.setattr(cluster, "WORKERLESS_SECONDS", 0.2)
    with start_scheduler() as local, pytest.raises(propkg.PropkgError, match="no workers"):
        list(cluster.ordered_map(abs, [1], local.scheduler_address))


def test_an_address_with_no_scheduler(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved, pytest.raises(propkg.BadInputError, match="Cannot reach"):
        reserved.bind((HOST, 0))
        list(cluster.ordered_map(abs, [1], f"tcp://{HOST}:{reserved.getsockname()[1]}"))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(propkg.PropkgError, match=r"\[cluster\]"):
        list(cluster.ordered_map(abs, [1], f"tcp://{HOST}"))
