"""The learned vote, on the demo corpus and on conventions that no rule makes."""

import json
import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import pytest

import cagc
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.sentence import Bracket
from cagc.corpus.writers import format_tree
from cagc.model.file import model_from_data, model_to_data, read_model, save_model
from cagc.parsing.decoder import Decoder, Details
from cagc.parsing.vote.spans import TRAITS
from cagc.runners.runner import ThreadRunner
from cagc.scoring.parseval import score
from tests.in_process import cagc as command
from tests.running import written

DEMO = load_demo()
TRAIN, TEST = DEMO[:200:2], DEMO[201:300:2]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vote") / "run"
    cagc.run("configs/demo.yaml", out=folder, settings={"corpus.test_size": 5})
    return read_model(folder / "model.json")


def taught(model, trees, **options):
    return model.with_learned_vote(trees, ThreadRunner(1), **options)


def trees(model, sentences=TEST):
    return [parse.tree for parse in model.parser().parse(sentences)]


def f1(gold, found):
    return score(gold, found, "evalb").f1


def renamed(tree):
    return tree.with_brackets(
        b._replace(label="ADP") if b.label == "PP" else b for b in tree.brackets
    )


def with_verb_groups(tree):
    """Each verb gets a bracket of its own, inside its verb phrase."""
    verbs = [Bracket(at, at + 1, "VG") for at, tag in enumerate(tree.tags) if tag[:2] == "VB"]
    return tree.with_brackets([*tree.brackets, *verbs])


def without_verb_phrases(tree):
    return tree.with_brackets(b for b in tree.brackets if b.label != "VP")


def test_no_trees_leave_the_fixed_vote(model):
    assert model.options.learn_vote and model.vote is None
    assert trees(taught(model, [])) == trees(model)


def test_a_few_trees_that_agree_with_the_rules_change_almost_nothing(model):
    assert f1(trees(model), trees(taught(model, TRAIN[:5]))) > 99


@pytest.mark.parametrize("convention", [renamed, with_verb_groups, without_verb_phrases])
def test_a_convention_that_no_rule_makes_is_learned(model, convention):
    gold = list(map(convention, TEST))
    usual = f1(TEST, trees(model))
    assert f1(gold, trees(model)) < usual - 7
    assert f1(gold, trees(taught(model, list(map(convention, TRAIN[:40]))))) > usual - 2.5


def test_a_label_corrected_five_times_starts_to_come_out_right(model):
    five = [renamed(t) for t in TRAIN if [b.label for b in t.brackets].count("PP") == 1][:5]
    labels = [b.label for tree in trees(taught(model, five)) for b in tree.brackets]
    assert labels.count("ADP") > labels.count("PP")


def test_two_labels_over_the_same_words_nest_as_they_were_taught(model):
    def outer(tree):
        wrappers = [b._replace(label="ARG") for b in tree.brackets if b.label == "PP"]
        return tree.with_brackets([*wrappers, *tree.brackets])

    text = "".join(map(format_tree, trees(taught(model, list(map(outer, TRAIN))))))
    assert text.count("(ARG (PP") > 20 and "(PP (ARG" not in text


def test_it_learns_where_punctuation_goes(model):
    def stop_in_verb_phrase(tree):
        last = len(tree) - 1
        ends = [b for b in tree.brackets if b.label == "VP" and b.end == last][:1]
        return tree.with_brackets(
            b._replace(end=last + 1) if b in ends else b for b in tree.brackets
        )

    def stops_inside(found):
        return sum(b.label == "VP" and b.end == len(t) for t in found for b in t.brackets)

    wanted = stops_inside(map(stop_in_verb_phrase, TEST))
    assert stops_inside(trees(model)) < 3 < wanted
    learned = taught(model, list(map(stop_in_verb_phrase, TRAIN)))
    assert stops_inside(trees(learned)) == pytest.approx(wanted, rel=0.15)


def test_partial_trees_teach_their_brackets_and_remove_no_others(model):
    def only_verb_groups(tree):
        return with_verb_groups(tree.with_brackets(()))

    found = trees(taught(model, list(map(only_verb_groups, TRAIN))))
    assert f1(list(map(with_verb_groups, trees(model))), found) > 98


def test_trees_that_are_said_to_be_partial_keep_what_they_leave_out(model):
    learned = taught(model, list(map(without_verb_phrases, TRAIN)), are_partial=True)
    assert f1(TEST, trees(learned)) > 95


def test_it_lists_what_it_overrules(model):
    first = taught(model, list(map(renamed, TRAIN))).vote.overruled[0]
    assert first[:4] == ("relabels", "PP", "ADP", ("IN", "NP")) and first.count > 30
    first = taught(model, list(map(with_verb_groups, TRAIN))).vote.overruled[0]
    assert first[:2] == ("adds", "VG") and len(first.example) == 1


