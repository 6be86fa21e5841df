"""The kernels that say in which groups of records a stretch occurs."""
