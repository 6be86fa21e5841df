"""Construction of the plain layout, from the whole text."""
