"""The paper's three configs at a small size, and the commands on the models that they leave."""

import json
import math
import os
from collections import Counter
from unittest import mock

import pytest

from cagc.corpus.readers.read import read_sentences
from cagc.model.loading import load_model
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.structure_tables import structure_tables
from cagc.report.web.page import write_page
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError
from tests.in_process import cagc
from tests.running import DEMO, ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

TEXT = "The/DT old/JJ ferry/NN carries/VBZ cars/NNS to/TO the/DT island/NN ./.\n"
LEXICALISED = """\
corpus: {name: demo}
grammar: {kind: lexicalised}
brackets: given
training: {iterations: 4, tolerance: 0, jitter: 0.1}
report: {count_parses: false}
variants:
  phrases: {}
  dependencies: {heads: {model: dependencies, counts: viterbi}}
"""


def run_paper(name, folder, *settings):
    config = load_config(ROOT / "configs" / "papers" / f"de-marcken-1995-{name}.yaml", settings)
    return run(config, folder / "out", Progress(), write_page)


def run_text(text, folder, progress=None, **options):
    config = load_config(written(folder.with_suffix(".yaml"), text), [])
    return run(config, folder, progress or Progress(), write_page, **options)


def models(finished):
    return [path.read_bytes() for path in sorted(finished.path.rglob("model.json"))]


def conllu_heads(text):
    """Those of one sentence, which must make a tree."""
    lines = text.removesuffix("\n\n").split("\n")
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    assert [(int(row[0]), len(row)) for row in rows] == [(n + 1, 10) for n in range(len(rows))]
    heads = [int(row[6]) for row in rows]
    assert [row[7] == "root" for row in rows] == [head == 0 for head in heads]
    reached = [0]
    for head in reached:
        reached += (number for number, own in enumerate(heads, 1) if own == head)
    assert heads.count(0) == 1 and len(reached) == len(rows) + 1
    return heads


@pytest.fixture(scope="module")
def lexicalised(tmp_path_factory):
    return run_text(LEXICALISED, tmp_path_factory.mktemp("heads") / "out", jobs=2)


def test_on_abc_phrases_stop_short_of_the_optimum_that_head_relations_reach(tmp_path):
    metrics = run_paper("abc", tmp_path, "repeats=3", "corpus.test_size=20").metrics
    names = "phrases-quiet", "dependencies-quiet"
    phrases, dependencies = (metrics.variants[name].repeats for name in names)
    # The paper's parse K, and its cross-entropies with the source; a sample of 1,000 overfits.
    assert {own.structure.tree for own in phrases} == {"(CP (AP A (BP B)) C)"}
    assert phrases[0].cross_entropy == pytest.approx(2.667, abs=0.04)
    optimal = [own.cross_entropy for own in dependencies if own.structure.links == "A-B B-C"]
    assert len(optimal) >= 2 and optimal == pytest.approx([2.604] * len(optimal), abs=0.04)
    assert metrics.variants["greedy"].structure.links == "A-B B-C"
    (table,) = (table for table in structure_tables(metrics) if table.key == "optimum")
    counted = {row.name: int(row.cells[1]) for row in table.rows}
    assert [counted[name] for name in (*names, "greedy")] == [0, len(optimal), 3]


def test_tags_that_the_folding_does_not_know_are_refused(tmp_path):
    with pytest.raises(CagcError, match=r"(?s)another tagset.*heads\.fold: false"):
        run_paper("abc", tmp_path, "heads.fold=true")


def test_on_abcd_the_recursive_grammar_never_wins(tmp_path):
    metrics = run_paper("abcd", tmp_path, "repeats=3", "corpus.test_size=20").metrics
    runs = metrics.variants["phrases"].repeats
    assert [own.cross_entropy for own in runs] == pytest.approx([2.5] * 3, abs=0.04)
    assert all(Counter(own.structure.links)["A"] == 2 for own in runs)


def test_on_trees_brackets_help_accuracy_and_features_help_perplexity(tmp_path):
    finished = run_paper("treebank", tmp_path, "corpus.name=demo", "training.iterations=5")
    variants = finished.metrics.variants
    facts = {name: own.heads for name, own in variants.items()}
    assert variants["raw"].grammar.initial.total == 2550
    assert max(own.grammar.trained.total for own in variants.values()) == 500
    for helped, unhelped in (("bracketed", "raw"), ("dependencies-auto", "dependencies-raw")):
        assert (
            facts[helped].test.bracketing_accuracy > facts[unhelped].test.bracketing_accuracy + 10
        )
    assert facts["raw-features"].train.cross_entropy < facts["raw"].train.cross_entropy
    assert facts["raw"].pairs == 0 < facts["raw-features"].pairs
    stored = score(finished.gold, finished.parses, "compatible")
    assert facts["bracketed-features"].test.bracketing_accuracy == stored.bracketing_accuracy


