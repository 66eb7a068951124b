"""Time the tree editor in a real browser, and print each time's ratio to its target.

A user adds a phrase to each sentence, undoes that, and accepts the tree, so the vote is
being retrained throughout. A time runs from the key press until the next frame has been drawn.
Needs NLTK's cess_esp, playwright and chromium.
Usage: python benchmarks/editor.py [--sentences 60] [--earlier 300] [--pause 0.5]
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Page, sync_playwright

from cagc.pipeline.progress import Progress
from cagc.pipeline.project import Project
from cagc.pipeline.store.run_folder import Run, write_trees

COMMAND = [sys.executable, "-m", "cagc"]
CONFIG = """\
extends: configs/spanish.yaml
corpus: {train_size: 1500, test_size: 10, gold: gold.mrg}
"""
TARGETS = {"an action": 50, "the next sentence": 200}  # in milliseconds
# Starts a clock at the next key press. It stops once the page is idle and has been drawn.
START_CLOCK = """() => {
  window.timing = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const check = () => {
      if (document.body.ariaBusy === "true") requestAnimationFrame(check);
      else setTimeout(() => resolve(performance.now() - timeStamp));
    };
    requestAnimationFrame(check);
  }, { once: true }));
}"""


def timed(page: Page, key: str, modifier: str = "") -> float:
    """Press a key, and return the milliseconds until its result is drawn."""
    if modifier:
        page.keyboard.down(modifier)
    page.evaluate(START_CLOCK)
    page.keyboard.press(key)
    if modifier:
        page.keyboard.up(modifier)
    return page.evaluate("() => window.timing")


def measure(page: Page, count: int, pause: float) -> dict[str, list[float]]:
    """Work through some sentences, and return the times of each kind."""
    actions, sentences = [], []
    page.wait_for_selector("body[aria-busy=false]")
    for _ in range(count):
        for key in ("ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight"):
            page.keyboard.press(key)
        actions += [timed(page, "1"), timed(page, "z", "Control")]
        page.wait_for_timeout(1000 * pause)
        sentences.append(timed(page, "Enter", "Control"))
        if page.is_visible("#failure"):
            sys.exit(page.inner_text("#failure"))
    return dict(zip(TARGETS, (actions, sentences), strict=True))


def main() -> None:
    """Make a run, serve it, and print the times."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sentences", type=int, default=60, help="how many to correct")
    parser.add_argument("--earlier", type=int, default=300, help="trees already in the gold file")
    parser.add_argument("--pause", type=float, default=0.5, help="seconds spent on each sentence")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, sync_playwright() as driver:
        config, gold, run = (Path(name, part) for part in ("es.yaml", "gold.mrg", "run"))
        config.write_text(CONFIG)
        gold.write_text("# Corrected trees\n")
        subprocess.run([*COMMAND, "run", config, "--out", run], check=True, capture_output=True)
        with warnings.catch_warnings(action="ignore"):  # that the gold file is still empty
            write_trees(gold, Project(Run(run), None, Progress()).text[: arguments.earlier])
        command = [*COMMAND, "review", str(run), "--serve", "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1440, "height": 900})
                page.goto(server.stdout.readline().strip())
                times = measure(page, arguments.sentences, arguments.pause)
            finally:
                server.terminate()
    print(f"{'ms':<20}{'median':>8}{'95%':>8}{'worst':>8}{'target':>8}{'95% / target':>14}")
    for kind, own in times.items():
        high, target = quantiles(own, n=20, method="inclusive")[-1], TARGETS[kind]
        figures = "".join(f"{ms:>8.0f}" for ms in (median(own), high, max(own), target))
        print(f"{kind:<20}{figures}{high / target:>14.2f}")


if __name__ == "__main__":
    main()
