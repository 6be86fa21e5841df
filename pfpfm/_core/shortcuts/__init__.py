"""Ways to prove the result of a search without running it."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
