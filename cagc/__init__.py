"""Computer-assisted grammar construction."""
