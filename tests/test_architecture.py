import ast
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

from tests.running import ROOT

# Each part may import only the parts before it.
LAYERS = [
    *("version", "support"),
    *("corpus", "bracketer", "grammar", "chart", "text", "runners", "training", "parsing"),
    *("heads", "model", "scoring", "workbench", "pipeline", "report", "editor"),
    *("api", "spacy_component", "cli", "__main__"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in (ROOT / "cagc").rglob("*.py")
    if path != ROOT / "cagc" / "__init__.py"
}


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


IMPORTS = {name: set(imported(tree)) & set(MODULES) for name, tree in MODULES.items()}


def part(module):
    return module.split(".")[1]


def test_imports_follow_the_flow():
    against = [
        (module, target)
        for module, targets in IMPORTS.items()
        for target in targets
        if LAYERS.index(part(target)) > LAYERS.index(part(module))
    ]
    assert not against


def test_no_module_imports_itself_in_turn():
    assert set(TopologicalSorter(IMPORTS).static_order()) == set(MODULES)


def test_the_chart_knows_no_words_or_files():
    used = {part(target) for name in IMPORTS if part(name) == "chart" for target in IMPORTS[name]}
    assert used <= {"chart", "support"}


def test_parsing_needs_no_training():
    used = {part(target) for name in IMPORTS if part(name) == "parsing" for target in IMPORTS[name]}
    assert "chart" in used and "training" not in used


def test_no_module_asks_what_kind_of_model_it_has():
    asking = [
        name
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance"
        if any(kind in ast.unparse(node.args[1]) for kind in ("GrammarModel", "HeadModel"))
    ]
    assert not asking


def test_only_the_commands_and_the_reports_print():
    printing = {
        part(name)
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Name) and node.id == "print"
    }
    assert "cli" in printing and printing <= {"cli", "report"}


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "cagc", "--help"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.rpartition("|")[2].strip() for line in lines}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "nltk", "matplotlib", "pydantic", "dask"}


def public_definitions(node):
    for child in node.body:
        if isinstance(child, ast.ClassDef | ast.FunctionDef) and not child.name.startswith("_"):
            yield child
            if isinstance(child, ast.ClassDef):
                yield from public_definitions(child)


def test_every_module_and_public_definition_has_a_docstring():
    lacking = [
        (name, getattr(node, "name", ""))
        for name, tree in MODULES.items()
        for node in (tree, *public_definitions(tree))
        if not ast.get_docstring(node)
    ]
    assert not lacking


def test_no_two_classes_share_a_name():
    nodes = (node for tree in MODULES.values() for node in tree.body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert not [name for name, count in names.items() if count > 1]
