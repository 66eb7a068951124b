import random

import pytest

from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines
from cagc.grammar.expansion import ExpansionOptions, expand
from cagc.model.grammar_model import GrammarModel
from cagc.support.errors import CagcError
from cagc.workbench.check.coverage import GrammarTester, starting_at
from cagc.workbench.check.tolerant_chart import TolerantChart
from cagc.workbench.check.why_rejected import Diagnoser
from cagc.workbench.sampling import sample_sentences
from tests.grammar.small_grammars import TOY, load


@pytest.fixture(scope="module")
def core(tmp_path_factory):
    return load(tmp_path_factory.mktemp("toy"), TOY)


def sentences(*lines):
    return list(parse_lines(lines, "test", ReadOptions("tagged")))


def verdict(grammar, line):
    return GrammarTester(grammar).try_sentence(*sentences(line))


def causes(diagnosis):
    return [[(c.source.line, c.cause) for c in reading] for reading in diagnosis.readings]


def test_an_accepted_sentence_gets_its_tree_without_unknown_punctuation(core):
    result = verdict(core, "dogs/NNS bark/VBP ./.")
    assert (result.parses, result.diagnosis, result.sentence.tags) == (1, None, ("NNS", "VBP"))
    assert result.sentence.brackets[0] == (0, 2, "V2[vform=fin]")


def test_a_failure_of_agreement_is_named_with_both_sides(core):
    diagnosis = verdict(core, "a/AT dog/NN chase/VBP cats/NNS").diagnosis
    assert diagnosis.fragments == ((0, 2, "N2[plu=sg]"), (2, 4, "V1[plu=pl, vform=fin]"))
    assert causes(diagnosis)[0] == [(24, 'N2 "a dog" has plu=sg, but V1 "chase cats" has plu=pl')]
    assert not diagnosis.rule_is_missing


def test_a_wrong_value_is_named_with_the_one_needed(core):
    diagnosis = verdict(core, "a/AT dog/NN is/BEZ barks/VBZ").diagnosis
    assert causes(diagnosis) == [[(26, 'V1 "barks" has vform=fin, but the rule needs vform=ing')]]


def test_the_start_pattern_can_be_what_clashes(core):
    diagnosis = verdict(core, "dogs/NNS barking/VBG").diagnosis
    ((clash,),) = diagnosis.readings
    assert clash.source.text == "start: V2[vform=fin]"


def test_two_clashes_are_both_found(core):
    reading = verdict(core, "a/AT dog/NN chase/VBP a/AT cats/NNS").diagnosis.readings[0]
    assert [clash.source.line for clash in reading] == [24, 27]


def test_a_missing_rule_is_told_apart_from_a_clash_within_a_part(core):
    result = verdict(core, "a/AT dog/NN bark/VBP loudly/RB")
    assert result.unknown_tags == ("RB",)
    assert result.diagnosis.fragments[-1] == (3, 4, "")
    assert result.diagnosis.rule_is_missing
    assert result.diagnosis.blocked == (0, 3)


def test_a_phrase_can_be_tried_against_another_start(core):
    assert verdict(starting_at(core, "N2[plu=sg]"), "a/AT dog/NN").parses == 1
    with pytest.raises(CagcError, match="did you mean 'plu'"):
        starting_at(core, "N2[plur=sg]")


def test_a_plain_grammar_gives_fragments_too(core):
    model = GrammarModel(expand(core, ExpansionOptions(implicit=False)))
    fragments = verdict(model, "a/AT dog/NN oh/UH barks/VBZ").diagnosis.fragments
    assert [fragment[:2] for fragment in fragments] == [(0, 2), (2, 3), (3, 4)]


def test_the_tolerant_chart_accepts_for_nothing_just_what_the_parser_accepts(core):
    trial, diagnoser, rng = GrammarTester(core), Diagnoser(core), random.Random(0)
    outcomes = set()
    for sample in sample_sentences(trial.model.grammar, 150, max_length=9):
        tags = list(sample.words)
        tags[rng.randrange(len(tags))] = rng.choice(trial.model.grammar.terminals)
        chart = TolerantChart(diagnoser.layout, [[diagnoser.tags[tag]] for tag in tags])
        free = any(diagnoser.names[n.variant] == "the start" for n in chart.nodes(0, len(tags), 0))
        (count,) = trial.parser.count(sentences(" ".join(f"w/{tag}" for tag in tags)))
        assert free == bool(count)
        outcomes.add(free)
        if not free:
            assert diagnoser.diagnose(tags, tags).fragments[-1].end == len(tags)
    assert outcomes == {True, False}


def test_coverage_counts_unknown_tags_and_lists_the_shortest_rejected(core):
    corpus = sentences(
        "dogs/NNS bark/VBP ./.", "dogs/NNS bark/VBP very/RB loudly/RB", "dogs/NNS barks/VBZ"
    )
    coverage = GrammarTester(core).coverage(corpus)
    assert [(f.subject, f.detail) for f in coverage.unknown_tags] == [
        ("RB", "2 tokens, such as 'very'")
    ]
    assert (coverage.tried, coverage.accepted) == (3, 1)
    assert coverage.shortest_rejected == (corpus[2], corpus[1])
