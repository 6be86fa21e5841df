"""The compiled search core: one structure or algorithm a module."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