def test_the_rule_set_serves_an_ordinary_config(tmp_path, lexicalised):
    """And learns what the lexicalised model does without features, on the other chart."""
    text = LEXICALISED.partition("variants")[0]
    plain = run_text(text.replace("lexicalised", "head-driven"), tmp_path / "plain")
    wordless = run_text(text + "heads: {features: false}", tmp_path / "wordless")
    grammar = plain.metrics.variants[plain.metrics.main].grammar
    assert (grammar.initial.total, grammar.terminals) == (2550, 25)
    rules = [
        {rule[:2]: rule.probability for rule in own.model.grammar.rules() if rule[2] > 1e-9}
        for own in (plain, wordless)
    ]
    assert rules[0] == pytest.approx(rules[1], rel=1e-6)
    for own in (plain, wordless):  # no phrase is lost by sharing the root's name
        for tree in own.parses:
            spans = {(start, end) for start, end, _ in tree.brackets if end - start > 1}
            assert tree.is_unparsed or len(spans) == len(tree) - 1


def test_one_job_gives_the_same_bits_as_two(tmp_path, lexicalised):
    assert models(run_text(LEXICALISED, tmp_path / "out", jobs=1)) == models(lexicalised)


@mock.patch.dict(os.environ)  # Dask sets PYTHONHASHSEED and others here, for its workers
def test_worker_processes_give_the_same_bits_as_threads(tmp_path, lexicalised):
    pytest.importorskip("distributed")
    finished = run_text(LEXICALISED, tmp_path / "out", jobs=1, scheduler="local")
    assert models(finished) == models(lexicalised)
    assert [s.brackets for s in finished.parses] == [s.brackets for s in lexicalised.parses]


def test_an_interrupted_run_resumes_to_the_same_bits(tmp_path, lexicalised):
    class Interrupter(Progress):
        def advance(self, task, done, total, *rest):
            if task == "Training dependencies" and done > total / 2:
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_text(LEXICALISED, tmp_path / "out", Interrupter())
    assert models(run_text(LEXICALISED, tmp_path / "out", resume=True)) == models(lexicalised)


def test_a_saved_model_parses_as_it_did_in_its_run(lexicalised):
    folder = lexicalised.path
    parsed = cagc("parse", folder, folder / "test.gold").stdout
    assert parsed == (folder / "test.parsed").read_text()


def test_parse_lists_the_best_trees_and_the_head_relations(lexicalised):
    record = json.loads(cagc("parse", lexicalised.path, "-", "--best", 3, stdin=TEXT).stdout)
    logs = [tree["log_probability"] for tree in record["trees"]]
    assert len(logs) == 3 and logs == sorted(logs, reverse=True)
    assert math.log(sum(map(math.exp, logs))) < record["log_probability"]
    assert record["trees"][0]["tree"] == record["tree"]
    done = cagc("parse", lexicalised.path, "-", "--to", "conllu", stdin=TEXT)
    assert len(conllu_heads(done.stdout)) == len(TEXT.split())


def test_the_hybrid_grammar_gives_a_linguists_heads(tmp_path):
    text = "The/DT old/JJ ferry/NN has/VBZ carried/VBN tons/NNS of/IN salt/NN ./.\n"
    cagc("train", "grammars/english.yaml", DEMO, "--iterations", 2, "--out", tmp_path / "m.json")
    done = cagc("parse", tmp_path / "m.json", "-", "--to", "conllu", stdin=text)
    assert conllu_heads(done.stdout) == [3, 3, 4, 0, 4, 5, 6, 7, 4]


def test_a_saved_model_trains_further(tmp_path, lexicalised):
    out = tmp_path / "further.json"
    cagc("train", lexicalised.path, DEMO, "--brackets", "given", "--iterations", 1, "--out", out)
    before, after = lexicalised.model, load_model(out)
    words = {word for sentence in read_sentences([DEMO]) for word in before.words(sentence)}
    assert set(before.lexicon.words) < set(after.lexicon.words) == words
    assert after.heads.settings == before.heads.settings


def test_writing_a_grammar_file_warns_that_the_words_are_lost(tmp_path, lexicalised):
    out, options = tmp_path / "rules.lt", ["--brackets", "none", "--iterations", 0]
    done = cagc("train", lexicalised.path, "-", *options, "--out", out, stdin=TEXT)
    assert "not the head words" in done.stderr and "S --> STOPP" in out.read_text()
