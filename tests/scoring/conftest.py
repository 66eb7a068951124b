import pytest
import typer
from typer.testing import CliRunner

from cagc.cli.eval import evaluate


@pytest.fixture
def run_eval():
    """Run the command on paths and options; return what it printed."""
    app = typer.Typer()
    app.command()(evaluate)

    def run(*arguments):
        runner = CliRunner(env={"COLUMNS": "80"})
        result = runner.invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    return run


@pytest.fixture
def write(tmp_path):
    def write(name, *lines):
        (tmp_path / name).write_text("".join(line + "\n" for line in lines), encoding="utf-8")
        return tmp_path / name

    return write
