"""Runs the command line, for `python -m cagc`."""

from cagc.cli import main

if __name__ == "__main__":
    main()
