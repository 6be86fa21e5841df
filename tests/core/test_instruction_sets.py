"""The portable build of the searches and its twin for AVX2 give the same answers."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from pfpfm._core import avx2, view

SEARCH = """
import genomes, oracle
for seed, layout in enumerate(["plain", "runs"] * 4):
    rng, records, index = genomes.case(seed, layout=layout)
    reads = [genomes.query(rng, records, 600) for _ in range(20)]
    assert index.seeds_many(reads, 20) == [oracle.seeds(records, read, 20) for read in reads]
    assert index.count_many(reads).tolist() == [oracle.count(records, read) for read in reads]
from pfpfm._core.searches import matcher
print(matcher.__file__)
"""


@pytest.mark.parametrize("simd", ["auto", "none"])
def test_the_build_that_suits_the_processor_is_loaded_and_exact(simd, monkeypatch):
    monkeypatch.setenv("PFPFM_SIMD", simd)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]), prepend=os.pathsep)
    loaded = subprocess.check_output([sys.executable, "-c", SEARCH], text=True)
    has_twin = any(Path(avx2.__path__[0]).glob("matcher.*"))
    assert Path(loaded).parent.name == ("avx2" if has_twin and view.use_simd() else "searches")
