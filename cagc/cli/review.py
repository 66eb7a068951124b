"""Defines `cagc review`, which offers sentences to correct, as a file or in the browser."""

from pathlib import Path
from typing import Annotated

from cagc.cli.gold_trees import mention_unused_trees
from cagc.cli.options import Jobs, Rules, RunPath, option
from cagc.cli.streams import print_message, print_result, progress_display
from cagc.support.errors import CagcError, counted

_USUAL_COUNT = 100


def review(
    path: RunPath,
    count: Annotated[
        int, option("--count N", "How many sentences to write.", min=1)
    ] = _USUAL_COUNT,
    serve: Annotated[bool, option("--serve", "Correct the trees in a browser instead.")] = False,
    port: Annotated[
        int | None,
        option("--port N", "The port to serve on. Any free one by default.", min=0, max=65535),
    ] = None,
    no_browser: Annotated[bool, option("--no-browser", "Only print the address.")] = False,
    rules: Rules = None,
    jobs: Jobs = None,
) -> None:
    """Offer sentences to correct, as trees or in a browser.

    They are chosen at random, which teaches tune more than the most doubtful do. The corrected
    file goes to tune, blame or corpus.gold. With --serve, each accepted tree is saved at once.
    """
    if serve:
        if count != _USUAL_COUNT:
            print_message("warning: --count has no effect with --serve, which runs until Ctrl-C")
        return _serve(path, rules, jobs, port or 0, opens_browser=not no_browser)
    if port is not None or no_browser:
        raise CagcError("--port and --no-browser need --serve")
    from cagc.pipeline.project import Project
    from cagc.pipeline.review import review_run
    from cagc.pipeline.store.run_folder import Run
    from cagc.report.review import review_lines
    from cagc.runners.runner import ThreadRunner

    with progress_display() as progress:
        run = Run(path)
        project = Project(run, rules, progress)
        progress.advance("Parsing the sentences", 0, None)
        disputes = review_run(run, project, count, ThreadRunner(jobs))
    for line in review_lines(disputes) if disputes else ():
        print_result(line)
    if len(disputes) < count:
        print_message(f"That is all that is left to correct: {counted(len(disputes), 'sentence')}.")
    mention_unused_trees(run)


def _serve(
    path: Path, rules: Path | None, jobs: int | None, port: int, opens_browser: bool
) -> None:
    """Run the tree editor until Ctrl-C."""
    import sys
    import webbrowser
    from contextlib import ExitStack
    from threading import Thread

    from cagc.editor.server import EditorServer
    from cagc.editor.session import open_session
    from cagc.pipeline.corrected.default_file import shortened
    from cagc.pipeline.project import Project
    from cagc.pipeline.store.run_folder import Run
    from cagc.runners.runner import ThreadRunner

    with ExitStack() as stack:
        with progress_display() as progress:
            run = Run(path)
            project = Project(run, rules, progress)
            progress.advance("Preparing the first trees", 0, None)
            session = stack.enter_context(open_session(run, project, ThreadRunner(jobs)))
            server = EditorServer(session, port)
            session.parse_ahead()
        print_message(f"Accepted trees go to {session.gold.path}. {session.advice}".strip())
        print_message("Correct them at this address, and stop with Ctrl-C:")
        print_result(server.address)
        sys.stdout.flush()
        if opens_browser:  # on a thread, since some browsers do not return until they are closed
            Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run()
    saved = len(session.gold.trees)
    print_message(f"\n{shortened(session.gold.path)} has {counted(saved, 'tree')}.")
    if saved:
        print_message(session.advice or f"Next: {session.run_command}")
