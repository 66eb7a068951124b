"""What a run stores: the run folder, its metrics and the stage cache."""
