"""Chains of seeds, and the placements that they give. Start reading at `rounds`."""

from pfpfm._core.avx2 import prefer_twins

prefer_twins(__path__)
