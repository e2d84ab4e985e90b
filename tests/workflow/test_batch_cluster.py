"""On a real Dask cluster of three processes, which listen on the loopback address only."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from running import COMMAND, FAULTY_KERNEL, eventually, has_ended, hung, place, run, started, summary, verdicts

from ifc_checker.batch import cluster as cluster_module

# Left alone, Dask asks the routing table for its outward address, and serves a dashboard on every interface.
_SERVE = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(role, folder):
    options = dict(host="127.0.0.1", port=0, scheduler_file=folder + "/scheduler.json", dashboard=False,
                   dashboard_address="127.0.0.1:0")
    server = Scheduler(**options) if role == "scheduler" else Worker(nthreads=1, local_directory=folder, **options)
    async with server:
        await server.finished()

asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.fixture
def cluster(tmp_path):
    def scheduler_address():
        try:
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]
        except (OSError, ValueError):
            return None

    with ExitStack() as stack:

        def start(role):
            command = [sys.executable, "-c", _SERVE, role, tmp_path]
            return stack.enter_context(started(command, env=FAULTY_KERNEL, stderr=subprocess.DEVNULL))

        scheduler = start("scheduler")
        yield SimpleNamespace(scheduler=scheduler, start=start, address=lambda: eventually(scheduler_address))


def test_a_worker_killed_midway_loses_nothing(cluster, tmp_path):
    folder, out = tmp_path / "models", tmp_path / "out"
    workers = {worker.pid: worker for worker in (cluster.start("worker"), cluster.start("worker"))}
    for name in ("a", "crashes", "z"):
        place("house", folder / f"{name}.ifc")
    stuck = place("house-with-faults", folder / "hangs once.ifc")

    command = [*COMMAND, "batch", "models", "--out", "out", "--scheduler", cluster.address()]
    with started(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as batch:
        child, worker = hung(stuck)
        workers[worker].kill()
        assert batch.wait(120) == 1
    assert has_ended(child)
    assert verdicts(out) == {"hangs once.ifc": "FAIL", "crashes.ifc": "ERROR", "a.ifc": "PASS", "z.ifc": "PASS"}
    assert "SIGSEGV" in summary(out)["crashes.ifc"]["worst finding or cause"]

    # The work is the same as on local processes, which take it over.
    assert "1 checked, 3 unchanged" in run("batch", folder, "--out", out).stdout
    assert (
        json.loads((out / "reports/a.ifc.json").read_bytes())["results"]
        == json.loads((out / "reports/crashes.ifc.json").read_bytes())["results"]
    )


def test_a_lost_scheduler_ends_the_run_with_its_cause(cluster, tmp_path):
    cluster.start("worker")
    stuck = place("house", tmp_path / "models/hangs once.ifc")
    command = [*COMMAND, "batch", stuck.parent, "--out", tmp_path / "out", "--scheduler", cluster.address()]
    impatient = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
    with started(command, env=impatient, stderr=subprocess.PIPE, text=True) as batch:
        hung(stuck)
        cluster.scheduler.kill()
        complaint = batch.communicate(timeout=120)[1]
    assert batch.returncode == 2
    assert "the scheduler was lost" in complaint
    assert "Traceback" not in complaint
    assert verdicts(tmp_path / "out") == {"hangs once.ifc": "NOT CHECKED YET"}


def test_no_scheduler_at_the_address(tmp_path):
    place("house", tmp_path / "house.ifc")
    impatient = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "200ms"}
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        done = run("batch", tmp_path, "--out", tmp_path / "out", "--scheduler", address, env=impatient)
    assert done.returncode == 2
    assert f"{address}: no Dask scheduler answers" in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_worker_with_other_code_checks_nothing():
    outcome = cluster_module._run("batch", "another program", SimpleNamespace(name="house.ifc"))
    assert (outcome.row.status, outcome.is_final) == ("error", False)
    assert "another version" in outcome.row.note
