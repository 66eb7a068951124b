"""The EM loop, pruning, checkpoints, and where blocks of sentences run."""
