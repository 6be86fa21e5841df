"""Place reads by chains of seeds."""
