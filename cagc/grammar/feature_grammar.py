"""An NLTK feature grammar as it was written, and its expansion into a PCFG."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import compress
from typing import NamedTuple

from cagc.grammar import unification
from cagc.grammar.instantiation import RuleEdge, instantiate
from cagc.grammar.pcfg import PCFG, Rule, Source, Terminal
from cagc.grammar.symbols import new_root
from cagc.grammar.unification import Graph
from cagc.support.errors import CagcError, Problem, warn
from cagc.support.limits import GRAMMAR_RULES

_CATEGORY = re.compile(r"[\w-]*")

# The fully matched rules, each after the variant that it builds.
_Complete = Sequence[tuple[Graph, RuleEdge]]


def category_in(symbol: str) -> str:
    """Return a symbol's category, without its features or its slash. A variable gives ''."""
    match = _CATEGORY.match(symbol)
    return match[0] if match else ""


class Production(NamedTuple):
    """Holds one alternative of a rule, with each symbol as it is written."""

    parent: str
    children: tuple[str, ...]
    line: int

    @property
    def nonterminals(self) -> list[str]:
        """Return the daughters that are not terminals."""
        return [child for child in self.children if not isinstance(child, Terminal)]

    @property
    def categories(self) -> tuple[str, ...]:
        """Return the categories of those daughters, but for any that is a variable."""
        return tuple(filter(None, map(category_in, self.nonterminals)))

    @property
    def source(self) -> Source:
        """Return the rule as reports show it."""
        right = (repr(str(c)) if isinstance(c, Terminal) else c for c in self.children)
        is_lexical = len(self.children) == 1 and not self.nonterminals
        text = f"{self.parent} -> {' '.join(right) or 'ε'}"
        return Source(text, "lexical" if is_lexical else "explicit", self.line)


@dataclass(frozen=True)
class FeatureGrammar:
    """Holds the rules of a .fcfg file, and after expansion what became of each."""

    productions: Sequence[Production]
    graphs: Sequence[Graph]  # of each production, as `instantiate` takes them
    start: Source
    start_graph: Graph  # of a rule that has the start symbol as its mother and only daughter
    dropped: Sequence[str]  # the features that the graphs leave out, as they have no bound
    is_applied: Sequence[bool] = ()  # for each production, whether its daughters can be built
    is_listed: Sequence[bool] = ()  # and whether it gives a rule that no earlier one gives

    @property
    def built(self) -> set[str]:
        """Return the categories that derive something."""
        return {category_in(p.parent) for p in compress(self.productions, self.is_applied)}

    @property
    def never_unifying(self) -> list[Source]:
        """Return the rules whose daughters' categories are built, but never so that they unify."""
        built = self.built
        return [
            production.source
            for production, is_applied in zip(self.productions, self.is_applied, strict=True)
            if not is_applied and built.issuperset(production.categories)
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class FeaturePCFG(PCFG):
    """Holds a .fcfg file's expansion with its written rules, which a model file leaves out."""

    written: FeatureGrammar

    @classmethod
    def of(cls, grammar: PCFG, written: FeatureGrammar) -> "FeaturePCFG":
        """Join an expansion to the grammar that it came from."""
        return cls(*(getattr(grammar, field.name) for field in fields(PCFG)), written=written)


def expand_features(written: FeatureGrammar, path: str) -> FeaturePCFG:
    """Expand a feature grammar into a PCFG in which the rules of each variant are equally likely.

    Empty rules stay. `UnboundedFeatureError` is raised if there is no end to the variants.
    """
    complete = instantiate(written.graphs, [p.line for p in written.productions], path)
    _check_size(written, complete, path)
    numbers, applied = range(len(written.productions)), {edge.rule for _, edge in complete}
    written = replace(written, is_applied=[number in applied for number in numbers])
    if clashing := written.never_unifying:
        others = f" (as do {len(clashing) - 1:,} more)" if len(clashing) > 1 else ""
        cause = f"'{clashing[0].text}' asks for features that its daughters never have{others}"
        warn(Problem(cause, path, clashing[0].line))
    starts = [v for v in dict(complete) if unification.unify_last(written.start_graph, v)]
    if not starts:
        cause = f"the start category {written.start.text} derives no sentence"
        raise CagcError(Problem(cause, path, written.start.line))
    grammar = _listed(written, complete, starts).normalised()
    listed = set(grammar.source_ids.tolist())
    return FeaturePCFG.of(grammar, replace(written, is_listed=[n in listed for n in numbers]))


def _check_size(written: FeatureGrammar, complete: _Complete, path: str) -> None:
    """Raise an error, which names the costliest rule, if there would be too many rules."""
    sizes: Counter[int] = Counter()
    for _, edge in complete:
        sizes[edge.rule] += edge.ways()
    if sizes.total() > GRAMMAR_RULES.value:
        ((rule, size),) = sizes.most_common(1)
        text, _, line = written.productions[rule].source
        cause = GRAMMAR_RULES.cause(f"the expansion, at {sizes.total():,} rules,")
        raise CagcError(Problem(f"{cause}. '{text}' alone makes {size:,}", path, line))


def _listed(written: FeatureGrammar, complete: _Complete, starts: Sequence[Graph]) -> PCFG:
    """List the rules that the edges stand for. Of equal rules, the first is kept."""
    names = {variant: unification.name_of(variant) for variant, _ in complete}
    sources = [production.source for production in written.productions]
    rules: dict[object, Rule] = {}
    root = names[starts[0]]
    if len(starts) > 1:
        root = new_root(set(names.values()))
        rules = {v: Rule(root, (names[v],), source=len(sources)) for v in starts}
        sources.append(written.start._replace(text=f"{root} -> {written.start.text}"))
    for mother, edge in complete:
        right = written.productions[edge.rule].children
        for variants in map(iter, edge.daughters()):
            children = tuple(c if isinstance(c, Terminal) else names[next(variants)] for c in right)
            rule = Rule(names[mother], children, source=edge.rule)
            rules.setdefault(rule.key, rule)
    return PCFG.from_rules(root, rules.values(), sources)
