"""Builds the groups of the parse rows, for an index of either layout."""
