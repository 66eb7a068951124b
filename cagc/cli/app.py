"""Assembles the `cagc` command, and turns errors into messages and exit statuses."""

import atexit
import gc
import os
import shlex
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from cagc.cli import grammar
from cagc.cli.blame import blame
from cagc.cli.bracket import bracket
from cagc.cli.compare import compare
from cagc.cli.eval import evaluate
from cagc.cli.init import init
from cagc.cli.parse import parse
from cagc.cli.review import review
from cagc.cli.run import report, run
from cagc.cli.streams import prepare_streams, print_errors, print_message
from cagc.cli.train import train
from cagc.cli.tune import tune
from cagc.support.errors import CagcError, setting_syntax
from cagc.support.files import is_closed_pipe
from cagc.version import __version__

# Trees are many small tuples with no cycles, so the garbage collector need seldom run.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000

_TASKS: dict[str, dict[str, Any]] = {
    "Build a grammar": {"init": init, "run": run, "report": report, "compare": compare},
    "Find and mend its faults": {"blame": blame, "review": review, "tune": tune, "grammar": None},
    "Run one stage": {"parse": parse, "bracket": bracket, "train": train, "eval": evaluate},
}


class _GroupedHelp(TyperGroup):
    """Lists the commands in `--help` under the task that each serves."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Write one section of the help for each task."""
        for task, names in _TASKS.items():
            rows = [(f"{n:<7}", self.commands[n].get_short_help_str(70)) for n in names]
            with formatter.section(task):
                formatter.write_dl(rows)


app = typer.Typer(
    cls=_GroupedHelp,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for commands in _TASKS.values():
    for name, command in commands.items():
        if command:
            app.command(name)(command)
app.add_typer(grammar.app, name="grammar")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"cagc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Build a probabilistic grammar from tagged text, with no treebank.

    Start with: cagc run configs/demo.yaml
    """


def _as_flag(name: str, value: str) -> str:
    """Spell a setting as a command-line flag, for the advice in a message."""
    flag = f"--{name.replace('_', '-')}"
    return flag if value in ("", "true") else f"{flag} {shlex.quote(value)}"


def main() -> None:
    """Run the command line. A fault in the user's input ends it with status 2."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # skips the last collection, as the process ends
    prepare_streams()
    try:
        try:
            with setting_syntax(_as_flag):
                app(prog_name="cagc")
        finally:
            sys.stdout.flush()
    except CagcError as error:
        print_errors(error.problems)
        sys.exit(2)
    except SystemExit as ending:
        # typer and rich end with status 1 when a reader such as `head` closes the pipe.
        sys.exit(0 if is_closed_pipe(ending.__context__) else ending.code)
    except KeyboardInterrupt:
        sys.exit(130)
    except MemoryError:
        print_message(
            "error: out of memory; try fewer --jobs, shorter sentences or a smaller grammar"
        )
        sys.exit(1)
    except OSError as error:
        # Python would try once more to flush what could not be written, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not is_closed_pipe(error):
            print_message(f"error: {error.filename or 'the output'}: {error.strerror or error}")
        sys.exit(0 if is_closed_pipe(error) else 2)
