"""`init --from` on made-up languages, whose order and trees are known by construction."""

import random
import re
from itertools import product

import pytest

import cagc
from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.options import ReadOptions
from cagc.grammar.core import load_core_grammar
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError
from cagc.workbench.check.core_grammar import check_core
from cagc.workbench.starter.linked_text import LinkedText, typology
from cagc.workbench.starter.project import write_project
from cagc.workbench.starter.rendering import project_files
from cagc.workbench.starter.word_order import ORDERS, OrderChoice
from tests import running
from tests.corpus.reading_helpers import conllu, read
from tests.running import written

TYPES = {  # the clause's order, and the dependents that follow their noun
    "head-initial": ("vso", {"amod", "nmod"}),
    "head-final": ("sov", {"case"}),
    "verb-final with prepositions": ("sov", {"amod", "nmod"}),
    "verb-medial with postpositions": ("svo", {"case"}),
}


def language(kind, heads=True, size=120):
    order, following = TYPES[kind]
    rng = random.Random(0)

    def noun(relation, marker=""):
        inner = [("ADJ", rng.choice(["mo", "li"]), "amod", [])] * (rng.random() < 0.5)
        inner += [noun("nmod", "no")] if relation != "nmod" and rng.random() < 0.3 else []
        inner += [("ADP", marker, "case", [])] * bool(marker)
        return "NOUN", rng.choice(["kasa", "tor", "inu"]), relation, inner

    def ordered(node, head):
        tag, word, relation, dependents = node
        token = [word, tag, head, relation]
        if tag == "VERB":
            subject, *rest = (ordered(dependent, token) for dependent in dependents)
            parts = {"s": subject, "o": sum(rest, []), "v": [token]}
            return [*sum((parts[role] for role in order), []), [".", "PUNCT", token, "punct"]]
        tokens = [token]
        for dependent in dependents:
            own = ordered(dependent, token)
            tokens = tokens + own if dependent[2] in following else own + tokens
        return tokens

    sentences = []
    for _ in range(size):
        subject = ("PRON", "mi", "nsubj", []) if rng.random() < 0.3 else noun("nsubj", "ga")
        roles = [subject, noun("obj", "wo"), *[noun("obl", "ni")] * (rng.random() < 0.4)]
        tokens = ordered(("VERB", "suru", "root", roles), None)
        numbers = {id(token): number for number, token in enumerate(tokens, 1)}
        cells = [f"{numbers.get(id(t[2]), 0)}/_/_/{t[3]}" if heads else "_" for t in tokens]
        sentences.append(" ".join(f"{t[0]}/{t[1]}/{c}" for t, c in zip(tokens, cells, strict=True)))
    return conllu(*sentences)


def init(folder, text=None, order=None):
    source = text and written(folder / "text.conllu", text)
    return {name: choice.value for name, choice in write_project(folder, source, order)[0].items()}


@pytest.mark.parametrize(("kind", "heads"), list(product(TYPES, [True, False])))
def test_the_order_is_found_and_the_rules_follow_it(tmp_path, kind, heads):
    order, following = TYPES[kind]
    found = init(tmp_path, language(kind, heads))
    names = {"adposition": "case", "adjective": "amod", "genitive": "nmod"}
    assert found["order"] == order
    assert {relation for name, relation in names.items() if found[name] == "after"} == following
    assert not check_core(load_core_grammar(tmp_path / "grammars" / "core.yaml")).findings
    gold = read(language(kind), upos=True)
    scores = score(gold, load_bracketer(tmp_path / "rules").bracket_all(gold), "subtrees")
    assert scores.recall > 80 and scores.bracketing_accuracy > 90


