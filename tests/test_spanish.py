"""The Spanish rules, grammar and config. The sentences here are model-written."""

import re

import pytest

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.writers import format_tree
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.web.page import write_page
from cagc.scoring.parseval import score
from cagc.text.read_input import read_input
from tests.in_process import cagc
from tests.running import ROOT
from tests.running import cagc as in_new_process

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

CONFIG = ROOT / "configs" / "spanish.yaml"
BRACKETER = load_bracketer(ROOT / "rules" / "spanish")

# As a UD tagger gives them: UPOS and FEATS, and each word with any other lemma after a colon.
LEXICON = {
    "DET": "el la los las un una mi sus todas dos",
    "NOUN Gender=Fem|Number=Sing": "abuela caja cena alcaldesa",
    "NOUN Gender=Masc|Number=Sing": "poeta pan queso tío barco viaje gato",
    "NOUN Gender=Masc|Number=Plur": "clavos novios inviernos:invierno",
    "NOUN Gender=Fem|Number=Plur": "llaves",
    "PROPN": "soto inés roma soria eva",
    "ADJ Gender=Masc|Number=Sing": "chileno",
    "ADJ Gender=Fem|Number=Sing": "vieja",
    "ADP": "a de con tras",
    "ADV": "no tarde",
    "PRON": "se",
    "CCONJ": "y pero",
    "SCONJ": "que",
    "PUNCT": ", .",
    "AUX VerbForm=Fin|Tense=Pres": "ha:haber es:ser",
    "AUX VerbForm=Part": "sido:ser",
    "VERB VerbForm=Part": "vendida",
    "VERB VerbForm=Inf": "buscar",
    "VERB VerbForm=Fin|Tense=Pres": "canta duerme tiene:tener hace:hacer",
    "VERB VerbForm=Fin|Tense=Past": "compró dijo:decir entró sentó volvió pagó",
}
COLUMNS = {
    entry.split(":")[0]: (entry.split(":")[-1], *f"{kind} _".split()[:2])
    for kind, entries in LEXICON.items()
    for entry in entries.split()
}
# With the brackets of two or more words that the CESS treebank's conventions give.
TREES = [
    "[[El [poeta chileno Soto]] compró [pan y queso] .]",
    "[[La [caja [de clavos] vieja]] [ha sido vendida] .]",
    "[Inés [tiene que buscar] [[todas sus] llaves] .]",
    "[[Tras [la cena]] , [mi tío] no canta .]",
    "[[El [gato [que entró]]] se sentó .]",
    "[Inés dijo [que [el gato] duerme] .]",
    "[[El [barco [[con [el que]] volvió]]] entró .]",
    "[[[La abuela] duerme] pero [[el tío] canta] .]",
    "[[Es tarde] , dijo Inés .]",
    "[Eva pagó [el [viaje [de [los novios]] [a Roma]]] .]",
    "[[La [alcaldesa [de Soria] , Eva ,]] volvió [hace [dos inviernos]] .]",
]


def tagged(tree):
    rows = []
    for number, word in enumerate(re.findall(r"[^][ ]+", tree), 1):
        lemma, tag, feats = COLUMNS[word.lower()]
        rows.append(f"{number}\t{word}\t{lemma}\t{tag}\t_\t{feats}\t_\t_\t_\t_")
    (sentence,) = parse_lines(rows, "test.conllu", ReadOptions("conllu", upos=True))
    return sentence


def shown(tree):
    spans = {(start, end) for start, end, _ in tree.brackets if end - start > 1}
    return " ".join(
        "[" * sum(s == i for s, _ in spans) + word + "]" * sum(e == i + 1 for _, e in spans)
        for i, word in enumerate(tree.words)
    )


@pytest.mark.parametrize("tree", TREES)
def test_auto_gives_the_treebanks_brackets(tree):
    assert shown(BRACKETER.bracket(tagged(tree))) == tree


def test_the_phrases_are_labelled():
    assert format_tree(BRACKETER.bracket(tagged("El gato que entró duerme"))) == (
        "(TOP (S (NP (DET El) (NOM (NOUN gato) (SBAR (SCONJ que) (VG (VERB entró)))))"
        " (VG (VERB duerme))))"
    )


def test_the_grammar_has_no_fault():
    assert "No faults found" in cagc("grammar", "check", ROOT / "grammars/spanish.yaml").stdout


def test_no_other_corpus_stands_in(tmp_path):
    nowhere = {"NLTK_DATA": str(tmp_path), "HOME": str(tmp_path)}
    done = in_new_process("run", CONFIG, status=2, cwd=tmp_path, **nowhere)
    assert "python -m nltk.downloader cess_esp" in done.stderr and not done.stdout


def test_the_target_is_met_on_a_sample_with_no_gold_tree(shared, tmp_path, monkeypatch):
    monkeypatch.setenv("NLTK_DATA", str(shared / "nltk_data"))
    monkeypatch.setattr("nltk.data.path", [str(shared / "nltk_data")])
    sizes = ["corpus.train_size=2000", "corpus.test_size=200"]
    metrics = run(load_config(CONFIG, sizes), tmp_path, Progress(), write_page).metrics
    variant = metrics.variants["grammar"]
    auto, grammar = (s.scores["unlabelled"]["sentence_f1"] for s in (metrics.auto, variant.test))
    assert not variant.reads_gold_trees
    assert auto >= 75 and grammar >= max(75, auto - 0.5)


def test_the_rules_read_a_ud_treebank(shared):
    path = shared / "corpora" / "ud" / "spanish-train.conllu.gz"
    gold = list(read_input([path], ReadOptions(upos=True)))[:300]
    figures = score(gold, BRACKETER.bracket_all(gold), "subtrees").as_dict()
    assert figures["recall"] > 68 and figures["bracketing_accuracy"] > 83
