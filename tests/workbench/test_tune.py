"""Damage done to the rules must be undone, and every shortcut must agree with the long way."""

import random
from dataclasses import replace

import numpy as np
import pytest

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Bracket
from cagc.workbench.partial_scoring import Judge
from cagc.workbench.tune import draft as drafts
from cagc.workbench.tune import patch
from cagc.workbench.tune.draft import Bench, Draft, source_of
from cagc.workbench.tune.edits import Distituent, Member, Rule
from cagc.workbench.tune.fast_scoring import Marker
from cagc.workbench.tune.revisions import excluding, including
from cagc.workbench.tune.search import Survey
from cagc.workbench.tune.traits import Trait
from cagc.workbench.tune.tuning import divided, tune
from tests.running import ROOT

RULES = load_bracketer(ROOT / "tests" / "releases" / "format-1" / "rules")
JUDGE = Judge(RULES.tagset.punctuation)
DEMO = load_demo()
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou"]


def changed(name, old, new, rules=RULES):
    assert old in rules.texts[name]
    return Bracketer(rules.tagset, rules.texts | {name: rules.texts[name].replace(old, new, 1)})


def trees(*templates):
    lines = [template.replace("%", name) for name in NAMES for template in templates]
    return list(parse_lines(lines, "gold"))


def taught(start, gold, judge=JUDGE):
    tuning = tune(start, gold, judge)
    return tuning, Bracketer(start.tagset, start.texts | tuning.texts)


def shapes(sentences):
    return [sentence.brackets for sentence in sentences]


PLAIN = "%/NNP slept/VBD ./."
INQUIRY = "%/NNP opened/VBD two/CD probes/NNS into/IN it/PRP ./."
DRIVE = "%/NNP drove/VBD two/CD vans/NNS into/IN it/PRP ./."
GIFT = "%/NNP gave/VBD the/DT dog/NN a/DT bone/NN ./."
ROOF = "%/NNP mended/VBD the/DT roof/NN of/IN it/PRP ./."
PHRASE = "      prepositional-phrase: (PP PREP NP)\n"
BLOCK = "      pronoun-takes-nothing: NP[PRP|EX]! ~COMMA\n"
DAMAGE = {
    "add 'probe' to the class noun-into": (("words.yaml", "foray probe", "foray"), INQUIRY),
    "remove 'van' from the class noun-into": (("words.yaml", "foray", "foray van"), DRIVE),
    "add the distituent NN AT": (("segmentation.yaml", "  - NN DET|PDT ", "  #"), GIFT),
    "remove the distituent DT NN": (("segmentation.yaml", "  - QP CURRENCY|QP", "  - DT NN"), ROOF),
    "remove the rule bad": (("nomination.yaml", BLOCK, f"{BLOCK}      bad: NP! PP\n"), ROOF),
}


@pytest.mark.parametrize("summary", DAMAGE)
def test_damage_is_undone_by_one_edit(summary):
    damage, sentence = DAMAGE[summary]
    gold = RULES.bracket_all(trees(sentence, PLAIN))
    tuning, tuned = taught(changed(*damage), gold)
    (account,) = tuning.accounts
    assert shapes(tuned.bracket_all(gold)) == shapes(gold)
    assert (account.helped, account.hurt) == (sum(len(t) > 3 for t in divided(gold, 0)[0]), 0)
    assert account.gain == pytest.approx(tuning.fitted)
    assert tuning.estimate.before < tuning.estimate.after == 100
    assert account.summary == summary


def test_a_rule_that_is_sometimes_right_is_narrowed():
    def with_rule(test):
        return changed("nomination.yaml", BLOCK, f"{BLOCK}      up: NP[{test}]! PP\n")

    hat = ROOF.replace("roof", "hat")
    gold = with_rule('"hat"').bracket_all(trees(ROOF, hat))
    tuning, tuned = taught(with_rule('"hat roof"'), gold)
    assert [account.summary for account in tuning.accounts] == ["narrow the rule up"]
    assert tuned.texts == with_rule('"hat"').texts


def test_a_new_label_gets_a_rule_a_name_a_comment_and_a_kind_of_phrase():
    gold = trees(
        "(S (NP (NNP %)) (VP (VBD slept)) (. .))",
        "(S (NP (PRP I)) (VP (VBD left) (, ,) (VOC (NNP %))) (. .))",
    )
    tuning, tuned = taught(RULES, gold)
    assert shapes(tuned.bracket_all(gold)) == shapes(gold)
    assert "(VOC &NP)=NP" in "".join(tuning.texts.values())
    assert "  VOC: VOC\n" in tuning.texts["categories.yaml"]
    assert "      # as in: left , (VOC " in "".join(tuning.texts.values())


def test_partial_trees_count_only_for_what_they_say():
    start = changed(*DAMAGE["remove the rule bad"][0])
    whole = RULES.bracket_all(trees(ROOF, PLAIN))
    silent = [tree.with_brackets([Bracket(1, len(tree) - 1)]) for tree in whole]
    assert not tune(start, silent, JUDGE).accounts
    telling = [t.with_brackets([Bracket(2, 6)]) if len(t) > 3 else t for t in whole]
    assert [one.summary for one in tune(start, telling, JUDGE).accounts] == ["remove the rule bad"]


def test_held_out_trees_have_no_part_in_the_edits():
    start = changed(*DAMAGE["remove the rule bad"][0])
    gold = RULES.bracket_all(trees(ROOF, PLAIN))
    held_out = divided(gold, 0)[1]
    contrary = [start.bracket(tree) if tree in held_out else tree for tree in gold]
    agreeing, disagreeing = (tune(start, some, JUDGE) for some in (gold, contrary))
    assert agreeing.texts == disagreeing.texts
    assert disagreeing.estimate.change < 0 < agreeing.estimate.change


