"""Anchors, diagonals and the sieve, on reads that are long enough to use them all."""

import random
from collections import Counter
from itertools import pairwise

import genomes
import numpy as np
import oracle
import pytest

from pfpfm._core.searches.matcher import Method
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.searches.seeds import Seeder
from pfpfm._core.view import IndexView
from pfpfm._index.python_inputs import span_chunks


def genome_with_repeats(seed):
    """Unique stretches between diverged copies of a few elements, and reads from both strands."""
    rng = random.Random(seed)
    elements = [genomes.bases(rng, 200) for _ in range(3)]
    text = ""
    for _ in range(40):
        copy = genomes.mutate(rng, rng.choice(elements), rng.choice([0, 0.02, 0.08]))
        text += genomes.bases(rng, rng.randint(0, 300))
        text += rng.choice([copy, oracle.reverse_complement(copy)])
    reads = []
    for _ in range(150):
        read = genomes.stretch(rng, text, rng.choice([150, 3000]))
        read = genomes.mutate(rng, read, rng.choice([0, 0.003, 0.02, 0.06]))
        read = rng.choice([read, oracle.reverse_complement(read)])
        reads.append(rng.choice([read] * 5 + [genomes.bases(rng, 300) + read]))
    settings = {"w": 6, "p": rng.choice([8, 32]), "filter_k": rng.choice([None, 9, 17])}
    settings["least_frequent"] = 2
    return rng, text, genomes.build([("genome", text)], layout="plain", **settings), reads


@pytest.mark.parametrize("seed", range(6))
def test_shortcuts_give_the_seeds_of_plain_search(seed):
    rng, _, index, reads = genome_with_repeats(seed)
    spans = next(span_chunks(reads))
    searcher = index._searcher.with_lanes(rng.choice([3, 64]), rng.choice([100, 4096]))
    for min_length in (12, 17, 19, 31, 60):
        for min_count in (1, 2, 5):
            expected = index._searcher.seeds(spans, min_length, min_count, "chars")
            found = searcher.seeds(spans, min_length, min_count, "auto")
            assert len(expected[1]) > 20
            assert [part.tolist() for part in found] == [part.tolist() for part in expected]


@pytest.mark.parametrize("min_length", [17, 19, 20, 23, 24, 27, 28, 31, 45])
def test_the_shortest_repeats_are_found_in_long_unique_stretches(min_length):
    rng = random.Random(min_length)
    text = genomes.bases(rng, 20_000)
    starts = [0, len(text) - min_length, *rng.sample(range(len(text) - min_length), 60)]
    records = [("genome", text), ("copies", "N".join(text[at : at + min_length] for at in starts))]
    index = genomes.build(records, layout="plain", filter_k=17)
    for read in (text, oracle.reverse_complement(text)):
        found = index.seeds(read, min_length, min_count=2)
        assert found == index.seeds(read, min_length, min_count=2, method="chars")
        assert len(found) >= len(set(starts)) - 3


def test_searches_through_homopolymers():
    """Their rows stay in blocks that hold a separator or a sample, which have a path apart."""
    rng = random.Random(1)
    records = [(base, base * 700 + genomes.bases(rng, 30) + base * 90) for base in "AC"]
    index = genomes.build(records, layout="plain")
    patterns = [
        genomes.mutate(rng, genomes.stretch(rng, text, 800), rng.choice([0, 0.01]))
        for _, text in records * 30
    ]
    assert index.count_many(patterns).tolist() == [oracle.count(records, p) for p in patterns]
    for min_count in (1, 40):
        expected = [oracle.seeds(records, read, 20, min_count) for read in patterns[:6]]
        assert index.seeds_many(patterns[:6], 20, min_count=min_count) == expected


def kmer_counts(text, k):
    pieces = [*text.split("N"), *oracle.reverse_complement(text).split("N")]
    return Counter(piece[i : i + k] for piece in pieces for i in range(len(piece) - k + 1))


@pytest.mark.parametrize("seed", range(6, 9))
def test_long_kmers_marked_unique_occur_once(seed):
    _, text, index, _ = genome_with_repeats(seed)
    counts, joined = kmer_counts(text, 27), text.replace("N", "")
    bitmap = index._searcher.contents.sections["unique_long_kmers"]
    marked = 4 * np.flatnonzero(np.unpackbits(bitmap, bitorder="little"))
    assert len(marked) > 5
    # One that spans two pieces occurs nowhere.
    assert {counts[joined[start : start + 27]] for start in marked} <= {0, 1}


@pytest.mark.parametrize("seed", range(6, 9))
def test_the_most_frequent_kmers_are_listed(seed):
    _, text, index, _ = genome_with_repeats(seed)
    entries = index._searcher.contents.sections["frequent_kmers"]
    rest_bits, expected = 41 - len(entries).bit_length(), [0] * len(entries)
    for kmer, count in kmer_counts(text, 20).items():
        hashed = int(kmer.translate(str.maketrans("ACGT", "0123")), 4) * 0x9E3779B97F % 2**40
        expected[hashed >> rest_bits] = max(expected[hashed >> rest_bits], count * (count > 1))
    assert any(expected)
    assert (entries >> np.uint64(49)).tolist() == expected


@pytest.mark.parametrize("seed", range(10, 13))
def test_the_first_seed_that_settles_a_read_is_a_seed(seed):
    _, _, index, reads = genome_with_repeats(seed)
    searcher = index._searcher.with_lanes(5, 200)
    offsets, table = searcher.seeds(next(span_chunks(reads)), 25, enough_seeds=1)
    every = index.seeds_many(reads, 25, method="chars")
    assert len(table) < sum(map(len, every))
    for (first, stop), expected in zip(pairwise(offsets), every, strict=True):
        found = list(map(tuple, table[first:stop].tolist()))
        assert bool(found) == bool(expected)
        assert found == [seed for seed in expected if seed in found]


@pytest.mark.parametrize("seed", range(20, 23))
def test_a_seed_lies_at_its_place(seed):
    _, text, index, reads = genome_with_repeats(seed)
    contents = index._searcher.contents
    view = IndexView(contents.parameters, contents.sections)
    seeder = Seeder(
        view, PackedReads(view, next(span_chunks(reads)), 20), Method.AUTO, 20, 1, 0, 0, None
    )
    offsets, table, sources = seeder.run(16, 500, True)
    places = np.where((sources[:, 0] == 1) & (sources[:, 1] < 0), sources[:, 4], -1)
    text = text.replace("N", "")
    text += oracle.reverse_complement(text)
    assert (places >= 0).mean() > 0.5
    for read, (first, stop) in zip(reads, pairwise(offsets), strict=True):
        for (start, end, count), place in zip(table[first:stop], places[first:stop], strict=True):
            assert place < 0 or (
                count == 1 and text[place : place + end - start] == read[start:end]
            )
