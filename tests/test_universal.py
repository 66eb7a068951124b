"""The rules, grammar and config for Universal POS tags. The sentences are model-written."""

import json
import re
import shutil

import pytest
import yaml
from nltk import Tree

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import load_tagset
from cagc.corpus.writers import format_tree
from cagc.pipeline.config.loading import load_config
from cagc.pipeline.progress import Progress
from cagc.pipeline.run import run
from cagc.report.web.page import write_page
from cagc.scoring.parseval import score
from tests.in_process import cagc
from tests.running import ROOT, written

pytestmark = pytest.mark.filterwarnings("ignore::cagc.support.errors.CagcWarning")

RULES = ROOT / "rules" / "universal"
CONFIG = ROOT / "configs" / "universal.yaml"
UPOS = "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X"

# Each sentence under the tree that the Penn Treebank's conventions give it.
TREES = [
    "(S (NP The/DET old/ADJ ferry/NOUN) (VP crossed/VERB (NP the/DET bay/NOUN)) ./PUNCT)",
    "(S (NP (NP Nora/PROPN 's/PART) goat/NOUN) (VP has/AUX not/PART (VP eaten/VERB)) ./PUNCT)",
    "(S (NP We/PRON) (VP want/VERB (S (VP to/PART (VP paint/VERB (NP our/PRON boat/NOUN)))))"
    " ./PUNCT)",
    "(S (SBAR If/SCONJ (S (NP it/PRON) (VP rains/VERB))) ,/PUNCT (NP the/DET hens/NOUN)"
    " (VP sleep/VERB (PP in/ADP (NP the/DET barn/NOUN))) ./PUNCT)",
    "(S Oh/INTJ ,/PUNCT (NP the/DET lamp/NOUN) (VP costs/VERB (NP $/SYM 40/NUM)) !/PUNCT)",
    "(S (NP (NP The/DET baker/NOUN) and/CCONJ (NP his/PRON son/NOUN))"
    " (VP sing/VERB (ADVP very/ADV loudly/ADV)) ./PUNCT)",
    "(SBARQ (WHADVP Where/ADV) (SQ did/AUX (NP the/DET well/ADV -/PUNCT known/VERB poet/NOUN)"
    " (VP live/VERB)) ?/PUNCT)",
    "(S (NP She/PRON) (VP wrote/VERB (NP lorem/X ipsum/X)) ./PUNCT)",
    "(S (NP (NP The/DET woman/NOUN) (SBAR (WHNP who/PRON) (S (VP keeps/VERB (NP bees/NOUN)))))"
    " (VP is/AUX (ADJP tired/ADJ)) ./PUNCT)",
    "(S (NP Omar/PROPN) (VP thinks/VERB (SBAR that/SCONJ (S (NP (NP the/DET roof/NOUN)"
    " (PP of/ADP (NP the/DET shed/NOUN))) (VP leaks/VERB)))) ./PUNCT)",
    "(S (S (NP Two/NUM owls/NOUN) (VP called/VERB)) and/CCONJ"
    " (S (NP a/DET fox/NOUN) (VP barked/VERB)) ./PUNCT)",
    "(S (NP The/DET broken/VERB gate/NOUN) (VP was/AUX (VP mended/VERB"
    " (PP by/ADP (NP a/DET neighbour/NOUN)))) ./PUNCT)",
    '(S "/PUNCT (S (NP The/DET tide/NOUN) (VP is/AUX (VP turning/VERB))) ,/PUNCT "/PUNCT'
    " (NP he/PRON) (VP said/VERB) ./PUNCT)",
]
TOKEN = re.compile(r"([^\s()]+)/([^\s()]+)")
PENN_STYLE = ["(TOP " + TOKEN.sub(r"(\2 \1)", tree) + ")" for tree in TREES]
TOKENS = [TOKEN.findall(tree) for tree in TREES]


def sentence(text):
    return Sentence(*zip(*TOKEN.findall(text), strict=True))


def conllu(sentences):
    """With an XPOS column that the rules do not know, which must be passed over."""
    return "".join(
        f"# sent_id = {number}\n"
        + "".join(f"{i}\t{w}\t_\t{t}\tzz\t_\t_\t_\t_\t_\n" for i, (w, t) in enumerate(tokens, 1))
        + "\n"
        for number, tokens in enumerate(sentences, 1)
    )


def quick_run(folder, *settings):
    return run(
        load_config(CONFIG, ["report.count_parses=false", *settings]),
        folder,
        Progress(),
        write_page,
    )


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A user's folder from `cagc init`, with their file named in the config, and one run."""
    folder = tmp_path_factory.mktemp("project")
    cagc("init", folder)
    written(folder / "corpus.conllu", conllu(TOKENS))
    config = folder / "configs" / "universal.yaml"
    written(config, config.read_text(encoding="utf-8").replace("# path:", "path:"))
    cagc("run", "configs/universal.yaml", "--jobs", 1, cwd=folder)
    return folder


def test_the_sentences_and_the_tag_file_have_the_17_tags():
    assert {tag for tokens in TOKENS for _, tag in tokens} == set(UPOS.split())
    assert set(load_tagset(RULES / "tags.yaml").tags) == set(UPOS.split())


def test_auto_gives_the_expected_trees(project):
    done = cagc("bracket", "corpus.conllu", "--upos", "--rules", "rules/universal", cwd=project)
    assert done.stdout.splitlines() == PENN_STYLE
    assert not done.stderr


