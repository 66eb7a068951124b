"""Find which variants of each category the rules can build, without listing their expansions.

A variant is a category with one value for each of its features. Working up from the tags means
that combinations of values which nothing derives are never looked at.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from cagc.grammar.declarations import Inventory
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.pcfg import Terminal
from cagc.grammar.symbols import SymbolPattern, symbol_name
from cagc.support import limits

# The values of a category's features, in the order of the features.
Values = tuple[str, ...]


class PackedRules(NamedTuple):
    """Holds the expansions of a feature rule under one binding of its variables, in packed form.

    It stands for every choice of one of `mothers`, and of one variant for each daughter.
    """

    rule: int
    mothers: list[int]
    daughters: tuple[list[int], ...]

    @property
    def size(self) -> int:
        """Count the expanded rules that this stands for."""
        return len(self.mothers) * prod(map(len, self.daughters))


class _Matches:
    """Holds the variants that fit a daughter, grouped by the values they give its variables."""

    def __init__(
        self, daughter: SymbolPattern, features: Sequence[str], variants: dict[Values, int]
    ):
        self.variants = variants
        self.tests = [(features.index(f), values) for f, values in daughter.values.items()]
        slots = {v: features.index(feature) for feature, v in daughter.variables.items()}
        self.variables, self.slots = tuple(slots), tuple(slots.values())
        self.equal = [(features.index(f), slots[v]) for f, v in daughter.variables.items()]
        self.groups: dict[Values, list[int]] = {}
        self.seen = 0

    def update(self) -> int:
        """Take in the variants found since the last call, and count the groups."""
        if self.seen < len(self.variants):
            for values, number in list(self.variants.items())[self.seen :]:
                fits = all(values[slot] in allowed for slot, allowed in self.tests)
                if fits and all(values[one] == values[other] for one, other in self.equal):
                    key = tuple([values[slot] for slot in self.slots])
                    self.groups.setdefault(key, []).append(number)
            self.seen = len(self.variants)
        return len(self.groups)


class Variants:
    """Finds and numbers every variant that the rules can derive, and packs the rules over them.

    `names` gives the symbol of each number. The tags are numbered among the variants.
    """

    def __init__(
        self,
        rules: Sequence[FeatureRule],
        inventory: Inventory,
        left_out: Collection[str] = (),
        path: str = "",
    ) -> None:
        self.names: list[str] = []
        self._path, self._limit = path, limits.GRAMMAR_RULES.value
        self._domains = inventory.features
        self._features = {
            name: [feature for feature in category.features if feature not in left_out]
            for name, category in inventory.categories.items()
        }
        self._numbers: dict[str, dict[Values, int]] = defaultdict(dict)
        self._matches: dict[SymbolPattern, _Matches] = {}
        self._mothers: dict[SymbolPattern, dict[Values, list[int]]] = defaultdict(dict)
        self._rules = [rule.with_implied_features(inventory).without(left_out) for rule in rules]
        self.packed_rules = self._derive_all()

    def fitting(self, pattern: SymbolPattern) -> list[int]:
        """Return the numbers of the derivable variants that fit the values of `pattern`."""
        numbers = self._numbers[pattern.name].values()
        return [number for number in numbers if pattern.matches(self.names[number])]

    def reachable(self, starts: Sequence[int]) -> list[PackedRules]:
        """Return the packed rules, with only the mothers that `starts` can lead to."""
        by_mother = defaultdict(list)
        for index, packed in enumerate(self.packed_rules):
            for mother in packed.mothers:
                by_mother[mother].append(index)
        reached, agenda, used = set(starts), list(starts), set()
        while agenda:
            for index in by_mother[agenda.pop()]:
                if index not in used:
                    used.add(index)
                    for variants in self.packed_rules[index].daughters:
                        agenda += (new := set(variants) - reached)
                        reached |= new
        return [
            PackedRules(rule, [mother for mother in mothers if mother in reached], daughters)
            for index, (rule, mothers, daughters) in enumerate(self.packed_rules)
            if index in used
        ]

    def _derive_all(self) -> list[PackedRules]:
        """Apply every rule until no new variant appears, and return the packed rules."""
        daughters = [list(self._daughter_matches(rule)) for rule in self._rules]
        packed_rules: list[list[PackedRules]] = [[] for _ in self._rules]
        group_counts: list[list[int]] = [[] for _ in self._rules]
        changed = True
        while changed:
            changed = False
            for index, matches in enumerate(daughters):
                counts = [match.update() for match in matches]
                # Packed rules share their groups' lists, so only a new group needs a new join.
                if all(counts) and counts != group_counts[index]:
                    group_counts[index], changed = counts, True
                    packed_rules[index] = list(self._join(index, matches))
        return [packed for of_rule in packed_rules for packed in of_rule]

    def _daughter_matches(self, rule: FeatureRule) -> Iterator[_Matches]:
        """Yield the matches of each daughter. Equal daughters of all rules share theirs."""
        uses = Counter(v for p in (rule.mother, *rule.daughters) for v in p.variables.values())
        for daughter in rule.daughters:
            linked = {f: v for f, v in daughter.variables.items() if uses[v] > 1}
            key = SymbolPattern(daughter.name, daughter.values, linked, daughter.is_tag)
            if key not in self._matches and key.is_tag:
                self._matches[key] = _Matches(key, (), {(): len(self.names)})
                self.names.append(Terminal(key.name))
            elif key not in self._matches:
                features, variants = self._features[key.name], self._numbers[key.name]
                self._matches[key] = _Matches(key, features, variants)
            yield self._matches[key]

    def _join(self, index: int, matches: Sequence[_Matches]) -> Iterator[PackedRules]:
        """Yield the packed expansions of a rule for each binding that its daughters agree on."""
        rule = self._rules[index]
        bound: list[str] = []
        rows: list[tuple[Values, tuple[list[int], ...]]] = [((), ())]
        for match in matches:
            old = [(i, bound.index(v)) for i, v in enumerate(match.variables) if v in bound]
            new = [i for i, variable in enumerate(match.variables) if variable not in bound]
            bound += (match.variables[i] for i in new)
            agreeing = defaultdict(list)
            for key, variants in match.groups.items():
                extension = tuple([key[i] for i in new]), variants
                agreeing[tuple([key[i] for i, _ in old])].append(extension)
            options = [agreeing[tuple([values[i] for _, i in old])] for values, _ in rows]
            self._check(sum(map(len, options)), rule)
            rows = [
                (values + more, (*chosen, variants))
                for (values, chosen), extensions in zip(rows, options, strict=True)
                for more, variants in extensions
            ]
        known = self._mothers[rule.mother]
        slots = [bound.index(v) if v in bound else -1 for v in rule.mother.variables.values()]
        for values, chosen in rows:
            binding = dict(zip(bound, values, strict=True))
            key = tuple([values[slot] if slot >= 0 else "" for slot in slots])
            if key not in known:
                known[key] = self._build_mothers(rule, binding, len(rows))
            if known[key]:
                yield PackedRules(index, known[key], chosen)

    def _build_mothers(self, rule: FeatureRule, binding: Mapping[str, str], rows: int) -> list[int]:
        """Return the variants of the mother that a binding allows, numbering any that are new."""
        mother, features = rule.mother, self._features[rule.mother.name]
        # Features that share a variable make one choice together; any other makes its own.
        choosers = [mother.variables.get(feature, f"own {feature}") for feature in features]
        choices: dict[str, list[str]] = {name: [value] for name, value in binding.items()}
        for feature, chooser in zip(features, choosers, strict=True):
            domain = self._domains[feature]
            allowed = mother.values.get(feature, domain)
            choices[chooser] = [value for value in choices.get(chooser, domain) if value in allowed]
        self._check(rows * prod(map(len, choices.values())), rule)
        numbers, mothers = self._numbers[mother.name], []
        slots = [list(choices).index(chooser) for chooser in choosers]
        for choice in product(*choices.values()):
            values = tuple([choice[slot] for slot in slots])
            if values not in numbers:
                numbers[values] = len(self.names)
                self.names.append(symbol_name(mother.name, zip(features, values, strict=True)))
            mothers.append(numbers[values])
        return mothers

    def _check(self, amount: int, rule: FeatureRule) -> None:
        """Raise an error that names the rule if the expansion has outgrown the limit on rules."""
        if max(amount, len(self.names)) > self._limit:
            what = f"the expansion of '{rule.source.text}'"
            limits.GRAMMAR_RULES.check(self._limit + 1, what, self._path, rule.source.line)