def test_the_traits_of_autos_tree_agree_with_their_definitions(model):
    parser = taught(model, TRAIN[:2]).parser()
    for table in parser.span_tables(TEST[:15]):
        auto = list(table.words.labels_by_span(table.auto.brackets))
        size = len(table.words)
        assert sorted(table.rows.spans) == list(combinations(range(size + 1), 2))
        for (a, b), row in zip(table.rows.spans, table.rows.traits.tolist(), strict=True):
            traits = dict(zip(TRAITS, row, strict=True))
            left, right = sum(x < a < y < b for x, y in auto), sum(a < x < b < y for x, y in auto)
            assert traits["crossings"] == 4 * min(left, 3) + min(right, 3)
            assert bool(traits["label"]) == ((a, b) in auto)
            inside = [(x, y) for x, y in auto if a <= x and y <= b and (x, y) != (a, b)]
            cuts = sum(not any(x < at < y for x, y in inside) for at in range(a + 1, b))
            assert traits["count"] == min(cuts + 1, 6)


def test_a_floor_leaves_out_just_the_spans_below_it(model):
    every, floored = (
        taught(model, TRAIN[:2], floor=floor).parser().span_tables(TEST) for floor in (0, 0.01)
    )
    for table, fewer in zip(every, floored, strict=True):
        rows = table.rows
        kept = (rows.fixed.sum(1) >= 0.01) | rows.is_whole_sentence
        assert fewer.rows.traits.tolist() == rows.traits[kept].tolist()
        assert fewer.rows.fixed.tolist() == rows.fixed[kept].tolist()
    assert 2 * sum(len(t.rows.fixed) for t in floored) < sum(len(t.rows.fixed) for t in every)


def test_a_sentence_gets_the_same_tree_alone_and_among_others(model):
    parser = taught(model, list(map(renamed, TRAIN[:20]))).parser(details=Details(confidence=True))
    assert parser.parse(TEST) == [parser.parse([sentence])[0] for sentence in TEST]


@pytest.mark.parametrize("count", [0, 30])
def test_every_bracket_has_a_confidence(model, count):
    parses = taught(model, TRAIN[:count]).parser(details=Details(confidence=True)).parse(TEST)
    assert all(len(p.confidences) == len(p.tree.brackets) for p in parses)
    values = [value for parse in parses for value in parse.confidences]
    assert 0 < min(values) < 0.8 and 0.9 < max(values) <= 1


def test_odd_sentences_still_get_trees(model):
    odd = [
        replace(TEST[0], words=words, tags=tags, brackets=())
        for words, tags in [(("...", "!"), (":", ".")), (("Go",), ("VB",)), ((), ())]
    ]
    marks, word, empty = trees(taught(model, [*odd[:2], *TRAIN[:5]]), odd)
    assert marks.brackets[0][:2] == (0, 2) and word.brackets[0][:2] == (0, 1) and empty.is_unparsed


def test_the_vote_is_stored_and_is_the_same_on_any_number_of_threads(model, tmp_path):
    gold = list(map(with_verb_groups, TRAIN))
    learned = taught(model, gold)
    assert model.with_learned_vote(gold, ThreadRunner(3)).vote == learned.vote
    save_model(learned, tmp_path / "model.json")
    assert read_model(tmp_path / "model.json").vote == learned.vote
    # So few sentences are parsed without numba, which must change no bracket.
    text = written(tmp_path / "text.mrg", "\n".join(map(format_tree, TEST[:5])))
    arguments = "-X", "importtime", "-m", "cagc", "parse", tmp_path / "model.json", text
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == list(map(format_tree, trees(learned, TEST[:5])))
    assert " numba\n" not in done.stderr


@pytest.mark.parametrize("damage", [{"weights": "AAAA"}, {"bits": 9}, {"features": 2}])
def test_a_damaged_vote_is_refused(model, damage):
    data = json.loads(json.dumps(model_to_data(taught(model, TRAIN[:2]))))
    data["model"]["vote"] |= damage
    with pytest.raises(cagc.CagcError, match="model.json: the stored vote is damaged"):
        model_from_data(data, "model.json")


def test_a_run_learns_the_users_labels_only_when_the_key_is_on(tmp_path):
    gold = written(tmp_path / "gold.mrg", "\n".join(format_tree(renamed(t)) for t in DEMO[:80:4]))
    for is_on in (True, False):
        settings = f"corpus.gold={gold}", f"parsing.learn_vote={is_on}", "corpus.test_size=20"
        flags = [part for setting in settings for part in ("--set", setting)]
        command("run", "configs/demo.yaml", "--out", tmp_path / "run", *flags)
        assert ("(ADP " in (tmp_path / "run" / "test.parsed").read_text()) == is_on


def test_whole_trees_have_the_last_word_over_many_partial_ones(model):
    """As when a few trees are corrected in a corpus that has dependencies."""
    unlabelled = [t.with_brackets(Bracket(*b[:2]) for b in t.brackets) for t in DEMO[:200]]
    found = trees(taught(model, unlabelled + list(map(with_verb_groups, DEMO[300:320]))))
    assert f1(list(map(with_verb_groups, TEST)), found) > f1(TEST, trees(model)) - 2


def test_auto_decides_a_sentence_that_the_grammar_cannot_derive(model, monkeypatch):
    parser = taught(model, TRAIN[:5]).parser()
    monkeypatch.setattr(Decoder, "parse", lambda self, batch: [None] * len(batch))
    parses = parser.parse(TEST[:10])
    assert {parse.route for parse in parses} == {"fragments"}
    assert f1(model.bracketer.bracket_all(TEST[:10]), [parse.tree for parse in parses]) > 98
