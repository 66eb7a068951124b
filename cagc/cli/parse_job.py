"""Does the work of `cagc parse`: parses a stream of sentences and formats each result."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import tee
from typing import Any

from cagc.corpus.conllu_writer import ConlluWriter
from cagc.corpus.sentence import Sentence
from cagc.corpus.tagset import load_tagset
from cagc.corpus.writers import format_indented, format_tree
from cagc.model.interface import TrainedModel
from cagc.model.phrases import numbered, phrase_labels, phrase_record, with_labels
from cagc.parsing.decoder import Details
from cagc.parsing.result import Parse
from cagc.parsing.stream import parse_stream
from cagc.report.tree_drawing import format_drawn
from cagc.runners.runner import Runner
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, warn

# A blank line follows each of these.
_LAYOUTS = {"indented": format_indented, "drawn": format_drawn}
_ROUTES = {
    "grammar": "by the grammar",
    "unpruned": "by the unpruned grammar",
    "smoothed": "with lexical smoothing",
    "any-start": "from another start symbol",
    "fragments": "as fragments",
    "none": "with no parse",
}


class ParseJob:
    """Parses with one model, and formats the results as the command's flags ask."""

    def __init__(
        self,
        model: TrainedModel,
        path: str,
        output: str,
        choices: Mapping[str, Any],
        best: int | None,
        spans: bool,
        upos: bool = False,
        phrases: str | None = None,
    ) -> None:
        """Check the flags against the model, and build its parser.

        `output` is count or a value of --to; `choices` override the model's options.
        """
        if output == "conllu" and not model.grammar.has_heads:
            raise CagcError(Problem("this grammar's rules have no heads to write as CoNLL-U", path))
        if choices["trees"] == "treebank" and not (model.labels or model.labeller):
            warn(Problem("this grammar has no labels, so its own derivations are written", path))
        options = model.options.model_copy(
            update={k: v for k, v in choices.items() if v is not None}
        )
        if choices["threshold"] is not None and options.decode != "consensus":
            raise CagcError("--threshold is for --decode consensus")
        as_json = output == "jsonl" and phrases is None
        alternatives = (best or 1) if as_json else 0
        details = Details(as_json, alternatives, spans, derivation=output == "conllu")
        # With a beam, most of the time goes on Python, so processes are faster than threads.
        self.is_pruned = bool(options.beam) and not as_json and output != "count"
        self._parser = model.parser(options, details)
        self._model, self._output, self._spans = model, output, spans
        if output == "conllu":
            self._writer = ConlluWriter(load_tagset(packaged.TO_UNIVERSAL).refine, upos)
        self._phrases: frozenset[str] = frozenset()
        if phrases is not None:
            self._phrases = phrase_labels(phrases, model, options.trees, "--phrases")
        self._routes: Counter[str] = Counter()

    def results(self, sentences: Iterable[Sentence], runner: Runner) -> Iterator[str]:
        """Yield the text to print for each sentence, in order."""
        sentences, again = tee(self._model.checked(sentences))
        if self._output == "count":
            counts = parse_stream(self._parser.count, sentences, runner)
            return map(self._count_text, counts, again)
        parses = parse_stream(self._parser.parse, sentences, runner)
        pairs = zip(parses, numbered(again), strict=True)
        return filter(None, (self._parse_text(parse, *read) for parse, read in pairs))

    def summary(self) -> str:
        """Say how the sentences got their trees, or nothing if the grammar parsed them all."""
        if set(self._routes) <= {"grammar"}:
            return ""
        parts = [
            f"{self._routes[key]:,} {how}" for key, how in _ROUTES.items() if self._routes[key]
        ]
        return f"Sentences: {', '.join(parts)}."

    def _count_text(self, count: int | float, sentence: Sentence) -> str:
        """Format a number of parses, with a warning if it is zero or infinite."""
        if count == 0 or count == math.inf:
            cause = "a unary cycle gives it infinitely many parses"
            cause = cause if count else self._parser.why_no_parse(sentence)
            warn(Problem(cause, sentence.path, sentence.line))
        # Python refuses to turn a very long int into text.
        return "inf" if count == math.inf else str(Decimal(count))

    def _parse_text(self, parse: Parse, sentence: Sentence, place: dict[str, Any]) -> str:
        """Format a parse, and count its route for the summary."""
        self._routes[parse.route] += 1
        if parse.route == "none":
            warn(Problem(f"no parse: {parse.cause}", parse.tree.path, parse.tree.line))
        if self._output == "conllu":
            return self._writer.format(parse.tree, parse.heads)
        if self._phrases:
            return "\n".join(self._phrase_lines(parse.tree, sentence, place))
        if self._output in _LAYOUTS:
            return _LAYOUTS[self._output](parse.tree) + "\n"
        if self._output == "jsonl":
            return self._json_text(parse, sentence, place)
        return format_tree(parse.tree)

    def _phrase_lines(self, tree: Sentence, sentence: Sentence, place: dict[str, Any]) -> list[str]:
        """Format the wanted phrases of a tree: as tokens, as they were written, or as JSON."""
        phrases = with_labels(tree, self._phrases)
        if self._output == "trees":
            spans = dict.fromkeys(phrase[:2] for phrase in phrases)
            return [" ".join(tree.words[start:end]) for start, end in spans]
        records = [phrase_record(phrase, sentence, place) for phrase in phrases]
        if self._output == "text":
            return [" ".join(map(str.strip, record["text"].splitlines())) for record in records]
        return [json.dumps(record, ensure_ascii=False) for record in records]

    def _json_text(self, parse: Parse, sentence: Sentence, place: dict[str, Any]) -> str:
        record: dict[str, Any] = {
            "log_probability": parse.log_probability if parse.log_probability > -math.inf else None,
            "tree": format_tree(parse.tree),
            "trees": [
                {"tree": format_tree(tree), "log_probability": log_probability}
                for tree, log_probability in parse.alternatives
            ],
            "route": parse.route,
        }
        if parse.cause:
            record["cause"] = parse.cause
        if self._spans:
            record["spans"] = [span._asdict() for span in parse.spans]
        if sentence.source:
            record |= {**place, "offsets": sentence.source.offsets}
        return json.dumps(record, ensure_ascii=False)
