"""The structures of the runs layout, which grow with what is new in a collection."""
