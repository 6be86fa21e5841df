"""The backward search, and the queries on it: count, locate and seeds."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
