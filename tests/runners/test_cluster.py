"""Real scheduler and worker processes, with every port on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from functools import partial
from itertools import count, islice
from operator import attrgetter
from unittest import mock

import pytest

from cagc.runners import choose_runner as placement
from cagc.runners.choose_runner import open_runner
from cagc.runners.runner import ThreadRunner
from cagc.support import limits
from cagc.support.errors import CagcError
from cagc.training.options import TrainingOptions
from tests.training.cases import mixture_corpus, outcome, square, train_mixture

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")

from cagc.runners.dask_connection import _quieten_loop  # noqa: E402

OPTIONS = TrainingOptions(iterations=3, prune=0.02)
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder, root):
        self.folder, self.root, self.workers = folder, root, []
        file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]
        self.client = distributed.Client(self.address, set_as_default=False, timeout=30)
        _quieten_loop(self.client)

    def start(self, role, *arguments, cwd=None):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments]
        environment = {**os.environ, "DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        return subprocess.Popen(
            command, cwd=cwd or self.root, env=environment, stderr=subprocess.DEVNULL
        )

    def staff(self, size, cwd=None):
        """`python -m` imports from `cwd` first."""
        while len(self.workers) > size:
            self.workers[-1].kill()
            self.workers.pop().wait()
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.client.nthreads()) > len(self.workers):
            time.sleep(0.05)
        while len(self.workers) < size:
            arguments = self.address, "--no-nanny", "--nthreads", "1"
            self.workers.append(self.start("worker", *arguments, cwd=cwd))
        if size:
            self.client.wait_for_workers(size, timeout=120)

    def close(self):
        self.client.close()
        for process in (*self.workers, self.scheduler):
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, pytestconfig):
    cluster = Cluster(tmp_path_factory.mktemp("dask"), pytestconfig.rootpath)
    yield cluster
    cluster.close()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("cagc.runners.dask_workers._START_SECONDS", 0.3)
    monkeypatch.setattr("cagc.runners.dask_workers._RESTART_SECONDS", 0.3)


@pytest.fixture(scope="module")
def expected():
    return outcome(train_mixture(ThreadRunner(1), OPTIONS))


class After:
    """Acts once the first update has been counted."""

    def __init__(self, action):
        self.action = action

    def __call__(self, step, model):
        if step.iteration == 1:
            self.action()
        return {}


class Counted(list):
    """Blocks that note each time one is fetched for sending."""

    fetched = 0

    def __getitem__(self, index):
        self.fetched += 1
        return super().__getitem__(index)


def test_blocks_travel_once_and_the_result_is_the_same(cluster, expected):
    cluster.staff(2)
    corpus = mixture_corpus()
    corpus.blocks = Counted(corpus.blocks)
    with open_runner(scheduler=cluster.address) as runner:
        assert outcome(train_mixture(runner, OPTIONS, corpus=corpus)) == expected
    assert corpus.blocks.fetched == len(corpus.blocks) > 10
    work = cluster.client.run(
        lambda dask_worker: (
            dask_worker.state.executed_count,
            dask_worker.state.transfer_incoming_count_total,
        )
    )
    assert all(executed > 4 and copied == 0 for executed, copied in work.values())


@pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")
def test_a_pcfg_trains_to_the_same_bits(cluster):
    from tests.training.test_train import random_case, train

    cluster.staff(2)
    with open_runner(scheduler=cluster.address) as runner:
        remote = train(*random_case(0), runner=runner, iterations=2)
    local = train(*random_case(0), iterations=2)
    assert remote.grammar.probabilities.tobytes() == local.grammar.probabilities.tobytes()


def test_workers_keep_to_the_clients_limits(cluster, monkeypatch):
    cluster.staff(1)
    cluster.client.run(exec, "import os; os.environ['CAGC_MAX_TREE_DEPTH'] = '7'")
    monkeypatch.setenv("CAGC_MAX_SENTENCE_TOKENS", "3")
    asked = [limits.SENTENCE_TOKENS, limits.TREE_DEPTH]
    with open_runner(scheduler=cluster.address) as runner:
        assert list(runner.map(attrgetter("value"), asked)) == [3, limits.TREE_DEPTH.default]


def test_a_workers_error_reaches_the_caller(cluster):
    cluster.staff(2)
    with open_runner(scheduler=cluster.address) as runner, pytest.raises(ValueError, match="'x'"):
        list(runner.map(int, ["1", "x"]))


def test_a_worker_killed_in_an_iteration_changes_nothing(cluster, expected, tmp_path, capfd):
    cluster.staff(2)
    observer = After((tmp_path / "trigger").touch)
    with open_runner(scheduler=cluster.address) as runner:
        result = train_mixture(runner, OPTIONS, triggers=tmp_path, observer=observer)
    assert len(cluster.client.nthreads()) == 1
    assert outcome(result) == expected
    assert capfd.readouterr() == ("", "")


def test_a_worker_that_joins_late_gets_a_share(cluster, expected):
    cluster.staff(1)
    with open_runner(scheduler=cluster.address) as runner:
        result = train_mixture(runner, OPTIONS, observer=After(lambda: cluster.staff(2)))
    assert outcome(result) == expected
    assert all(cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_map_streams_in_order_and_survives_a_kill(cluster, tmp_path):
    cluster.staff(2)
    (tmp_path / "trigger").touch()
    numbers = count()
    with open_runner(scheduler=cluster.address) as runner:
        squares = list(islice(runner.map(partial(square, tmp_path), numbers), 40))
    assert squares == [number * number for number in range(40)]
    assert next(numbers) < 50
    assert len(cluster.client.nthreads()) == 1


def test_all_workers_dying(cluster, impatient, tmp_path):
    cluster.staff(1)
    observer = After((tmp_path / "trigger").touch)
    with open_runner(scheduler=cluster.address) as runner:  # noqa: SIM117
        with pytest.raises(CagcError, match="every worker .* has gone"):
            train_mixture(runner, OPTIONS, triggers=tmp_path, observer=observer)


def test_no_workers(cluster, impatient):
    cluster.staff(0)
    with pytest.raises(CagcError, match="has no workers"), open_runner(scheduler=cluster.address):
        pass


@pytest.mark.parametrize(
    ("source", "message"), [("__version__ = '0.0.0'", "has cagc 0.0.0, but"), ("", "has no cagc")]
)
def test_a_worker_with_another_cagc(cluster, tmp_path, source, message):
    (tmp_path / "cagc").mkdir()
    (tmp_path / "cagc/__init__.py").touch()
    (tmp_path / "cagc/version.py").write_text(source)
    cluster.staff(0)
    cluster.staff(1, cwd=tmp_path)
    with pytest.raises(CagcError, match=message), open_runner(scheduler=cluster.address):
        pass
    cluster.staff(0)


def test_the_scheduler_dying(tmp_path, pytestconfig):
    cluster = Cluster(tmp_path, pytestconfig.rootpath)
    try:
        cluster.staff(1)
        cluster.client.close()
        with (
            pytest.raises(CagcError, match="lost the connection"),
            open_runner(scheduler=cluster.address) as runner,
        ):
            train_mixture(runner, OPTIONS, observer=After(cluster.scheduler.kill))
    finally:
        cluster.close()


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr("cagc.runners.dask_connection.CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(CagcError, match="cannot reach"), open_runner(scheduler=address):
            pass


def test_the_missing_extra(monkeypatch):
    monkeypatch.setattr(placement, "find_spec", lambda name: None)
    with pytest.raises(CagcError, match=r"cagc\[cluster\]"), open_runner(scheduler="local"):
        pass


@mock.patch.dict(os.environ)  # Dask sets PYTHONHASHSEED and others here, for its workers
def test_local_listens_on_loopback_only_and_replaces_a_dead_worker(expected, tmp_path, capfd):
    us = psutil.Process()
    before = set(us.children())
    with open_runner(1, "local") as runner:
        assert list(runner.map(abs, [-1])) == [1]
        hosts = {
            connection.laddr.ip
            for process in {us, *us.children()} - before
            for connection in process.net_connections()
            if connection.status == psutil.CONN_LISTEN
        }
        observer = After((tmp_path / "trigger").touch)
        result = train_mixture(runner, OPTIONS, triggers=tmp_path, observer=observer)
    assert hosts == {"127.0.0.1"}
    assert outcome(result) == expected
    assert capfd.readouterr() == ("", "")
