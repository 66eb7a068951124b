"""This module connects to a Dask scheduler, or starts a cluster that listens on loopback only."""

import logging
import signal
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing import resource_tracker

import dask
from distributed import Client, LocalCluster

from cagc.runners.runner import ClusterError

CONNECT_SECONDS = 5
_LOOPBACK = "127.0.0.1"
_SCHEDULER_PORT = 8786  # the default of `dask scheduler`
_SETTINGS = {"distributed.admin.large-graph-warning-threshold": "1TB"}
_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
}


@contextmanager
def connect(scheduler: str, jobs: int) -> Iterator[Client]:
    """Yield a client of the scheduler at an address or, for "local", of `jobs` new workers."""
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        stack.enter_context(dask.config.set(_SETTINGS))
        if scheduler == "local":
            stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
            with _interrupts_blocked():
                cluster = stack.enter_context(_local_cluster())
            _quieten_loop(cluster)
            cluster.scale(jobs)  # returns at once, so workers start while the corpus is read
            address = cluster.scheduler_address
        else:
            address = _with_port(scheduler)
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, ImportError, TypeError) as error:
            cause = "nothing answers there" if isinstance(error, OSError) else str(error)
            raise ClusterError(
                f"cannot reach a Dask scheduler at {scheduler}: {cause}; "
                "give the address that `dask scheduler` printed, or use --scheduler local"
            ) from None
        _quieten_loop(client)
        yield stack.enter_context(client)


def _quieten_loop(node: Client | LocalCluster) -> None:
    """Silence a node's event loop, which would log its pending timers as errors on stopping."""
    node.loop.asyncio_loop.set_exception_handler(lambda loop, context: None)


def _with_port(address: str) -> str:
    """Check a scheduler's address, and add the default port if it has none."""
    host = address.rpartition("://")[2]
    if not host or host.startswith(":"):
        raise ClusterError(f"--scheduler needs 'local' or an address with a host, not '{address}'")
    return address if ":" in host.rpartition("]")[2] else f"{address}:{_SCHEDULER_PORT}"


def _local_cluster() -> LocalCluster:
    # Dask opens an HTTP port on each node even with no dashboard, so those are bound too.
    return LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        processes=True,
        host=_LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},
        memory_limit=0,
        preload=["cagc.chart.engine"],
        silence_logs=logging.CRITICAL + 1,
    )


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block Ctrl-C, so that threads and processes started meanwhile leave it to this thread."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # starting it later would unblock the signal
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextmanager
def _quiet() -> Iterator[None]:
    """Silence Dask, which logs a traceback for each fault that cagc handles itself."""
    loggers = [
        logging.getLogger(name)
        for name in ("asyncio", "tornado", *logging.root.manager.loggerDict)
        if name.partition(".")[0] in ("distributed", "asyncio", "tornado")
    ]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"distributed\b")
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
