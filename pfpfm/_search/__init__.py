"""Batched searches on an index's contents, which both `Index` and the jobs run."""