def test_every_combination_of_choices_makes_a_small_sound_project(tmp_path):
    every_kind = "a/ADP/2/_/_/case b/NOUN/0 c/ADP/2/_/_/case d/SCONJ/2 e/SCONJ/4/_/_/fixed"
    sentences = read(conllu(*[every_kind] * 5), upos=True)
    rng, corpus = random.Random(1), vars(ReadOptions()) | {"path": ""}
    for order in ORDERS:
        sides = {
            n: OrderChoice(rng.choice(["before", "after"]), "", True) for n in typology().dependents
        }
        choices = {
            "order": OrderChoice(order, "", True),
            "embedded": OrderChoice("sov", ""),
        } | sides
        for name, content in project_files(
            LinkedText(sentences), choices, corpus, sentences
        ).items():
            written(tmp_path / name, content)
        core = load_core_grammar(tmp_path / "grammars" / "core.yaml")
        assert sum(rule.source.kind == "explicit" for rule in core.rules) <= 120
        assert load_bracketer(tmp_path / "rules").bracket(sentences[0]).brackets


def test_heads_train_a_model_that_reads_upos_and_writes_them_back(tmp_path):
    init(tmp_path, language("head-final"))
    grammar = (tmp_path / "grammars" / "core.yaml").read_text()
    assert re.search(r'A2 NL.*# adjective: "(mo|li) (kasa|tor|inu)"', grammar)
    metrics = cagc.run(tmp_path / "configs" / "my-corpus.yaml", out=tmp_path / "run")
    results = metrics["variants"]["grammar"]
    assert results["brackets"] == "dependencies"
    assert results["test"]["scores"]["subtrees"]["recall"] > 98
    assert results["test"]["scores"]["subtrees"]["attachment"] > 98
    blind = language("head-final", heads=False, size=5)
    output = running.cagc("parse", tmp_path / "run", "-", "--to", "conllu", stdin=blind).stdout
    expected = read(language("head-final", size=5), upos=True)
    assert [s.annotation.heads for s in read(output, upos=True)] == [
        s.annotation.heads for s in expected
    ]


def test_tagged_text_runs_on_the_brackets_of_the_rules(tmp_path):
    sentences = read(language("head-initial", size=40), upos=True)
    lines = [" ".join(map("{}/{}".format, s.words, s.tags)) for s in sentences]
    write_project(tmp_path / "project", written(tmp_path / "text.txt", "\n".join(lines)), None)
    metrics = cagc.run(tmp_path / "project/configs/my-corpus.yaml", out=tmp_path / "run")
    results = metrics["variants"]["grammar"]
    assert results["brackets"] == "auto" and results["test"]["scores"]["unlabelled"]["f1"] > 90


def test_a_choice_is_overruled_and_no_edit_is_lost(tmp_path):
    init(tmp_path, language("head-final"))
    choices, words = tmp_path / "language.yaml", tmp_path / "rules" / "conjuncts.yaml"
    written(words, words.read_text() + "# mine\n")
    written(choices, choices.read_text().replace("adjective: before", "adjective: after"))
    assert init(tmp_path)["adjective"] == "after"
    assert "POSTADJ+" in (tmp_path / "rules" / "segmentation.yaml").read_text()
    assert words.read_text().endswith("# mine\n")
    again = init(tmp_path, order="svo")
    assert (again["order"], again["adjective"]) == ("svo", "after")

    grammar = written(tmp_path / "grammars" / "core.yaml", "mine")
    with pytest.raises(CagcError, match=r"core\.yaml: this is your own"):
        init(tmp_path, order="vso")
    assert grammar.read_text() == "mine" and "order: svo" in choices.read_text()


def test_an_order_alone_gives_what_is_usual(tmp_path):
    found = init(tmp_path, order="sov")
    assert (found["adposition"], found["genitive"], found["auxiliary"]) == (
        "after",
        "before",
        "after",
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("language.yaml", "order: sov\nadjective: left", r"yaml:2:.*one of before, after"),
        ("language.yaml", "adjectiv: after", "did you mean 'adjective'"),
        ("text.txt", "The/DT dog/NN ran/VBD", "universal tags.*'DT'.*map_tags"),
        ("text.txt", conllu("a/NOUN/2 b/VERB/1"), "circle"),
    ],
)
def test_faults_are_named_and_nothing_is_written(tmp_path, name, text, message):
    source = written(tmp_path / "text.txt", "a/NOUN b/VERB")
    written(tmp_path / name, text)
    with pytest.raises(CagcError, match=message):
        write_project(tmp_path, source, None)
    assert not (tmp_path / "rules").exists()
