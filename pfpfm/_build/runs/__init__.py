"""Construction of the runs layout, from the dictionary and the parse alone."""
