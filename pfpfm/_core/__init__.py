"""The compiled search core: a folder for each kind of structure or algorithm. Start at `view`."""
