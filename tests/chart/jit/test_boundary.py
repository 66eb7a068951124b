"""Only `cagc.chart.jit` knows numba, and other code sees only what that package offers."""

import ast
import subprocess
import sys

from tests.test_architecture import MODULES, imported

JIT = "cagc.chart.jit"
OUTSIDE = {name: set(imported(tree)) for name, tree in MODULES.items() if not name.startswith(JIT)}


def test_no_other_module_imports_numba_or_llvmlite():
    def packages(targets):
        return {target.partition(".")[0] for target in targets} & {"numba", "llvmlite"}

    assert packages(imported(MODULES[f"{JIT}.simd.vectors"])) == {"numba", "llvmlite"}
    assert not [name for name, targets in OUTSIDE.items() if packages(targets)]


def test_no_other_module_reaches_numba_through_a_kernel():
    """`compiled` is the attribute that holds numba's dispatcher."""
    users = [name for name, targets in OUTSIDE.items() if JIT in targets]
    reaching = [
        name
        for name in users
        for node in ast.walk(MODULES[name])
        if isinstance(node, ast.Attribute) and node.attr == "compiled"
    ]
    assert users and not reaching


def test_other_modules_import_only_the_package_and_its_simd():
    used = {
        target for name, targets in OUTSIDE.items() for target in targets if target.startswith(JIT)
    }
    assert used == {JIT, f"{JIT}.simd"}


def test_importing_the_package_and_marking_kernels_loads_no_numba():
    script = (
        f"import sys, {JIT}, cagc.chart.engine, cagc.chart.earley.beam_parser; print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert JIT in loaded and not loaded & {"numba", "llvmlite"}
