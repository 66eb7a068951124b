"""Rebuild the packaged model `english` from configs/english.yaml.

    python benchmarks/build_english.py MASC_FOLDER

The folder holds MASC's Penn-style trees, in `train` and `test`. Only `train` is read.
"""

import argparse
import gzip
import json
import tempfile
from dataclasses import replace
from pathlib import Path

import cagc
from cagc.model.file import read_model, save_model
from cagc.support import packaged

SOURCE = "MASC, the Manually Annotated Sub-Corpus, (C) the American National Corpus project"


def write_packed(path: Path, data: object) -> None:
    """Write the data as gzipped JSON, and print the file's size.

    A file that already holds the same data is left alone, so that git sees no change.
    """
    text = json.dumps(data, separators=(",", ":"))
    if not path.exists() or gzip.decompress(path.read_bytes()) != text.encode():
        path.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{path.name}: {path.stat().st_size / 1e6:.2f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("masc", type=Path, metavar="MASC_FOLDER")
    train = parser.parse_args().masc / "train"
    # A run needs test sentences, and would otherwise hold out a quarter of the training part.
    settings = {"corpus.path": train, "corpus.test": train, "corpus.test_size": 20}
    with tempfile.TemporaryDirectory() as folder:
        config = packaged.ROOT / "configs" / "english.yaml"
        metrics = cagc.run(config, out=Path(folder, "run"), settings=settings)
        model = read_model(Path(folder, "run", "model.json"))
        save_model(replace(model, tagger=None), Path(folder, "grammar.json"))
        grammar = json.loads(Path(folder, "grammar.json").read_text(encoding="utf-8"))
    credit = f"trained on {metrics['corpus']['train']['sentences']:,} sentences of {SOURCE}"
    write_packed(packaged.ENGLISH_GRAMMAR, grammar | {"credit": credit})
    tagger = replace(model.tagger, description=f"a tagger {credit}")
    write_packed(packaged.ENGLISH_TAGGER, tagger.to_data())


if __name__ == "__main__":
    try:
        main()
    except cagc.CagcError as error:
        raise SystemExit(f"error: {error}") from None
