"""Construction of the plain layout, from the whole text."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
