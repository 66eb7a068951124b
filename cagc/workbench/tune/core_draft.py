"""Edit a core grammar: give new rules heads and features, and write them into its file."""

import re
from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace

from cagc.grammar.core import CoreGrammar
from cagc.grammar.declarations import Category
from cagc.grammar.expansion import ExpansionOptions, ExpansionPlan, plan_expansion
from cagc.grammar.feature_rule import FeatureRule
from cagc.grammar.labels import Labels
from cagc.grammar.pcfg import Source
from cagc.grammar.symbols import SymbolPattern
from cagc.support import limits
from cagc.support.errors import CagcError
from cagc.support.yaml import SYMBOL_NAMES
from cagc.support.yaml.editing import YamlEditor
from cagc.workbench.missing_phrases import Node, NodeRule

# Training takes time in proportion to the expansion, so it may at most double, or reach this size.
_SMALL_EXPANSION = 50_000


@dataclass(frozen=True)
class CoreDraft:
    """Holds a core grammar and the rules to add to it, with a category for each new label."""

    core: CoreGrammar  # with the new labels and categories, but without the new rules
    options: ExpansionOptions
    largest: int  # the most rules that the expansion may have
    added: Mapping[NodeRule, FeatureRule]
    renamed: Mapping[str, str]  # the new name of each label that changes

    @classmethod
    def of(cls, core: CoreGrammar, options: ExpansionOptions) -> "CoreDraft":
        """Return a draft that changes nothing yet."""
        largest = max(2 * plan_expansion(core, options).size, _SMALL_EXPANSION)
        return cls(core, options, min(largest, limits.GRAMMAR_RULES.value), {}, {})

    @staticmethod
    def free_name(label: str, taken: Container[str]) -> str:
        """Return a name for the category of a new label: the label itself, where it can be one."""
        name = re.sub(r"^\W|[^\w-]", "_", label)
        while name in taken or name in SYMBOL_NAMES:
            name += "_"
        return name

    def with_label(self, old: str, new: str) -> "CoreDraft":
        """Return the draft with a label renamed. It must have no new rule yet."""
        entries = ((one, new if label == old else label) for one, label in self.core.labels.entries)
        core = replace(self.core, labels=Labels(tuple(entries)))
        return replace(self, core=core, renamed={**self.renamed, old: new})

    def with_rule(self, rule: NodeRule, votes: Counter[int]) -> "CoreDraft | None":
        """Return the draft with one more rule, or None if its expansion would be too large.

        `votes` has the evidence for each daughter as the head, by its place.
        """
        draft = replace(self, core=self._declaring(rule))
        draft = replace(draft, added={**self.added, rule: draft._with_features(rule, votes)})
        try:
            return draft if draft._plan().size <= self.largest else None
        except CagcError:  # a limit on the number of symbols
            return None

    def without_useless_rules(self) -> "CoreDraft":
        """Return the draft without the rules that no sentence can use.

        A new category is of no use unless it has a rule of its own, and is a daughter in another.
        """
        sizes, first = self._plan().sizes(), len(self.core.rules)
        kept = (pair for index, pair in enumerate(self.added.items(), first) if sizes[index])
        return replace(self, added=dict(kept))

    def written(self, text: str, comments: Mapping[str, str]) -> str:
        """Return the text of the grammar's file with the new rules, categories and labels.

        `comments` has a comment for each rule's text. `Uneditable` is raised if the layout forbids.
        """
        editor = YamlEditor(text)
        for pattern, label in editor.get("labels").items():
            if label in self.renamed:
                editor.replace(["labels", pattern], self.renamed[label])
        for rule, feature_rule in self.added.items():
            for name, label, is_tag in (rule.mother, *rule.daughters):
                if not is_tag and editor.get("categories", name) is None:
                    editor.insert(["categories"], {name: {}})
                    editor.insert(["labels"], {name: label})
                    if features := self.core.inventory.categories[name].features:
                        editor.insert(["categories", name], {"features": list(features)})
            line = feature_rule.source.text
            editor.insert(["rules"], [line], comment=comments[line])
        return editor.text

    def _plan(self) -> ExpansionPlan:
        rules = (*self.core.rules, *self.added.values())
        return plan_expansion(replace(self.core, rules=rules), self.options)

    def _declaring(self, rule: NodeRule) -> CoreGrammar:
        """Return the grammar with a category for each new label of the rule."""
        inventory = self.core.inventory
        names = (node.name for node in (rule.mother, *rule.daughters) if not node.is_tag)
        categories = {name: Category(name, name) for name in names} | dict(inventory.categories)
        return replace(self.core, inventory=replace(inventory, categories=categories))

    def _pattern(self, node: Node) -> SymbolPattern:
        """Return a node as a rule's symbol, with any features that its label depends on."""
        for pattern, label in self.core.labels.entries:
            if not node.is_tag and (pattern.name, label) == (node.name, node.label):
                return pattern
        return SymbolPattern(node.name, is_tag=node.is_tag)

    def _with_features(self, rule: NodeRule, votes: Counter[int]) -> FeatureRule:
        """Choose a rule's head, and pass up from another daughter what the head cannot give."""
        inventory, mother = self.core.inventory, self._pattern(rule.mother)
        daughters = [self._pattern(node) for node in rule.daughters]
        likeliest = self._likeliest_heads(mother, daughters)
        head = max(likeliest, key=votes.__getitem__)
        features = [() if d.is_tag else inventory.categories[d.name].features for d in daughters]
        for feature in inventory.categories[mother.name].features:
            givers = [place for place, some in enumerate(features) if feature in some]
            if givers and head not in givers:
                giver = daughters[givers[0]]
                if feature not in {**mother.values, **giver.values}:
                    mother, daughters[givers[0]] = (
                        replace(one, variables={**one.variables, feature: feature})
                        for one in (mother, giver)
                    )
        source = Source(inventory.write_rule(mother, daughters, head), "explicit")
        return FeatureRule(mother, tuple(daughters), head, source)

    def _likeliest_heads(self, mother: SymbolPattern, daughters: list[SymbolPattern]) -> list[int]:
        """Rank the daughters' places by what the grammar alone says about the head.

        First comes the family that heads most of the mother's written rules, then the mother's own
        family, then the highest bar level, and then the last daughter.
        """
        categories = self.core.inventory.categories
        heads = (r.daughters[r.head] for r in self.core.rules if r.mother.name == mother.name)
        usual = Counter(categories[head.name].family for head in heads if not head.is_tag)

        def rank(place: int) -> tuple[int, bool, int, int]:
            if daughters[place].is_tag:
                return 0, False, -1, place
            family, bar = (one := categories[daughters[place].name]).family, one.bar
            return usual[family], family == categories[mother.name].family, bar, place

        return sorted(range(len(daughters)), key=rank, reverse=True)
