"""Every search path against brute force."""

import random
from itertools import pairwise

import genomes
import numpy as np
import oracle
import pytest
import sections

from pfpfm._core.searches import indexed_reference
from pfpfm._index.python_inputs import span_chunks

METHODS = ("chars", "phrases", "auto")


@pytest.fixture(autouse=True, params=["auto", "none"])
def instruction_set(request, monkeypatch):
    monkeypatch.setenv("PFPFM_SIMD", request.param)


@pytest.fixture(params=["plain", "runs"])
def layout(request):
    return request.param


@pytest.mark.parametrize("seed", range(40))
def test_count_and_locate(seed, layout):
    forward_only = seed % 4 == 0
    rng, records, index = genomes.case(seed, forward_only=forward_only, layout=layout)
    patterns = ["", "A", "T", *(genomes.query(rng, records) for _ in range(60))]
    patterns += [sequence for _, sequence in records]
    expected = [oracle.locate(records, pattern, forward_only) for pattern in patterns]
    for method in METHODS:
        assert index.count_many(patterns, method=method).tolist() == list(map(len, expected))
        assert [index.locate(pattern, method=method) for pattern in patterns] == expected


@pytest.mark.parametrize("seed", range(4))
def test_seeds_of_very_noisy_reads_across_short_pieces(seed, layout):
    rng = random.Random(seed)
    pieces = [genomes.bases(rng, rng.choice([5, 40, 300])) for _ in range(12)]
    records, text = [("pieces", "N".join(pieces))], "".join(pieces)
    index = genomes.build(records, layout=layout, p=8)
    reads = []
    for rate in (0.03, 0.07, 0.15):
        cut = rng.randrange(len(text))
        read = genomes.mutate(rng, text[:cut] + text[cut + rng.randint(0, 20) :], rate)
        reads += [read, oracle.reverse_complement(read)]
    for min_length in (11, 20, 31):
        expected = [oracle.seeds(records, read, min_length, 1) for read in reads]
        assert index.seeds_many(reads, min_length) == expected


def test_phrases_with_few_and_with_hundreds_of_runs():
    rng = random.Random(1)
    ancestor = genomes.bases(rng, 200)
    records = [(f"r{number}", genomes.mutate(rng, ancestor, 0.01)) for number in range(1000)]
    index = genomes.build(records, layout="runs", w=4, p=6)
    runs = np.diff(index._searcher.contents.sections["phrase_first_runs"])
    assert set(range(1, 10)) <= set(runs) and runs.max() > 150
    patterns = [genomes.stretch(rng, rng.choice(records)[1], 200) for _ in range(150)]
    assert index.count_many(patterns).tolist() == [oracle.count(records, p) for p in patterns]


@pytest.mark.parametrize("seed", range(100, 160))
def test_seeds(seed, layout):
    rng, records, index = genomes.case(seed, layout=layout)
    reads = [genomes.query(rng, records, 600) for _ in range(12)]
    spans = next(span_chunks(reads))
    for min_count in (1, 1, rng.choice([2, 3, 7, 20])):
        min_length = rng.choice([1, 4, 9, 12, 15, 20, 31, 45])
        expected = [oracle.seeds(records, read, min_length, min_count) for read in reads]
        for method in METHODS:
            assert (
                index.seeds_many(reads, min_length, min_count=min_count, method=method) == expected
            )
            # Few lanes, and reads cut into many tasks.
            searcher = index._searcher.with_lanes(rng.choice([1, 5]), rng.choice([1, 50]))
            offsets, table = searcher.seeds(spans, min_length, min_count, method)
            found = [list(map(tuple, table[a:b].tolist())) for a, b in pairwise(offsets)]
            assert found == expected


@pytest.mark.parametrize("seed", range(200, 210))
def test_patterns_that_start_or_end_on_a_trigger(seed, layout):
    rng, records, index = genomes.case(seed, w=4, p=8, layout=layout)
    text = "".join(oracle.normal(sequence, "N") for _, sequence in records).replace("N", "")
    plain = genomes.build(records, w=4, p=8)
    starts = sorted(start for start in sections.parse_positions(plain) if start < len(text))
    patterns = []
    for number in rng.choices(range(len(starts)), k=12):
        start, last = starts[number], rng.choice(starts[number : number + 6])
        patterns += [text[max(start + i, 0) : last + 4 + j] for i in (-1, 0, 1) for j in (-1, 0, 1)]
    expected = [oracle.locate(records, pattern) for pattern in patterns]
    for method in METHODS:
        assert index.count_many(patterns, method=method).tolist() == list(map(len, expected))
        assert [index.locate(pattern, method=method) for pattern in patterns] == expected


@pytest.mark.parametrize("seed", range(300, 306))
def test_a_limit_picks_the_same_hits_in_every_index(seed, layout):
    rng, records, index = genomes.case(seed, layout=layout)
    other = genomes.build(records, **genomes.settings(rng))
    for pattern in ["A", "AT", *(genomes.query(rng, records, 20) for _ in range(20))]:
        hits, limit = oracle.locate(records, pattern), rng.choice([0, 1, 3, 10])
        picked = other.locate(pattern, limit)
        assert len(picked) == min(limit, len(hits))
        assert picked == [hit for hit in hits if hit in picked]
        assert all(index.locate(pattern, limit, method=method) == picked for method in METHODS)


@pytest.mark.parametrize("seed", range(400, 410))
def test_informative_seeds_and_the_early_stop(seed, layout):
    rng, records, index = genomes.case(seed, layout=layout)
    reads = [genomes.query(rng, records, 900) for _ in range(20)]
    enough_bases = np.array([rng.choice([0, 40, 200]) for _ in reads])
    enough_seeds = rng.randint(1, 3)
    offsets, table = index._searcher.with_lanes(8, rng.choice([50, 5000])).seeds(
        next(span_chunks(reads)),
        15,
        min_complexity=0.4,
        enough_seeds=enough_seeds,
        enough_bases=enough_bases,
    )
    for read, (first, stop), bases in zip(reads, pairwise(offsets), enough_bases, strict=True):
        found = list(map(tuple, table[first:stop].tolist()))
        expected = [s for s in oracle.seeds(records, read, 15) if informative(read[s[0] : s[1]])]
        assert found == [seed for seed in expected if seed in found]
        if found != expected:
            assert len(found) >= enough_seeds
            assert len({base for start, end, _ in found for base in range(start, end)}) >= bases


def informative(seed):
    triplets = {seed[i : i + 3].upper() for i in range(len(seed) - 2)}
    return len(triplets) >= 0.4 * min(32, len(seed) - 2)


@pytest.mark.parametrize("seed", range(500, 510))
def test_the_reference_read_back(seed, layout, monkeypatch):
    rng, records, index = genomes.case(seed, layout=layout)
    monkeypatch.setattr(indexed_reference, "BLOCK_BYTES", rng.choice([1, 70, 10**6]))
    found = []
    for block in indexed_reference.indexed_blocks(index._searcher.contents):
        first, *others = np.split(np.frombuffer(block.bases, np.uint8), block.record_starts)
        if len(first):
            found[-1][1] += first.tobytes()
        found += [[name, bases.tobytes()] for name, bases in zip(block.names, others, strict=True)]
    assert found == [[name.encode(), oracle.normal(bases, "N").encode()] for name, bases in records]
