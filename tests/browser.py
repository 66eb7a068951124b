"""A real browser for tests. To use it, import `browser` in the folder's conftest.py."""

import os
import shutil
from importlib.util import find_spec

import pytest

FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


def find_chromium():
    """Return chromium's path. If it cannot be driven, skip the test, or fail it where CI is set."""
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        give_up("chromium is not on PATH")
    if not find_spec("playwright"):
        give_up("playwright is not installed")
    return path


@pytest.fixture(scope="module")
def browser():
    """Headless chromium, driven by playwright. One that does not start is an error anywhere."""
    path = find_chromium()
    from playwright.sync_api import sync_playwright

    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # chromium has no sandbox for root
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=FLAGS, chromium_sandbox=not is_root)
