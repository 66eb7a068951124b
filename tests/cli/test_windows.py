"""What Windows does differently, acted out on any system."""

import errno
import io
import sys
import warnings
from importlib import import_module
from unittest import mock

import pytest

from cagc.cli.streams import prepare_streams, print_result
from cagc.runners import parallel_map


def test_redirected_lines_end_in_a_line_feed(monkeypatch):
    piped = io.BytesIO()
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(piped, "cp1252", newline="\r\n"))
    with warnings.catch_warnings():
        prepare_streams()
    print_result("ż")
    sys.stdout.flush()
    assert piped.getvalue() == "ż\n".encode()


@pytest.mark.parametrize(
    "platform, file, status", [("win32", None, 0), ("win32", "a?", 2), ("linux", None, 2)]
)
def test_a_closed_pipe_is_an_invalid_argument(capfd, platform, file, status):
    module = import_module("cagc.cli.app")
    failing = mock.Mock(side_effect=OSError(errno.EINVAL, "Invalid argument", file))
    with (
        mock.patch.multiple(module, app=failing, os=mock.Mock(), prepare_streams=mock.Mock()),
        mock.patch("cagc.support.files.sys", platform=platform),
        pytest.raises(SystemExit) as ending,
    ):
        module.main()
    assert (ending.value.code, bool(capfd.readouterr().err)) == (status, bool(status))


def test_no_more_than_61_processes_are_asked_for():
    with (
        mock.patch.object(parallel_map, "sys", platform="win32"),
        mock.patch.object(parallel_map, "ProcessPoolExecutor") as pool,
    ):
        parallel_map.process_map(abs, range(9), jobs=128)
    assert pool.call_args.args[0] == 61
