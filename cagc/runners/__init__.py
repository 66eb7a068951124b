"""This package runs blocks of sentences, to train or to parse, on threads, processes or Dask."""
