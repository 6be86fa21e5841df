"""The tree of groups, and the searches that say which group a stretch or a read belongs to."""