def test_the_classic_procedures_run_too():
    tree = load_bracketer(RULES, classic=True).bracket(sentence(TREES[0]))
    assert {bracket[:2] for bracket in tree.brackets} == {(0, 7), (0, 3), (3, 6), (4, 6)}


def test_the_grammar_has_no_fault_and_a_rule_for_each_tag(project):
    done = cagc("grammar", "check", "grammars/universal.yaml", cwd=project)
    assert "No faults found" in done.stdout
    grammar = (ROOT / "grammars" / "universal.yaml").read_text(encoding="utf-8")
    names = set(re.findall(r"\w+", re.sub(r"#.*", "", grammar)))
    assert names >= set(load_tagset(RULES / "tags.yaml").terminals)


def test_a_run_on_conllu_is_scored_against_auto_without_its_punctuation(project):
    metrics = json.loads((project / "runs/universal/metrics.json").read_text(encoding="utf-8"))
    assert metrics["scored_against"] == "AUTO"
    assert "PUNCT" in metrics["punctuation"]
    assert metrics["variants"]["grammar"]["test"]["scores"]["unlabelled"]["f1"] > 80


def test_the_model_parses_conllu_into_trees(project):
    done = cagc("parse", "runs/universal", "corpus.conllu", "--upos", "--jobs", 1, cwd=project)
    trees = list(map(Tree.fromstring, done.stdout.splitlines()))
    assert [tree.pos() for tree in trees] == TOKENS
    assert trees[0] == Tree.fromstring(PENN_STYLE[0])
    assert "NOPARSE" not in done.stdout


def test_dependencies_keep_their_tags_in_the_upos_column(project):
    arguments = "runs/universal", "corpus.conllu", "--upos", "--to", "conllu", "--jobs", 1
    blocks = cagc("parse", *arguments, cwd=project).stdout.strip().split("\n\n")
    tables = [[line.split("\t") for line in block.splitlines()[2:]] for block in blocks]
    assert [[(row[1], row[3]) for row in table] for table in tables] == TOKENS
    assert [int(row[6]) for row in tables[0]] == [3, 3, 4, 0, 6, 4, 4]
    for table in tables:
        assert [row[3] for row in table if row[6] == "0"] in (["VERB"], ["AUX"])


@pytest.mark.parametrize(
    ("penn", "universal"),
    [
        ("It/PRP has/VBZ n't/RB been/VBN seen/VBN", "PRON AUX PART AUX VERB"),
        ("She/PRP has/VBZ two/CD and/CC does/VBZ well/RB", "PRON VERB NUM CCONJ VERB ADV"),
        (
            "There/EX is/VBZ nothing/NN to/TO say/VB to/TO Al/NNP",
            "PRON VERB PRON PART VERB ADP PROPN",
        ),
        ("if/IN that/DT is/VBZ in/IN that/DT box/NN", "SCONJ PRON AUX ADP DET NOUN"),
        (
            "after/IN tea/NN ,/, after/IN we/PRP sat/VBD down/RP",
            "ADP NOUN PUNCT SCONJ PRON VERB ADP",
        ),
        ("my/PRP$ cat/NN 's/POS 5/CD %/NN of/IN $/$ 2/CD", "PRON NOUN PART NUM SYM ADP SYM NUM"),
    ],
)
def test_penn_tags_are_mapped_by_the_conventions_of_universal_dependencies(penn, universal):
    assert load_tagset(RULES / "from-penn.yaml").refine(sentence(penn)) == tuple(universal.split())


def test_the_mapping_takes_every_penn_tag_and_leaves_universal_ones():
    mapping = load_tagset(RULES / "from-penn.yaml")
    penn = load_tagset(ROOT / "rules" / "tags.yaml").tags
    assert set(mapping.refine(Sentence(("word",) * len(penn), penn))) <= set(UPOS.split())
    for text in TREES:
        assert mapping.refine(sentence(text)) == sentence(text).tags


def test_a_mapped_treebank_is_scored_by_its_own_tags(tmp_path):
    finished = quick_run(tmp_path / "out", "corpus.name=demo")
    for profile in ("unlabelled", "evalb"):
        stored = finished.metrics.variants["grammar"].test.scores[profile]
        assert stored == score(finished.gold, finished.parses, profile).as_dict()
        assert stored["f1"] > 70


def test_punctuation_is_erased_from_a_treebank_with_universal_tags(tmp_path):
    """Here the full stop is inside the verb phrase, where AUTO never puts it."""
    tree = "(S (NP (DET The) (NOUN ice)) (VP (AUX will) (VP (VERB melt) (PUNCT .))))\n"
    finished = quick_run(tmp_path / "out", f"corpus.path={written(tmp_path / 'a.mrg', tree * 4)}")
    assert [scores["f1"] for scores in finished.metrics.auto.scores.values()] == [100, 100]


def test_the_rules_still_work_with_every_word_class_emptied(tmp_path):
    """The first step towards another language."""
    folder = shutil.copytree(RULES, tmp_path / "rules")
    names = yaml.safe_load((folder / "words.yaml").read_text(encoding="utf-8"))["classes"]
    written(folder / "words.yaml", yaml.safe_dump({"classes": {name: [] for name in names}}))
    swedish = sentence("Den/DET gamla/ADJ hunden/NOUN sover/VERB i/ADP köket/NOUN ./PUNCT")
    assert format_tree(load_bracketer(folder).bracket(swedish)) == (
        "(TOP (S (NP (DET Den) (ADJ gamla) (NOUN hunden))"
        " (VP (VERB sover) (PP (ADP i) (NP (NOUN köket)))) (PUNCT .)))"
    )
