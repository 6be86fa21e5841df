"""The memory that the Slurm rules ask for. `make test-galaxy` runs them inside Galaxy."""

import ast
import bz2
import gzip
import random
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

RULES = Path(__file__).parents[2] / "galaxy_wrappers/slurm/tpv_rules.yml"
GIB = 2**30


def gibibytes(values, built_in=None):
    """Evaluate the rule as Total Perspective Vortex does: its last line is the result."""
    block = ast.parse(yaml.safe_load(RULES.read_text())["tools"]["pfpfm_with_reference"]["mem"])
    result = ast.Expression(block.body.pop().value)
    table = SimpleNamespace(get_entry=lambda *_: str(built_in))
    names = {
        "job": SimpleNamespace(get_param_values=lambda _: values),
        "app": SimpleNamespace(tool_data_tables={"all_fasta": table, "pfpfm_indexes": table}),
    }
    exec(compile(block, RULES, "exec"), names)
    return eval(compile(result, RULES, "eval"), names)


def dataset(size, ext="fasta", path="absent"):
    def get_file_name(sync_cache=True):
        assert not sync_cache, "this would download the dataset"
        return str(path)

    return SimpleNamespace(get_size=lambda: size, ext=ext, get_file_name=get_file_name)


def build(references, layout="auto", **values):
    return gibibytes({"references": references, "advanced": {"layout": layout}, **values})


def test_a_compact_build_asks_for_less_and_a_taxonomy_for_more():
    assert build([dataset(2 * GIB)], compact=True) == 6
    assert build([dataset(2 * GIB)], compact=False, groups={"source": "taxonomy"}) == 12


@pytest.mark.parametrize(("layout", "expected"), [("plain", 16), ("auto", 16), ("runs", 7)])
def test_only_a_build_that_is_surely_runs_asks_for_less(layout, expected):
    assert build([dataset(2 * GIB), dataset(GIB // 4, "twobit")], layout) == expected


def test_a_collection_counts_as_its_datasets():
    collection = SimpleNamespace(dataset_instances=[dataset(GIB), dataset(GIB)])
    element = SimpleNamespace(dataset_instance=dataset(GIB))
    assert build([collection, element]) == 16


@pytest.mark.parametrize(("ext", "compress"), [("gz", gzip.compress), ("bz2", bz2.compress)])
@pytest.mark.parametrize("copies", [1, 40])
def test_compressed_bases_are_estimated_for_copies_too(ext, compress, copies, tmp_path):
    text = bytes(random.Random(1).choices(b"ACGT", k=400_000 // copies)) * copies
    path = tmp_path / "genomes.dat"
    size = path.write_bytes(compress(text))
    bases = (build([dataset(size, f"fasta.{ext}", path)]) - 1) * GIB / 5
    assert 0.99 * len(text) <= bases <= 1.3 * len(text)


def test_a_damaged_file_is_left_for_the_job_to_report(tmp_path):
    path = tmp_path / "genome.dat"
    path.write_bytes(b"not gzip")
    assert build([dataset(GIB, "fasta.gz", path)]) == 21


def test_built_in_files_are_measured(tmp_path):
    path = tmp_path / "built-in"
    path.write_bytes(bytes(2**20))
    manager = {"genome": "hg38", "references": [dataset(GIB)], "advanced": {"layout": "runs"}}
    assert gibibytes(manager, path) == 3 + 2 / 1024
    search = {"reference": {"source": "cached", "cached_index": "hg38"}}
    assert gibibytes(search, path) == 2 + 1 / 1024


@pytest.mark.parametrize(("source", "expected"), [("index", 3), ("fasta", 7)])
def test_a_search_holds_its_index_or_builds_one(source, expected):
    assert gibibytes({"reference": {"source": source, source: dataset(GIB)}}) == expected