def test_a_sentence_counts_once_however_often_it_is_given():
    searched, held_out = divided(DEMO[:100] * 3, 1)
    assert (len(searched), len(held_out)) == (80, 20)
    assert {t.words for t in searched}.isdisjoint(t.words for t in held_out)
    assert held_out != divided(DEMO[:100], 2)[1]


def test_one_or_two_sentences_are_no_support():
    start = changed(*DAMAGE["remove the rule bad"][0])
    gold = RULES.bracket_all([*trees(PLAIN, GIFT), *trees(ROOF)[:2]])
    assert not tune(start, gold, JUDGE).accounts


def test_the_search_stops_when_its_work_is_done(monkeypatch):
    monkeypatch.setattr(drafts, "_LEAST_WORK", 0)
    monkeypatch.setattr(drafts, "_WORK_A_TREE", 1)
    start = changed(*DAMAGE["remove the rule bad"][0])
    assert not tune(start, RULES.bracket_all(trees(ROOF, PLAIN)), JUDGE).accounts


@pytest.mark.parametrize("profile", ["evalb", "unlabelled", "geig", "compatible"])
def test_marks_are_the_judges(profile):
    judge, chance = replace(JUDGE, profile=profile), random.Random(0)
    for whole, tree in zip(DEMO[:80], RULES.bracket_all(DEMO[:80]), strict=True):
        part = whole.with_brackets(b for b in whole.brackets if chance.random() < 0.5)
        bare = part.with_brackets(b._replace(label="") for b in part.brackets)
        doubled = [one.with_brackets(one.brackets * 2) for one in (whole, tree)]
        for gold, made in ((whole, tree), (part, tree), (bare, tree), doubled):
            tally, marker = judge.tally(gold, made), Marker(gold, judge)
            assert (*marker(made.brackets), marker.size) == (tally.matched, tally.test, tally.gold)


@pytest.fixture(scope="module")
def survey():
    return Survey(Draft(Bench(patch.with_room(RULES, []), DEMO[:60], JUDGE)))


def test_a_sweep_resumed_at_any_site_ends_as_it_did(survey):
    chance = random.Random(0)
    for stage in survey.draft.rules:
        table = survey.tables[stage]
        sites = np.flatnonzero(~np.isnan(table.ranks)).tolist()
        used = np.flatnonzero(np.isfinite(table.ranks)).tolist()
        for site in chance.sample(sites, 30) + used[:60]:
            assert table.barring(source_of("no such rule"))(site) == 0


def test_patterns_match_in_the_table_where_the_engine_applies_them(survey):
    bench = survey.draft.bench
    for stage, rules in survey.draft.rules.items():
        table = survey.tables[stage]
        for rule in rules.values():
            found = 0
            for pattern in bench.patterns(rule):
                found |= table.matches(pattern, table.open_to(rule.rank))
            assert found == sum(1 << int(at) for at in np.flatnonzero(table.ranks == rule.rank))


def test_a_draft_brackets_as_its_files_do_and_changes_only_the_sentences_touched(survey):
    start = draft = survey.draft
    stage = max(start.rules, key=lambda stage: len(start.rules[stage]))
    rules = start.rules[stage]
    for edit in (
        Member("time", "harbor", True),
        Member("says", "say", False),
        Distituent("JJ NN", True),
        Distituent("NNS|NN[time] ADJ", False),
        Rule(stage, "first", '(NP NP["it"])', -1),
        Rule(stage, "last", "&ADVP", 999),
        Rule(start.bench.segmenting + 3, "own", "(ADJP &NP[NNS])", -1),
        replace(rules["of-phrase"], text=""),
        replace(rules["other-verb"], rank=rules["modal"].rank - 0.5),
        replace(rules["verb-selects"], text=f"~NP {rules['verb-selects'].text}"),
    ):
        alone, draft = start.edited(edit), draft.edited(edit)
        differing = {n for n in range(60) if alone.brackets(n) != start.brackets(n)}
        assert differing <= set(survey.touched(edit))
    written = Bracketer(RULES.tagset, RULES.texts | patch.edited_texts(RULES.texts, draft, {}))
    assert shapes(written.bracket_all(DEMO[:60])) == [tuple(draft.brackets(n)) for n in range(60)]
    assert sum(draft.brackets(n) != start.brackets(n) for n in range(60)) > 30


@pytest.mark.parametrize(
    ("test", "trait", "less", "more"),
    [
        ("NP|PP", Trait("", "when"), "NP[~when]|PP[~when]", None),
        ("NP[full]", Trait("", "when", True), "NP[full, when]", None),
        ('PP["at in"]', Trait("PP", '"in"'), 'PP["at"]', None),
        ('PP[~"at"]', Trait("PP", '"in"'), 'PP[~"at in"]', 'PP[~"at"]|PP["in"]'),
        ('WORD["at"]', Trait("IN", '"in"'), None, 'WORD["at in"]'),
        ("~NP", Trait("PP"), "~NP|PP", None),
        ("", Trait("PP", negated=True), "PP", None),
        ("NP[a|b]|VP", Trait("NP"), None, "VP|NP"),
    ],
)
def test_tests_are_narrowed_and_widened_as_one_would_write_them(test, trait, less, more):
    assert less is None or excluding(test, trait) == less
    assert more is None or including(test, trait) == more
