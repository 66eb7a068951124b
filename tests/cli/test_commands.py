import gzip
import json
import math
import re

import pytest

from tests import running
from tests.in_process import cagc
from tests.running import DEMO, QUICK_CONFIG, RANDOM_CONFIG, written

TEXT = "The/DT ferry/NN ,/, however/RB ,/, left/VBD ./.\n[bold]Café/NN closed/VBD\n"


def tokens(line):
    return [f"{word}/{tag}" for tag, word in re.findall(r"\(([^\s()]+) ([^\s()]+)\)", line)]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    written(folder / "quick.yaml", QUICK_CONFIG)
    return folder / "runs" / "quick", running.cagc("run", "quick.yaml", cwd=folder)


def test_the_report_fits_80_columns_and_names_its_corpus(finished):
    folder, done = finished
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "Scores on the test sentences, geig (demo corpus)" in done.stdout
    details = cagc("report", folder, "--details").stdout
    assert re.search(r"NP─┬─DT ·+ The\n.*└─NN ·+ jury", details) and "jury" not in done.stdout
    assert "\x1b" not in done.stdout + details
    assert cagc("report", "runs/quick", cwd=folder.parent.parent).stdout == done.stdout


def test_the_fallback_is_announced_and_has_no_published_figures(tmp_path):
    nowhere = {"NLTK_DATA": str(tmp_path), "HOME": str(tmp_path), "cwd": tmp_path}
    small = "--set=training.iterations=1", "--set=corpus.longest=8", "--jobs=1"
    done = running.cagc("run", "configs/wsj.yaml", *small, **nowhere)
    metrics = json.loads((tmp_path / "runs/wsj/metrics.json").read_text())
    if metrics["corpus"]["name"] != "demo corpus":
        pytest.skip("the treebank sample is installed system-wide")
    assert "DEMO CORPUS" in done.stdout and "nltk.downloader" in done.stdout
    assert "published" not in done.stdout and metrics["published"] is None
    refused = running.cagc(
        "run", "configs/wsj.yaml", "--set", "corpus.fallback=", status=2, **nowhere
    )
    assert "not installed" in refused.stderr


@pytest.mark.parametrize("command", ["bracket", "parse"])
def test_every_token_comes_back_under_its_tag_in_any_locale(finished, command):
    arguments = ["bracket"] if command == "bracket" else ["parse", finished[0]]
    done = running.cagc(
        *arguments, "-", stdin=TEXT, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0"
    )
    lines = done.stdout.splitlines()
    assert [tokens(line) for line in lines] == [line.split() for line in TEXT.splitlines()]
    assert all(line.startswith("(TOP (") and "NOPARSE" not in line for line in lines)


def test_parse_gives_the_runs_own_test_trees(finished):
    folder, _ = finished
    assert (
        cagc("parse", folder, folder / "test.gold").stdout == (folder / "test.parsed").read_text()
    )


def test_bracket_gives_the_same_on_any_number_of_cores(tmp_path):
    corpus = written(tmp_path / "many.mrg", "".join(DEMO.read_text().splitlines(True)[3:]) * 6)
    forked = running.cagc("bracket", corpus, "--jobs", 2)
    assert forked.stdout == cagc("bracket", corpus, "--jobs", 1).stdout


def test_an_overlong_sentence_gets_noparse_and_the_rest_go_on(finished):
    for arguments in (["bracket"], ["parse", finished[0]]):
        done = cagc(*arguments, "-", stdin=TEXT, CAGC_MAX_SENTENCE_TOKENS="5")
        assert ["NOPARSE" in line for line in done.stdout.splitlines()] == [True, False]
        assert "standard input:1" in done.stderr and "CAGC_MAX_SENTENCE_TOKENS" in done.stderr


def test_explain_names_the_rule_behind_each_bracket():
    lines = cagc("bracket", "--explain", "-", stdin="The/DT ferry/NN left/VBD\n").stdout
    assert re.search(r"NP\S* +The ferry .*\(segmentation\.yaml:\d+\)", lines)


