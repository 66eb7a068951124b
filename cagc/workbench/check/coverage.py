"""Try a grammar on sentences: what it covers, and what it makes of each one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cagc.chart.block import make_block
from cagc.chart.engine import GrammarStructure
from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.core import CoreGrammar
from cagc.grammar.expansion import ExpansionOptions, expand, plan_expansion
from cagc.grammar.feature_grammar import FeaturePCFG
from cagc.grammar.pcfg import PCFG, Rule
from cagc.grammar.symbols import category_of
from cagc.grammar.useful_rules import used_terminals
from cagc.model.grammar_model import GrammarModel
from cagc.parsing.chart_tokens import ChartTokens
from cagc.parsing.options import ParseOptions
from cagc.support import limits
from cagc.support.errors import CagcError, NotationError
from cagc.workbench.check.core_grammar import introduced_tags
from cagc.workbench.check.feature_clashes import diagnose_features
from cagc.workbench.check.findings import Finding, unknown_tags
from cagc.workbench.check.why_rejected import Diagnoser, Diagnosis

_MOST_SENTENCES = 500
_MOST_TOKENS = 30
_REJECTIONS_SHOWN = 5


@dataclass(frozen=True)
class SentenceResult:
    """What the grammar makes of one sentence: its number of parses, or why it has none.

    `sentence` has the tokens that the grammar sees, under its best derivation if it has one.
    """

    sentence: Sentence
    parses: int | float
    unknown_tags: tuple[str, ...] = ()
    diagnosis: Diagnosis | None = None
    hint: str = ""  # a clause on why there are unknown tags


@dataclass(frozen=True)
class Coverage:
    """How many sentences of a corpus the grammar accepts, of the short ones that were tried."""

    sentences: int
    unknown_tags: tuple[Finding, ...]
    most_tokens: int
    tried: int
    accepted: int
    shortest_rejected: tuple[Sentence, ...]


def starting_at(core: CoreGrammar, text: str) -> CoreGrammar:
    """Return the grammar with another start category, given in feature notation."""
    try:
        return replace(core, start=core.inventory.pattern(text), start_line=0)
    except NotationError as error:
        raise CagcError(f"cannot start at '{text}': {error}") from None


class GrammarTester:
    """Tries a core grammar or a model on sentences.

    A core grammar is tried with its written rules alone, since the implicit ones accept anything.
    """

    def __init__(self, grammar: CoreGrammar | GrammarModel) -> None:
        if isinstance(grammar, CoreGrammar):
            self.core: CoreGrammar | None = grammar
            self.model = GrammarModel.from_core(grammar, _written_rules(grammar))
            self.known = introduced_tags(grammar)
        else:
            self.core, self.model = None, grammar
            self.known = used_terminals(grammar.grammar)
        self.parser = self.model.parser(ParseOptions())

    def try_sentence(self, sentence: Sentence) -> SentenceResult:
        """Parse one sentence, or diagnose why it has no parse."""
        limits.SENTENCE_TOKENS.check(len(sentence), "the sentence")
        sentence = sentence.with_brackets(())
        tokens = ChartTokens.of(sentence, self.model, used_terminals(self.model.grammar))
        if not tokens:
            raise CagcError("the sentence is all punctuation that the grammar does not know")
        words = tuple(sentence.words[position] for position in tokens.positions)
        seen = Sentence(words, tokens.symbols)
        if parses := self.parser.count([sentence])[0]:
            brackets = tokens.narrowed(self.parser.parse([sentence])[0].tree.brackets)
            if self.core:  # leave out a start symbol that expansion made
                categories = self.core.inventory.categories
                brackets = [b for b in brackets if category_of(b.label) in categories]
            return SentenceResult(seen.with_brackets(brackets), parses)
        unknown = tuple(tag for tag in dict.fromkeys(seen.tags) if tag not in self.known)
        if self.core:
            return SentenceResult(seen, 0, unknown, Diagnoser(self.core).diagnose(words, seen.tags))
        diagnosis = Diagnosis(self._fragments(tokens))
        if isinstance(grammar := self.model.grammar, FeaturePCFG):
            diagnosis = diagnose_features(grammar.written, tokens.symbols, diagnosis.fragments)
        hint = tokens.split_terminal_hint(self.known)
        reads_words = words == seen.tags and not self.known.isdisjoint(words)
        if unknown and reads_words and not hint:
            hint = "; each word needs a rule, and case matters"
        return SentenceResult(seen, 0, unknown, diagnosis, hint)

    def _fragments(self, tokens: ChartTokens) -> tuple[Bracket, ...]:
        """Cover the sentence with the grammar's best fragments, and bare tokens between."""
        grammar = self.model.grammar
        block = make_block([[grammar.terminal_ids.get(tag, -1) for tag in tokens.symbols]])
        pieces = {
            int(piece.starts[0]): Bracket(
                int(piece.starts[0]), int(piece.ends[0]), grammar.rule(piece.rules[0]).parent
            )
            for piece in GrammarStructure(*grammar.shape)
            .engine(grammar.probabilities)
            .fragments(block)[0]
        }
        cover: list[Bracket] = []
        while (start := cover[-1].end if cover else 0) < len(tokens):
            cover.append(pieces.get(start, Bracket(start, start + 1)))
        return tuple(cover)

    def coverage(self, sentences: Sequence[Sentence]) -> Coverage:
        """Count unknown tags in every sentence, and parse an even spread of the short ones."""
        tagged = (
            ([sentence.words[position] for position in tokens.positions], tokens.symbols)
            for sentence in sentences
            for tokens in [ChartTokens.of(sentence, self.model, self.known)]
        )
        unknown = tuple(unknown_tags(tagged, self.known))
        short = [s.with_brackets(()) for s in sentences if 0 < len(s) <= _MOST_TOKENS]
        tried = short[:: len(short) // (_MOST_SENTENCES + 1) + 1]
        parses = self.parser.parse(tried)
        rejected = [s for s, parse in zip(tried, parses, strict=True) if parse.route != "grammar"]
        shortest = tuple(sorted(rejected, key=len)[:_REJECTIONS_SHOWN])
        accepted = len(tried) - len(rejected)
        return Coverage(len(sentences), unknown, _MOST_TOKENS, len(tried), accepted, shortest)


def _written_rules(core: CoreGrammar) -> PCFG:
    """Expand the grammar without its implicit rules."""
    options = ExpansionOptions(implicit=False)
    if plan_expansion(core, options).starts:
        return expand(core, options)
    # A grammar that rejects everything, so that its fragments can still be shown.
    return PCFG.from_rules(core.start.name, [Rule(core.start.name, (core.start.name,) * 2)])
