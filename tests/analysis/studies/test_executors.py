"""Real processes and a real Dask cluster, all on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

import pandas as pd
import psutil
import pytest

from hrscore.analysis.studies.executors import dask_cluster, local_processes
from hrscore.analysis.studies.parameters import spaced
from hrscore.analysis.studies.run import Run
from hrscore.analysis.studies.shared import SharedWorker
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.analysis.studies.task import solve_case
from hrscore.errors import InputError
from hrscore.runs.service import Service
from tests.analysis.studies.towns import QUICK, scenario, towns

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def sweep_on(executor, progress=None):
    """Twelve points, the three of the shortest reach impossible."""
    sites = towns(90).tables["demand"][["id", "lat", "lon"]].head(60)
    subject = Subject(towns(90, sites=sites), scenario(), "custom")
    sweep = Sweep.grid(subject, {"reach": [0.1, 14, 17, 20], "gamma": spaced(0.8, 0.9, 3)})
    return sweep.table(Run(sweep.cases, QUICK, executor).complete(progress))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def pool_processes(parent):
    return [
        child for child in parent.children() if alive(child) and "LokyProcess" in " ".join(child.cmdline())
    ]


@pytest.fixture(scope="module")
def local():
    with local_processes(2) as executor:
        table = sweep_on(executor)
    assert table["status"].value_counts().to_dict() == {"solved": 18, "impossible": 6}
    assert not pool_processes(psutil.Process())
    return table


@pytest.fixture
def dask(tmp_path):
    """Starts `dask scheduler` or `dask worker`, and ends it after the test."""
    pytest.importorskip("distributed")
    with ExitStack() as stack:

        def start(*words):
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def scheduler(dask, tmp_path):
    contact = tmp_path / "scheduler.json"
    dask("scheduler", "--port", "0", "--scheduler-file", str(contact))
    wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
    return json.loads(contact.read_text())["address"]


def test_a_sweep_on_two_dask_workers_equals_the_local_one_even_if_one_is_killed(dask, scheduler, local):
    from distributed import Client

    with pytest.raises(InputError, match="has no worker"), dask_cluster(scheduler, wait_s=2):
        pass
    workers = {
        name: dask("worker", scheduler, "--name", name, "--nthreads", "1", "--no-nanny") for name in "ab"
    }
    with Client(scheduler, set_as_default=False) as client, dask_cluster(scheduler, wait_s=120) as executor:
        client.wait_for_workers(2, timeout=120)
        pd.testing.assert_frame_equal(sweep_on(executor), local)

        # A stopped worker cannot finish what it is given, so it is sure to die with cases in hand.
        psutil.Process(workers["a"].pid).suspend()
        known = client.scheduler_info()["workers"]
        victim = next(address for address in known if known[address]["name"] == "a")

        def kill_when_busy(run):
            if client.processing().get(victim):
                workers["a"].kill()

        pd.testing.assert_frame_equal(sweep_on(executor, kill_when_busy), local)
        assert workers["a"].wait(timeout=60) != 0
        assert len(client.nthreads()) == 1


def test_a_local_sweep_finishes_when_a_process_is_killed(local):
    killed = []

    def kill_once(run):
        if not killed:
            killed.append(pool_processes(psutil.Process())[0])
            killed[0].kill()

    with local_processes(2) as executor:
        pd.testing.assert_frame_equal(sweep_on(executor, kill_once), local)
    assert killed


def test_the_apps_shared_worker_gives_the_same_sweep(local):
    with closing(Service()) as service:
        pd.testing.assert_frame_equal(sweep_on(SharedWorker(service, "visitor")), local)


def test_children_neither_run_the_script_again_nor_outlive_it(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        "print('started', flush=True)\n"
        "from hrscore.analysis.studies.executors import local_processes\n"
        "with local_processes(1) as executor:\n"
        "    executor.call(int).result()\n"
        "    print('ready', flush=True)\n"
        "    input()\n"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, script], text=True, **pipes) as parent:
        lines = [parent.stdout.readline(), parent.stdout.readline()]
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert lines == ["started\n", "ready\n"]
    assert children
    wait_until(lambda: not any(map(alive, children)))


def test_without_dask_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install"), dask_cluster("tcp://127.0.0.1:1"):
        pass


def test_an_address_where_no_scheduler_answers_is_refused():
    pytest.importorskip("distributed")
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler"), dask_cluster(address, wait_s=0.3):
            pass


def test_a_worker_with_another_solver_is_refused():
    with pytest.raises(InputError, match="Install the same hrscore"):
        solve_case(Subject(towns(), scenario(), "custom").problem({}), QUICK, [], "older")
