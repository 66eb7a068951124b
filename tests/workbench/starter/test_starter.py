"""`init --from` on made-up languages, whose order and trees are known by construction."""

import random
import re
import warnings
from itertools import product

import pytest

import cagc
from cagc.bracketer.auto import load_bracketer
from cagc.corpus.readers.options import ReadOptions
from cagc.grammar.core import load_core_grammar
from cagc.scoring.parseval import score
from cagc.support.errors import CagcError, CagcWarning
from cagc.workbench.check.core_grammar import check_core
from cagc.workbench.starter.linked_tokens import LinkedText
from cagc.workbench.starter.project import write_project
from cagc.workbench.starter.rendering import project_files
from cagc.workbench.starter.typology import typology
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
        ("text.txt", conllu("a/NOUN/2 b/VERB/1"), "circle"),
    ],
)
def test_faults_are_named_and_nothing_is_written(tmp_path, name, text, message):
    source = written(tmp_path / "text.txt", "a/NOUN b/VERB")
    written(tmp_path / name, text)
    with pytest.raises(CagcError, match=message):
        write_project(tmp_path, source, None)
    assert not (tmp_path / "rules").exists()


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_the_choices_keep_their_comments_and_line_ends(tmp_path, encoding, end):
    init(tmp_path, language("head-final"))
    path = tmp_path / "language.yaml"
    mine = "# From Aiko's notes, § 4\n" + path.read_text()
    mine = re.sub("adjective: .*", "adjective: After  # elicited", mine)
    path.write_bytes(mine.replace("\n", end).encode(encoding))
    init(tmp_path, order="svo")
    lines = path.read_bytes().decode(encoding).split(end)
    assert lines[0] == "# From Aiko's notes, § 4" and len(lines) == len(mine.split("\n"))
    assert "adjective: After  # elicited" in lines
    assert any(re.match(r"order: svo +# your choice, in place of sov", line) for line in lines)
    before = path.read_bytes()
    assert init(tmp_path)["order"] == "svo" and path.read_bytes() == before


@pytest.mark.parametrize("mine", ["# only a note\n", "# only a note\norder:\n"])
def test_a_missing_choice_is_added(tmp_path, mine):
    path = written(tmp_path / "language.yaml", mine)
    init(tmp_path, order="vso")
    assert path.read_text().startswith("# only a note\norder: vso\n")


def test_words_that_no_list_can_hold_are_named_and_joiners_are_listed(tmp_path):
    text = language("verb-final with prepositions").replace("\tno\t", "\tn\u200co\t")
    with pytest.warns(CagcWarning, match=r"text.conllu:\d+: .* 1 word with .*'n\\xa0i'"):
        init(tmp_path, text.replace("\tni\t", "\tn\xa0i\t"))
    assert 'adnominal: "n\u200co"' in (tmp_path / "rules" / "words.yaml").read_text("utf-8")
    assert load_bracketer(tmp_path / "rules")


def test_relations_of_another_scheme_are_not_taken_for_uds(tmp_path):
    sentence = (
        "a/NOUN/5/_/_/Sb b/NOUN/3/_/_/Adv c/ADP/5/_/_/AuxP d/NOUN/5/_/_/Obj e/VERB/0/_/_/Pred"
    )
    with pytest.warns(CagcWarning, match=r"relations \(Sb, Adv.* not those of Universal"):
        found = init(tmp_path, conllu(*[sentence] * 12))
    assert (found["order"], found["adposition"]) == ("sov", "after")
    assert "to: ADV" not in (tmp_path / "rules" / "tags.yaml").read_text()


def test_the_relations_of_uds_first_version_are_read(tmp_path):
    sentence = "a/NOUN/2/_/_/dobj b/VERB/0/_/_/root c/NOUN/2/_/_/nsubj"
    assert init(tmp_path, conllu(*[sentence] * 12))["order"] == "ovs"


@pytest.mark.parametrize("others", [20, 90])
def test_heads_on_some_sentences_are_used(tmp_path, others):
    text = language("head-final", size=20) + language("head-final", heads=False, size=others)
    choices = write_project(tmp_path, written(tmp_path / "text.conllu", text), None).choices
    assert "of 20 objects before it" in choices["order"].evidence
    metrics = cagc.run(tmp_path / "configs" / "my-corpus.yaml", out=tmp_path / "run")
    results = metrics["variants"]["grammar"]
    assert results["brackets"] == "dependencies"
    assert results["test"]["scores"]["subtrees"]["recall"] > 90
    assert metrics["corpus"]["test"]["sentences"] == 5
    assert all(tree.brackets for tree in read((tmp_path / "run" / "train.trees").read_text()))


def test_withheld_words_are_not_punctuation(tmp_path):
    init(tmp_path, re.sub(r"(?m)^(\d+)\t\S+", r"\1\t_", language("head-final", size=20)))
    with warnings.catch_warnings(action="error", category=CagcWarning):
        metrics = cagc.run(tmp_path / "configs" / "my-corpus.yaml", out=tmp_path / "run")
    assert "PUNCT" in metrics["punctuation"] and "VERB" not in metrics["punctuation"]


def test_a_gold_sentence_with_no_heads_does_not_dilute_the_crossings():
    gold = read(conllu("a/ADJ/2 b/NOUN/3 c/VERB/0", "a/ADJ/_ b/NOUN/_ c/VERB/_"), upos=True)
    crossing = read("(S (ADJ a) (X (NOUN b) (VERB c)))\n" * 2)
    assert score(gold, crossing, "subtrees").bracketing_accuracy == 0
