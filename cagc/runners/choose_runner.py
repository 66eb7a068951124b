"""This module chooses where blocks of sentences run: on this machine, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from cagc.runners.parallel_map import default_jobs
from cagc.runners.runner import ForkRunner, Runner, ThreadRunner
from cagc.support.errors import CagcError


@contextmanager
def open_runner(
    jobs: int | None = None, scheduler: str | None = None, forks: bool = False
) -> Iterator[Runner]:
    """Yield a runner on threads, or on the Dask cluster at the address `scheduler`.

    The address "local" starts a cluster of `jobs` worker processes.

    With `forks`, a map that would use threads may use copies of this process.
    """
    if scheduler is None:
        yield (ForkRunner if forks else ThreadRunner)(jobs)
        return
    if find_spec("distributed") is None:
        raise CagcError(
            "--scheduler needs Dask, which is not installed; "
            "install cagc[cluster], for example with pip install '.[cluster]' in cagc's folder"
        )
    from cagc.runners.dask_connection import connect
    from cagc.runners.dask_runner import ClusterRunner
    from cagc.runners.dask_workers import WorkerPool

    jobs = jobs or default_jobs()
    with connect(scheduler, jobs) as client:
        yield ClusterRunner(WorkerPool(client, scheduler, jobs if scheduler == "local" else 0))