def test_counts_probabilities_and_best_trees_of_a_foreign_grammar(tmp_path):
    grammar = written(tmp_path / "g.pcfg", "S -> S S [0.25] | 'a' [0.75]\n")
    text = written(tmp_path / "text.txt", "a a a a\na b\n" + "a " * 41)
    done = cagc("parse", grammar, text, "--count")
    assert done.stdout.split() == ["5", "0", str(math.comb(80, 40) // 41)]
    assert "text.txt:2" in done.stderr and "'b'" in done.stderr
    first, second, _ = map(
        json.loads, cagc("parse", grammar, text, "--best", 9).stdout.splitlines()
    )
    assert len({best["tree"] for best in first["trees"]}) == 5
    assert first["log_probability"] == pytest.approx(math.log(5 * 0.25**3 * 0.75**4))
    assert second["log_probability"] is None and second["trees"] == []


def test_train_makes_one_plain_update(tmp_path):
    grammar = written(tmp_path / "g.lt", "1 S --> S S\n1 S --> a\n")
    plain = ["--iterations", 1, "--tolerance", 0, "--prune", 0]
    cagc("train", grammar, "-", "--out", tmp_path / "m", *plain, stdin="a a a\n")
    exported = cagc("grammar", "export", tmp_path / "m", "--to", "lt").stdout
    assert [float(line.split()[0]) for line in exported.splitlines()] == pytest.approx([0.4, 0.6])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g.lt", "m"]


def test_a_core_grammar_trained_alone_parses_ordinary_text(tmp_path):
    cagc("train", "grammars/english.yaml", DEMO, "--out", "m.json", "--iterations", 3, cwd=tmp_path)
    written(tmp_path / "parsed", cagc("parse", tmp_path / "m.json", DEMO).stdout)
    done = cagc("eval", DEMO, tmp_path / "parsed", "--profile", "evalb", "--json")
    assert json.loads(done.stdout)["f1"] > 80


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "absent.yaml"], "absent.yaml"),
        (["run", "grammars/english.yaml"], "is a core grammar, not a config"),
        (["parse", "configs/demo.yaml", "text.txt"], "is a config, not a grammar"),
        (["bracket", "absent.txt"], "absent.txt"),
        (["parse", "absent", "text.txt"], "absent"),
        (["parse", "text.txt", "text.txt"], "no grammar or model"),
        (["parse", ".", "text.txt"], "not a cagc run"),
        (["parse", "g.lt", "text.txt", "--to", "conllu"], "no heads"),
        (["train", "g.lt", "text.txt", "--out", "text.txt"], "one of the input files"),
        (["train", "g.lt", "text.txt", "--out", "m", "--prune", "2"], "--prune must be less"),
    ],
)
def test_faults_in_the_input_exit_with_2(tmp_path, arguments, words):
    written(tmp_path / "text.txt", "a a\n")
    written(tmp_path / "g.lt", "S --> a a\n")
    done = cagc(*arguments, status=2, cwd=tmp_path)
    assert words in done.stderr and not done.stdout


def test_init_never_overwrites_an_edit(tmp_path):
    cagc("init", tmp_path)
    edited = written(tmp_path / "grammars" / "english.yaml", "mine")
    cagc("init", tmp_path, status=2)
    assert edited.read_text() == "mine"


def test_bare_tags_are_bracketed_so_that_they_read_back():
    expected = "(TOP (S (NP (DT DT) (NN NN)) (VP (VBD VBD))))\n"
    assert cagc("bracket", "-", stdin="DT NN VBD").stdout == expected
    assert cagc("bracket", "-", stdin=expected).stdout == expected


def test_train_replaces_a_model_but_no_other_file(tmp_path):
    grammar = written(tmp_path / "g.lt", "S --> a a\n")
    corpus = written(tmp_path / "part1.txt", "a a\n")
    assert "left alone" in cagc("train", grammar, "-", "--out", corpus, status=2).stderr
    assert corpus.read_text() == "a a\n"
    model = written(tmp_path / "model", '{"cagc-model":1,"ki')
    cagc("train", grammar, corpus, "--out", model)
    assert cagc("parse", model, corpus).stdout == "(TOP (S a a))\n"


def test_a_run_on_bare_tags_has_no_words_for_a_tagger(tmp_path):
    written(tmp_path / "tags.txt", "DT NN VBD\nPRP VBD DT NN\n" * 4)
    written(tmp_path / "tags.yaml", RANDOM_CONFIG)
    settings = ["--set", "corpus.path=tags.txt", "--set", "tagger=true", "--set", "brackets=auto"]
    cagc("run", "tags.yaml", *settings, cwd=tmp_path)
    assert json.loads((tmp_path / "runs" / "tags" / "model.json").read_text())["tagger"] is None


def test_a_compressed_model_is_a_model(finished, tmp_path):
    packed = tmp_path / "model.json.gz"
    packed.write_bytes(gzip.compress((finished[0] / "model.json").read_bytes()))
    assert cagc("parse", packed, "-", stdin=TEXT).stdout == (
        cagc("parse", finished[0], "-", stdin=TEXT).stdout
    )


def test_a_run_advises_config_keys_rather_than_flags_that_it_lacks(tmp_path):
    prose = written(tmp_path / "prose.txt", "The ferry left. It was late.\n")
    done = cagc("run", "configs/demo.yaml", "--set", f"corpus.path={prose}", status=2, cwd=tmp_path)
    assert "with 'corpus.format: text' or" in done.stderr and "--format" not in done.stderr


def test_no_summary_is_cut_short_in_the_help():
    for group in ([], ["grammar"]):
        _, summaries = cagc(*group, "--help").stdout.split("Options:")
        assert "...\n" not in summaries


def test_init_in_the_current_folder_advises_no_cd(tmp_path):
    assert "cd " not in cagc("init", ".", cwd=tmp_path).stderr
    assert "cd 'a b'" in cagc("init", "a b", cwd=tmp_path).stderr
