"""AUTO, the heuristic bracketer."""
