"""Connects to a Dask scheduler, or starts a cluster that listens on loopback only."""

import logging
import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import dask
from distributed import Client, LocalCluster

from cagc.training.runners import ClusterError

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
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        stack.enter_context(dask.config.set(_SETTINGS))
        if scheduler == "local":
            stack.enter_context(dask.config.set(_LOCAL_SETTINGS))
            with _interrupts_ignored():
                address = stack.enter_context(_local_cluster(jobs)).scheduler_address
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
        yield stack.enter_context(client)


def _with_port(address: str) -> str:
    host = address.rpartition("://")[2]
    if not host or host.startswith(":"):
        raise ClusterError(f"--scheduler needs 'local' or an address with a host, not '{address}'")
    return address if ":" in host.rpartition("]")[2] else f"{address}:{_SCHEDULER_PORT}"


def _local_cluster(jobs: int) -> LocalCluster:
    # Dask opens an HTTP port on each node even with no dashboard, so those are bound too.
    return LocalCluster(
        n_workers=jobs,
        threads_per_worker=1,
        processes=True,
        host=_LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": f"{_LOOPBACK}:0"},
        memory_limit=0,
        silence_logs=logging.CRITICAL + 1,
    )


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Processes started meanwhile ignore Ctrl-C for good, and leave the stopping to this one."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each fault that cagc recovers from or reports itself."""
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
