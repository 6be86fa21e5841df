"""The structures of the plain layout, and the steps of a search on them."""
