"""The kernels that say in which groups of records a stretch occurs."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
