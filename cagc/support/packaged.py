"""Find the shipped configs, grammars, rules and model, in a wheel or in a checkout."""

import gzip
import json
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent.parent
ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
FOLDERS = ("configs", "grammars", "rules")
# The packaged model is in two files, so that text can be tagged without loading a grammar.
ENGLISH = "english"
ENGLISH_GRAMMAR = _PACKAGE / ENGLISH / "grammar.json.gz"
ENGLISH_TAGGER = _PACKAGE / ENGLISH / "tagger.json.gz"
TO_UNIVERSAL = ROOT / "rules" / "universal" / "from-penn.yaml"


def on_disk_or_packaged(path: str | Path) -> Path:
    """Return the path or, if it is missing and names something shipped, the shipped copy."""
    path = Path(path)
    shipped = path.parts and path.parts[0] in FOLDERS and (ROOT / path).exists()
    return ROOT / path if shipped and not path.exists() else path


def is_installed(path: Path) -> bool:
    """Say whether the path lies inside the cagc package's own folder."""
    return path.resolve().is_relative_to(_PACKAGE)


def read_packed(path: Path) -> Any:
    """Return the data in a file of the packaged model, without the checks of a user's file."""
    return json.loads(gzip.decompress(path.read_bytes()))
