"""The docs' commands and examples run as written, and their references are complete."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

import cagc
import cagc.pipeline.run  # defines the schemas of every kind of YAML file
from cagc.cli.app import app
from cagc.support import limits
from cagc.support.yaml.schema import Schema, known_keys
from tests.running import ROOT, environment, written

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in PAGES}

needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="the examples are for sh")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXTS[page], re.DOTALL | re.MULTILINE)


def shell(script, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": folder, "env": environment(PATH=path), "encoding": "utf-8"}
    done = subprocess.run(["sh", "-ec", script], capture_output=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def replace_line(path, pattern, line):
    text, count = re.subn(
        f"^{pattern}.*\n", line, path.read_text(encoding="utf-8"), flags=re.MULTILINE
    )
    assert count == 1
    written(path, text)


def labelled_f1(report):
    """Return the labelled F1 of each row in a run's table of scores on corrected trees."""
    rows = re.findall(r"^(\w.*?)  +\S+ +\S+ to \S+ +(\S+) +\S+ to \S+$", report, re.MULTILINE)
    return {name: float(figure) for name, figure in rows}


def without_figures(text):
    return " ".join(re.sub(r"[\d.]", "", text).split())


@needs_a_shell
def test_the_tutorial_goes_round_the_loop(tmp_path):
    text, start, stand_in, learn, blame, rerun, tune, compare, parse = blocks("tutorial.md", "sh")
    (rule,) = blocks("tutorial.md", "yaml")
    project = tmp_path / "my-language"

    first = shell(text + start, tmp_path)
    assert "There is no score yet" in first
    second = shell(stand_in + learn + blame, project)
    replace_line(project / "rules" / "nomination.yaml", "      preposition:", rule)
    third = shell(rerun, project)
    last = shell(tune + compare + parse, project)

    learned, edited, tuned = map(labelled_f1, (second, third, last))
    assert learned["Model"] > learned["Model, fixed vote"] + 20
    assert edited["AUTO"] > learned["AUTO"] + 5
    assert edited["Grammar alone"] < learned["Grammar alone"] + 1
    assert all(tuned[row] > learned[row] + 17 for row in ("AUTO", "Grammar alone"))
    assert tuned["Model"] > 80
    *shown, tree = re.findall(r"^\n```\n(.*?)^```", TEXTS["tutorial.md"], re.DOTALL | re.MULTILINE)
    printed = without_figures(first + second + third + last)
    assert not [part for part in shown if without_figures(part.splitlines()[0]) not in printed]
    assert tree in last


@needs_a_shell
def test_trees_are_offered_in_a_file_and_read_back(tmp_path):
    output = shell("".join(blocks("correcting.md", "sh")), tmp_path)
    offered = (tmp_path / "my-grammar" / "mine.mrg").read_text(encoding="utf-8")
    assert offered.count("# offered as") == 30 and offered.endswith("# UNREAD FROM HERE\n")
    assert "+++" not in output  # the trees are AUTO's own, so tune has no diff


@needs_a_shell
def test_the_parsing_guide_runs(tmp_path):
    output = shell("".join(blocks("parsing.md", "sh")), tmp_path)
    assert '"log_probability"' in output and "\troot\t" in output and "Recall" in output
    (example,) = blocks("parsing.md", "python")
    done = subprocess.run([sys.executable, "-c", example], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"ferry" in done.stdout and float(done.stdout.split()[-1]) > 85


@needs_a_shell
def test_the_examples_of_commands_run(tmp_path):
    output = shell("".join(blocks("commands.md", "sh")), tmp_path)
    assert re.search(r"^Sentence F1 .* worse", output, re.MULTILINE)
    assert re.search(r"wrong: .*", TEXTS["commands.md"])[0] in output
    assert "No faults found" in output and "(VBP bark)" in output


@needs_a_shell
def test_the_first_config_runs_with_overrides(tmp_path):
    written(tmp_path / "mine.yaml", blocks("config.md", "yaml")[0])
    output = shell("".join(blocks("config.md", "sh")), tmp_path)
    assert "written-only" in output and "50 training" in output


@pytest.mark.filterwarnings("ignore::cagc.CagcWarning")
def test_the_other_configs_run(tmp_path):
    small = {"corpus.train_size": 8, "corpus.test_size": 4, "report.count_parses": "false"}
    for example in blocks("config.md", "yaml")[1:]:
        config = written(tmp_path / "mine.yaml", example)
        metrics = cagc.run(config, out=tmp_path / "run", settings=small)
        assert metrics["corpus"]["train"]["sentences"] == 8


@needs_a_shell
def test_a_new_language_is_started_and_mended(tmp_path):
    start, order, blame, score = blocks("languages.md", "sh")
    (edit,) = blocks("languages.md", "yaml")

    def sentence_f1():
        return float(re.search(r"Sentence F1 +(\S+)", shell(score, tmp_path))[1])

    assert shell(start, tmp_path).count("(TOP (S ") == 4
    assert re.search("order +sov", shell(order, tmp_path))
    assert "la puerta" in shell(blame, tmp_path) and sentence_f1() < 100
    words = tmp_path / "my-language" / "rules" / "words.yaml"
    written(words, re.sub("  adnominal: .*\n", edit, words.read_text(encoding="utf-8")))
    assert sentence_f1() == 100


@needs_a_shell
@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("formats.md", ["S --> NNS VBD", "V[NUM=pl]  hoot", "Rejected"]),
        ("grammar.md", ["(VBZ chases)"]),
        ("rules.md", ["PP  on a rug"]),
    ],
)
def test_the_examples_of_a_reference_page_run(page, expected, tmp_path):
    written(tmp_path / "grammar.yaml", blocks("grammar.md", "yaml")[0])
    output = shell("".join(blocks(page, "sh")), tmp_path)
    assert not [text for text in expected if text not in output]


def schemas_below(schema):
    for child in schema.__subclasses__():
        yield from (child, *schemas_below(child))


def test_the_reference_names_every_yaml_key():
    stored = ("_Stored", "_Unigrams", "_Pairs")  # parts of a model file
    schemas = [
        schema
        for schema in schemas_below(Schema)
        if schema.__module__.startswith("cagc.") and not schema.__name__.startswith(stored)
        if ".starter." not in schema.__module__  # files that only `init` reads
    ]
    keys = {key for schema in schemas for key in known_keys(schema, [])}
    assert {"distituents", "bar_difference", "folding", "anneal_start"} <= keys
    reference = TEXTS["config.md"] + TEXTS["rules.md"] + TEXTS["grammar.md"]
    assert not {key for key in keys if f"`{key}`" not in reference}


def commands_below(group):
    for command in getattr(group, "commands", {}).values():
        yield from (command, *commands_below(command))


def test_every_flag_has_help():
    commands = list(commands_below(get_command(app)))
    helps = [(c.name, p.opts[0], p.help) for c in commands for p in c.params]
    assert {"--anneal-start", "--distituents"} <= {flag for _, flag, _ in helps}
    assert not [(name, flag) for name, flag, text in helps if not text]


def test_every_limit_is_documented():
    variables = {v.variable for v in vars(limits).values() if isinstance(v, limits.Limit)}
    assert set(re.findall(r"CAGC_MAX_\w+", TEXTS["commands.md"])) == variables


def test_the_readme_lists_every_page():
    assert not [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in TEXTS["README.md"]]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`(?!\])", "", TEXTS[page.name], flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", TEXTS[target.name], re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
