"""Damage done to the rules must be undone, and every shortcut must agree with the long way."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from cagc.bracketer.auto import Bracketer, load_bracketer
from cagc.corpus.named_corpora import load_demo
from cagc.corpus.readers.read import parse_lines
from cagc.corpus.sentence import Bracket
from cagc.scoring.parseval import score
from cagc.support.errors import CagcWarning
from cagc.workbench.partial_scoring import PartialScorer
from cagc.workbench.tune import patch, rule_draft
from cagc.workbench.tune.edit_reports import report_edit
from cagc.workbench.tune.edits import DistituentEdit, RuleEdit, WordEdit
from cagc.workbench.tune.fast_scoring import ScoringTarget
from cagc.workbench.tune.predicates import Predicate
from cagc.workbench.tune.rule_draft import RuleDraft, SearchContext, source_of
from cagc.workbench.tune.rule_revisions import excluding, including
from cagc.workbench.tune.rule_skeletons import PhraseKinds, suggest_skeletons
from cagc.workbench.tune.search import CorpusTrace
from cagc.workbench.tune.tuning import split_held_out, tune
from tests.running import ROOT

RULES = load_bracketer(ROOT / "tests" / "releases" / "format-1" / "rules")
SCORER = PartialScorer(RULES.tagset.punctuation)
DEMO = load_demo()
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou"]


def changed(name, old, new, rules=RULES):
    assert old in rules.texts[name]
    return Bracketer(rules.tagset, rules.texts | {name: rules.texts[name].replace(old, new, 1)})


def trees(*templates):
    lines = [template.replace("%", name) for name in NAMES for template in templates]
    return list(parse_lines(lines, "gold"))


def tuned_on(start, gold, scorer=SCORER):
    tuning = tune(start, gold, scorer)
    return tuning, Bracketer(start.tagset, start.texts | tuning.texts)


def brackets_of(sentences):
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
    tuning, tuned = tuned_on(changed(*damage), gold)
    (report,) = tuning.edit_reports
    assert brackets_of(tuned.bracket_all(gold)) == brackets_of(gold)
    assert (report.helped, report.hurt) == (sum(len(t) > 3 for t in split_held_out(gold, 0)[0]), 0)
    assert report.gain == pytest.approx(tuning.fitted)
    assert tuning.estimate.before < tuning.estimate.after == 100
    assert report.summary == summary


def test_a_rule_that_is_sometimes_right_is_narrowed():
    def with_rule(test):
        return changed("nomination.yaml", BLOCK, f"{BLOCK}      up: NP[{test}]! PP\n")

    hat = ROOF.replace("roof", "hat")
    gold = with_rule('"hat"').bracket_all(trees(ROOF, hat))
    tuning, tuned = tuned_on(with_rule('"hat roof"'), gold)
    assert [report.summary for report in tuning.edit_reports] == ["narrow the rule up"]
    assert tuned.texts == with_rule('"hat"').texts


def test_a_new_label_gets_a_rule_a_name_a_comment_and_a_kind_of_phrase():
    gold = trees(
        "(S (NP (NNP %)) (VP (VBD slept)) (. .))",
        "(S (NP (PRP I)) (VP (VBD left) (, ,) (VOC (NNP %))) (. .))",
    )
    tuning, tuned = tuned_on(RULES, gold)
    assert brackets_of(tuned.bracket_all(gold)) == brackets_of(gold)
    assert "(VOC &NP)=NP" in "".join(tuning.texts.values())
    assert "  VOC: VOC\n" in tuning.texts["categories.yaml"]
    assert "      # as in: left , (VOC " in "".join(tuning.texts.values())


def test_labels_that_the_trees_have_replaced_are_renamed_and_need_no_rule():
    names = {"NP": "GN", "VP": "GV"}  # most of the brackets, and NP is the label of several kinds
    gold = [
        tree.with_brackets(b._replace(label=names.get(b.label, b.label)) for b in tree.brackets)
        for tree in RULES.bracket_all(trees(ROOF, PLAIN))
    ]
    tuning, tuned = tuned_on(RULES, gold)
    assert [(one.summary, one.helped, one.hurt) for one in tuning.edit_reports] == [
        ("rename the label NP to GN", tuning.searched, 0),
        ("rename the label VP to GV", tuning.searched, 0),
    ]
    assert list(tuning.texts) == ["categories.yaml"] and "NP" not in tuned.labels.values()
    assert brackets_of(tuned.bracket_all(gold)) == brackets_of(gold)


def test_a_replaced_label_can_serve_for_other_phrases():
    gold = trees(
        "(S (DP (NNP %)) (VP (VBD mended) (DP (DT the) (NP (NN roof)))) (. .))",
        "(S (DP (DT A) (NP (NN dog))) (VP (VBD bit) (DP (NNP %))) (. .))",
    )
    tuning, tuned = tuned_on(RULES, gold)
    summaries = [one.summary for one in tuning.edit_reports]
    assert summaries == ["rename the label NP to DP", "add the rule nn-as-new-np"]
    assert (tuned.labels["NP"], tuned.labels["NEW-NP"]) == ("DP", "NP")
    assert brackets_of(tuned.bracket_all(gold)) == brackets_of(gold)


@pytest.mark.parametrize(
    ("text", "is_early", "example"),
    [
        ("(QP DT (ADJP NN))=NN", True, "as in: Ann mended (QP the (ADJP roof)) ."),
        ("&NP[NN]", False, "no longer NP: Ann mended (QP the roof) ."),
    ],
)
def test_an_example_shows_what_its_edit_does_beside_the_others(text, is_early, example):
    sentence = trees("%/NNP mended/VBD the/DT roof/NN ./.")[0]
    rules = patch.with_correction_passes(RULES, [], [])
    stages = SearchContext(rules, [sentence], SCORER).passes.items()
    early, late = (n for n, one in stages if one.path[2] == patch.CORRECTIONS_PASS)
    edit = RuleEdit(early if is_early else late, "new", text, -1, (), ("add",))
    other = RuleEdit(early, "other", "(QP DT NN)=NN", 0)
    both = RuleDraft(SearchContext(rules, [sentence], SCORER)).edited(other).edited(edit)
    gold = sentence.with_brackets(both.brackets(0))
    without = RuleDraft(SearchContext(rules, [gold], SCORER)).edited(other)
    assert report_edit(edit, without.edited(edit), without, {0: 1}, rules.texts).example == example


def test_a_dissolved_bracket_is_kept_by_its_rule_and_never_doubled():
    start = changed("nomination.yaml", PHRASE, PHRASE.replace("NP", "&NP"))
    gold = RULES.bracket_all(trees("We/PRP slept/VBD in/IN the/DT %/NN ./.", PLAIN))
    spans = replace(SCORER, profile="unlabelled")
    tuning, tuned = tuned_on(start, gold, spans)
    (report,) = tuning.edit_reports
    assert report.summary == "keep a bracket in the rule prepositional-phrase"
    assert tuned.texts == RULES.texts
    traced = CorpusTrace(RuleDraft(SearchContext(start, gold[:1], spans)))
    kinds = PhraseKinds(traced.traces, traced.draft.context)
    tables = (traced.tables[stage] for stage in traced.draft.rules)
    frames = {one.frame for table in tables for one, _ in suggest_skeletons(table, kinds)}
    assert "(NP {} ^{})" in frames and "(NP {})" not in frames


def test_partial_trees_count_only_for_what_they_say():
    start = changed(*DAMAGE["remove the rule bad"][0])
    whole = RULES.bracket_all(trees(ROOF, PLAIN))
    silent = [tree.with_brackets([Bracket(1, len(tree) - 1)]) for tree in whole]
    assert not tune(start, silent, SCORER).edit_reports
    telling = [t.with_brackets([Bracket(2, 6)]) if len(t) > 3 else t for t in whole]
    assert [one.summary for one in tune(start, telling, SCORER).edit_reports] == [
        "remove the rule bad"
    ]


def test_held_out_trees_have_no_part_in_the_edits():
    start = changed(*DAMAGE["remove the rule bad"][0])
    gold = RULES.bracket_all(trees(ROOF, PLAIN))
    held_out = split_held_out(gold, 0)[1]
    contrary = [start.bracket(tree) if tree in held_out else tree for tree in gold]
    agreeing, disagreeing = (tune(start, some, SCORER) for some in (gold, contrary))
    assert agreeing.texts == disagreeing.texts
    assert disagreeing.estimate.change < 0 < agreeing.estimate.change


def test_each_estimate_is_named_and_is_what_its_profile_scores():
    start = changed(*DAMAGE["remove the rule bad"][0])
    gold = RULES.bracket_all(trees(ROOF, PLAIN))
    tuning = tune(start, gold, replace(SCORER, profile="unlabelled"), profiles=["evalb"])
    held_out = split_held_out(gold, 0)[1]
    spans, labels = (
        score(held_out, start.bracket_all(held_out), p) for p in ("unlabelled", "evalb")
    )
    assert {name: one.before for name, one in tuning.estimates.items()} == {
        "unlabelled F1": spans.figure("f1"),
        "unlabelled sentence F1": spans.figure("sentence_f1"),
        "labelled F1": labels.figure("f1"),
    }


def test_an_edit_that_an_alias_blocks_is_reported():
    gold = RULES.bracket_all(trees(INQUIRY, PLAIN))
    start = changed("words.yaml", "foray probe", "foray")
    start = changed("words.yaml", "noun-into:", "noun-into: &into", start)
    text = start.texts["words.yaml"] + "  copy: *into\n"
    tuning = tune(Bracketer(start.tagset, start.texts | {"words.yaml": text}), gold, SCORER)
    problem = tuning.blocked[0]
    assert "add 'probe' to the class noun-into" in problem.cause and "alias" in problem.cause
    assert "noun-into" in text.split("\n")[problem.line - 1] and problem.path == "words.yaml"


@pytest.mark.parametrize("word", ["pro\xa0be", "pro\u202fbe", "pro\x92be"])
def test_a_word_that_no_rule_file_can_hold_is_warned_of(word):
    gold = RULES.bracket_all(trees(INQUIRY, PLAIN))
    gold = [replace(t, words=tuple(word if w == "probes" else w for w in t.words)) for t in gold]
    with pytest.warns(CagcWarning, match="no edit names 1 such word"):
        _, tuned = tuned_on(RULES, gold)
    assert brackets_of(tuned.bracket_all(gold)) == brackets_of(gold)  # by a rule with no such word


def test_a_word_with_a_joiner_can_be_listed():
    gold = RULES.bracket_all(trees(INQUIRY, PLAIN))
    word = "pro\u200cbe"
    gold = [replace(t, words=tuple(word if w == "probes" else w for w in t.words)) for t in gold]
    (report,) = tune(RULES, gold, SCORER).edit_reports
    assert report.summary == f"add '{word}' to the class noun-into"


def test_a_sentence_counts_once_however_often_it_is_given():
    searched, held_out = split_held_out(DEMO[:100] * 3, 1)
    assert (len(searched), len(held_out)) == (80, 20)
    assert {t.words for t in searched}.isdisjoint(t.words for t in held_out)
    assert held_out != split_held_out(DEMO[:100], 2)[1]


def test_one_or_two_sentences_are_no_support():
    start = changed(*DAMAGE["remove the rule bad"][0])
    gold = RULES.bracket_all([*trees(PLAIN, GIFT), *trees(ROOF)[:2]])
    assert not tune(start, gold, SCORER).edit_reports


def test_the_search_stops_when_its_work_is_done(monkeypatch):
    monkeypatch.setattr(rule_draft, "_LEAST_WORK", 0)
    monkeypatch.setattr(rule_draft, "_WORK_PER_TREE", 1)
    start = changed(*DAMAGE["remove the rule bad"][0])
    assert not tune(start, RULES.bracket_all(trees(ROOF, PLAIN)), SCORER).edit_reports


@pytest.mark.parametrize("profile", ["evalb", "unlabelled", "geig", "compatible"])
def test_cached_counts_and_normalised_brackets_agree_with_the_scorer(profile):
    scorer, chance = replace(SCORER, profile=profile), random.Random(0)
    for whole, tree in zip(DEMO[:80], RULES.bracket_all(DEMO[:80]), strict=True):
        part = whole.with_brackets(b for b in whole.brackets if chance.random() < 0.5)
        bare = part.with_brackets(b._replace(label="") for b in part.brackets)
        doubled = [one.with_brackets(one.brackets * 2) for one in (whole, tree)]
        for gold, made in ((whole, tree), (part, tree), (bare, tree), doubled):
            tally, target = scorer.tally(gold, made), ScoringTarget(gold, scorer)
            assert target.counts(gold.brackets) == (tally.gold, tally.gold)
            assert target.counts(made.brackets) == (tally.matched, tally.test)
            assert target.size == tally.gold
            if profile in ("evalb", "unlabelled"):  # the others count a root that has no bracket
                normalised = Counter(map(target.normalised, made.brackets))
                assert (target.wanted & normalised).total() == tally.matched


@pytest.fixture(scope="module")
def corpus_trace():
    return CorpusTrace(
        RuleDraft(SearchContext(patch.with_correction_passes(RULES, [], []), DEMO[:60], SCORER))
    )


def test_a_sweep_resumed_at_any_site_ends_as_it_did(corpus_trace):
    chance = random.Random(0)
    for stage in corpus_trace.draft.rules:
        table = corpus_trace.tables[stage]
        sites = np.flatnonzero(~np.isnan(table.ranks)).tolist()
        used = np.flatnonzero(np.isfinite(table.ranks)).tolist()
        for site in chance.sample(sites, 30) + used[:60]:
            assert table.gain_if_barred(source_of("no such rule"))(site) == 0


def test_patterns_match_in_the_table_where_the_engine_applies_them(corpus_trace):
    context = corpus_trace.draft.context
    for stage, rules in corpus_trace.draft.rules.items():
        table = corpus_trace.tables[stage]
        for rule in rules.values():
            found = 0
            for pattern in context.patterns(rule):
                found |= table.matches(pattern, table.open_to(rule.rank))
            assert found == sum(1 << int(at) for at in np.flatnonzero(table.ranks == rule.rank))


def test_a_draft_brackets_as_its_files_do_and_changes_only_the_sentences_affected(corpus_trace):
    start = draft = corpus_trace.draft
    stage = max(start.rules, key=lambda stage: len(start.rules[stage]))
    rules = start.rules[stage]
    for edit in (
        WordEdit("time", "harbor", True),
        WordEdit("says", "say", False),
        DistituentEdit("JJ NN", True),
        DistituentEdit("NNS|NN[time] ADJ", False),
        RuleEdit(stage, "first", '(NP NP["it"])', -1),
        RuleEdit(stage, "last", "&ADVP", 999),
        RuleEdit(start.context.segmenting + 3, "own", "(ADJP &NP[NNS])", -1),
        replace(rules["of-phrase"], text=""),
        replace(rules["other-verb"], rank=rules["modal"].rank - 0.5),
        replace(rules["verb-selects"], text=f"~NP {rules['verb-selects'].text}"),
    ):
        alone, draft = start.edited(edit), draft.edited(edit)
        differing = {n for n in range(60) if alone.brackets(n) != start.brackets(n)}
        assert differing <= set(corpus_trace.affected_sentences(edit))
    written = Bracketer(RULES.tagset, RULES.texts | patch.edited_texts(RULES.texts, draft, {}))
    assert brackets_of(written.bracket_all(DEMO[:60])) == [
        tuple(draft.brackets(n)) for n in range(60)
    ]
    assert sum(draft.brackets(n) != start.brackets(n) for n in range(60)) > 30


@pytest.mark.parametrize(
    ("test", "predicate", "less", "more"),
    [
        ("NP|PP", Predicate("", "when"), "NP[~when]|PP[~when]", None),
        ("NP[full]", Predicate("", "when", True), "NP[full, when]", None),
        ('PP["at in"]', Predicate("PP", '"in"'), 'PP["at"]', None),
        ('PP[~"at"]', Predicate("PP", '"in"'), 'PP[~"at in"]', 'PP[~"at"]|PP["in"]'),
        ('WORD["at"]', Predicate("IN", '"in"'), None, 'WORD["at in"]'),
        ("~NP", Predicate("PP"), "~NP|PP", None),
        ("", Predicate("PP", negated=True), "PP", None),
        ("NP[a|b]|VP", Predicate("NP"), None, "VP|NP"),
    ],
)
def test_tests_are_narrowed_and_widened_as_one_would_write_them(test, predicate, less, more):
    assert less is None or excluding(test, predicate) == less
    assert more is None or including(test, predicate) == more
