"""The cache of compiled kernels is never stale, and its faults never stop the work."""

import errno
import importlib
import os
import sys
from pathlib import Path
from types import ModuleType

import numba
import pytest
from numba.core import caching

from cagc.chart.jit import Kernel, helper, stamp
from tests.running import written
from tests.test_architecture import IMPORTS

KERNELS = """
from collections import namedtuple
from cagc.chart.jit import kernel
from elsewhere import STEP, shifted

{0} = namedtuple("{0}", "size")

@kernel
def inner(size):
    return shifted(size)

@kernel
def grown(box):
    return inner(box.size) + STEP

def answer():
    return grown({0}(1)), sum(grown.compiled.stats.cache_hits.values())
"""
ELSEWHERE = """
from cagc.chart.jit import helper
from constants import STEP

@helper
def shifted(size):
    return size + {0}
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Import some kernels afresh, as a new process would after its files had been replaced."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def load(argument_type="Box", step=1, shift=0):
        written(tmp_path / "constants.py", f"STEP = {step}")
        written(tmp_path / "elsewhere.py", ELSEWHERE.format(shift))
        path, source = tmp_path / "upgraded/kernels.py", KERNELS.format(argument_type)
        if not path.exists() or path.read_text() != source:
            written(path, source)
        for name in ("constants", "elsewhere", "upgraded", "upgraded.kernels"):
            sys.modules.pop(name, None)
        importlib.invalidate_caches()
        stamp.source_stamp.cache_clear()
        return importlib.import_module("upgraded.kernels")

    yield load
    stamp.source_stamp.cache_clear()


def test_an_upgrade_in_place_never_meets_the_old_cache(load):
    assert load("Old").answer() == (2, 0)
    assert load("New").answer() == (2, 0)  # the old index names a class that has gone
    assert load("New", step=5).answer() == (6, 0)
    assert load("New", step=5, shift=10).answer() == (16, 0)
    kernels = load("New", step=5, shift=10)
    assert kernels.answer() == (16, 1)
    (index,) = Path(kernels.grown.compiled.stats.cache_path).glob("*grown*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert load("New", step=5, shift=10).answer() == (16, 0)


def homes(function, seen):
    """Yield the module of everything of cagc's that a function's bytecode names, in turn."""
    yield function.__module__
    for value in map(function.__globals__.get, function.__code__.co_names):
        home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
        if home.startswith("cagc.") and id(value) not in seen:
            seen.add(id(value))
            yield home
            if isinstance(value, Kernel | type(helper(len))):
                yield from homes(value.function, seen)


def test_the_stamp_covers_every_module_that_is_compiled_into_a_kernel():
    importlib.import_module("cagc.chart.jit.compiler")
    covered = set()
    for name, targets in IMPORTS.items():
        if any(target.startswith("cagc.chart.jit") for target in targets):
            for value in list(vars(importlib.import_module(name)).values()):
                if isinstance(value, Kernel):
                    used = set(homes(value.function, set()))
                    assert used <= stamp.source_modules(value.__module__), value.__name__
                    covered |= used
    assert {"cagc.chart.jit.simd.semirings", "cagc.chart.cky.cells"} <= covered
    assert any(name.startswith("cagc.heads.") for name in covered)


def test_a_kernel_is_due_to_be_compiled_again_after_numba_is_upgraded(load, monkeypatch):
    assert load().answer() == (2, 0)
    assert not load().grown.would_be_cached()
    monkeypatch.setattr(numba, "__version__", "99.0")
    assert load().grown.would_be_cached()


@pytest.fixture(params=["as it is", "a class has gone", "an attribute has gone"])
def private_interface(request, monkeypatch):
    """Change what cagc sees of numba's private caching, and leave numba itself working."""
    if request.param == "a class has gone":
        monkeypatch.delitem(sys.modules, "cagc.chart.jit.numba_cache", raising=False)
        monkeypatch.setitem(sys.modules, "numba.core.caching", ModuleType("caching"))
    elif request.param == "an attribute has gone":
        create = caching.Cache.__init__

        def create_otherwise(cache, function):
            create(cache, function)
            del cache._impl._filename_base

        monkeypatch.setattr(caching.Cache, "__init__", create_otherwise)


def test_kernels_are_cached_and_never_stale_whatever_numbas_interface(load, private_interface):
    assert load().grown.would_be_cached()
    assert [load().answer(), load().answer()] == [(2, 0), (2, 1)]
    assert not load().grown.would_be_cached()
    assert load(shift=10).answer() == (12, 0)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EDQUOT])
def test_a_full_cache_does_not_stop_a_kernel(load, private_interface, monkeypatch, code):
    refused = []

    def refuse(source, target):
        refused.append(Path(target).name)
        raise OSError(code, os.strerror(code))

    kernels = load()
    monkeypatch.setattr(os, "replace", refuse)
    assert kernels.answer() == (2, 0)
    assert ["inner" in name for name in refused] == [True, False]  # each is compiled only once
