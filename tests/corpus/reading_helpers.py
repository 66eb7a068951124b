from cagc.corpus.readers.options import ReadOptions
from cagc.corpus.readers.read import parse_lines


def read(text, format=None, verbatim=False, **options):
    return list(
        parse_lines(text.split("\n"), "in", ReadOptions(format, **options), verbatim=verbatim)
    )


def tokens(text, format=None, **options):
    """Each sentence as `word|TAG word|TAG`."""
    return [
        " ".join(f"{word}|{tag}" for word, tag in zip(sentence.words, sentence.tags, strict=True))
        for sentence in read(text, format, **options)
    ]


def conllu(*sentences):
    """From tokens written `word/UPOS/HEAD`, and then perhaps `/FEATS`, `/LEMMA` and `/DEPREL`."""
    lines = []
    for sentence in sentences:
        for number, token in enumerate(sentence.split(), 1):
            word, tag, head, feats, lemma, relation = [*token.split("/"), "_", "_", "_", "_"][:6]
            lines.append(
                f"{number}\t{word}\t{lemma}\t{tag}\t_\t{feats}\t{head}\t{relation}\t_\t_\n"
            )
        lines.append("\n")
    return "".join(lines)
