from cagc.corpus.reading import parse_lines


def read(text, format=None, **options):
    return list(parse_lines(text.split("\n"), "in", format, **options))


def tokens(text, format=None, **options):
    """Each sentence as `word|TAG word|TAG`."""
    return [
        " ".join(f"{word}|{tag}" for word, tag in zip(sentence.words, sentence.tags, strict=True))
        for sentence in read(text, format, **options)
    ]
