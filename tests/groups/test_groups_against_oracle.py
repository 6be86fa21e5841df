"""Counts by group, classification and IUPAC codes against brute force, on both layouts."""

import random
from collections import Counter

import genomes
import group_oracle
import numpy as np
import oracle
import pytest

import pfpfm
from pfpfm._build.tags import tag_sections
from pfpfm._index import degenerate, group_searcher
from pfpfm._index.grouping import Grouping
from pfpfm._index.python_inputs import batches
from pfpfm._index.reference_parts import Origin

LAYOUTS = pytest.mark.parametrize("layout", ["plain", "runs"])


def grouped(index, labels):
    grouping = Grouping(labels, None)
    grouping.origins.append(Origin(None, len(index.records)))
    return pfpfm.Index(grouping.applied(index._searcher.contents, 2, None))


def case(seed, monkeypatch, **fixed):
    """Groups at every depth of a tree, with and without tags, and with every threshold low."""
    rng, records, index = genomes.case(seed, **fixed)
    names = rng.choice(["a", "ab", "abcdefgh"])
    labels = {name: ";".join(rng.choices(names, k=rng.randint(1, 3))) for name, _ in records}
    for module, name, values in [
        (tag_sections, "LARGEST_SHARE", [0, 100, 100]),
        (tag_sections, "RUNS_PER_BLOCK", [1, 32]),
        (tag_sections, "RUNS_PER_TOTAL", [0.01, 64]),
        (tag_sections, "LARGEST_BLOCK_SHIFT", [1, 4, 10]),
        (tag_sections, "SAMPLE_ROWS", [3, 4096]),
        (tag_sections, "SAMPLE_SLICES", [2]),
        (tag_sections, "SLICE_SHIFT", [10, 20]),
        (group_searcher, "WIDEST_COUNTED", [1, 1, 4, 64]),
        (group_searcher, "MEMO_WORDS", [12, 1 << 20]),
        (degenerate, "EXPANDED_BYTES_AT_ONCE", [1, 1 << 20]),
    ]:
        monkeypatch.setattr(module, name, rng.choice(values))
    return rng, records, labels, grouped(index, labels)


def as_counters(index, matrix):
    return [+Counter(dict(zip(index.groups, row, strict=True))) for row in matrix.tolist()]


@LAYOUTS
@pytest.mark.parametrize("seed", range(30))
def test_counts_by_group(seed, layout, monkeypatch):
    forward_only = seed % 5 == 0
    rng, records, labels, index = case(seed, monkeypatch, layout=layout, forward_only=forward_only)
    patterns = [
        "",
        "A",
        "TT",
        *(genomes.query(rng, records, rng.choice([6, 99])) for _ in range(30)),
    ]
    expected = [group_oracle.count_by_group(records, labels, p, forward_only) for p in patterns]
    for method in ("auto", "chars"):
        assert as_counters(index, index.count_by_group(patterns, method=method)) == expected
    assert [index.groups[group] for group in index.record_groups] == list(labels.values())


@LAYOUTS
@pytest.mark.parametrize("seed", range(100, 125))
def test_classification(seed, layout, monkeypatch):
    rng, records, labels, index = case(seed, monkeypatch, layout=layout)
    reads = [genomes.query(rng, records, 120) for _ in range(10)]
    length, complexity = rng.choice([3, 8, 20]), rng.choice([0, 0.5])
    expected = [group_oracle.classify(records, labels, [r], length, complexity) for r in reads]
    for _ in ("fill the memo", "use it"):
        assert index.classify_many(reads, length, min_complexity=complexity) == expected


@LAYOUTS
@pytest.mark.parametrize("seed", range(200, 212))
def test_iupac_codes(seed, layout, monkeypatch):
    rng, records, labels, index = case(seed, monkeypatch, layout=layout)
    patterns = ["", "N", "AXN"]
    for _ in range(15):
        letters = list(oracle.normal(genomes.query(rng, records, 30)[:25], "A"))
        for at in rng.sample(range(len(letters)), min(len(letters), rng.randint(0, 3))):
            letters[at] = rng.choice("RYSWKMBDHVNIryn")
        patterns.append("".join(letters))
    order = {name: number for number, (name, _) in enumerate(records)}
    hits = [
        [hit for each in group_oracle.expansions(pattern) for hit in oracle.locate(records, each)]
        for pattern in patterns
    ]
    assert index.count_many(patterns, iupac=True).tolist() == list(map(len, hits))
    by_group = as_counters(index, index.count_by_group(patterns, iupac=True))
    assert by_group == [Counter(labels[name] for name, _, _ in each) for each in hits]
    searcher = degenerate.DegenerateSearcher(index._searcher.contents)
    for limit in (3, 10**30):
        offsets, found = searcher.locate(next(batches(patterns)), limit)
        for number, each in enumerate(hits):
            every = sorted((order[name], start, int(strand == "-")) for name, strand, start in each)
            given = list(
                map(tuple, found[offsets[number] : offsets[number + 1], [0, 2, 1]].tolist())
            )
            assert len(given) == min(len(every), limit)
            assert given == sorted(set(every) & set(given))


@pytest.fixture(scope="module")
def lineages():
    """Near-copies in more groups than a word has bits, with a tandem repeat of every length."""
    rng = random.Random(5)
    ancestor = genomes.bases(rng, 200)
    founders = [genomes.mutate(rng, ancestor, 0.02) for _ in range(70)]
    records = [
        (f"r{n}", genomes.mutate(rng, founders[n % 70], 0.004) + "C" + "A" * 4 * n)
        for n in range(400)
    ]
    return records, {f"r{n}": f"clade{n % 7};L{n % 70}" for n in range(400)}


@LAYOUTS
def test_a_collection_with_frequent_patterns(lineages, layout):
    records, labels = lineages
    index = pfpfm.Index.build(records, groups=labels, layout=layout)
    assert "tag_codes" in index._searcher.contents.sections
    rng = random.Random(6)
    # The last has more occurrences than are split at once.
    patterns = [records[0][1][at : at + rng.randint(5, 40)] for at in range(0, 160, 20)] + ["AAA"]
    expected = [group_oracle.count_by_group(records, labels, pattern) for pattern in patterns]
    assert expected[-1].total() > 1 << 18
    assert as_counters(index, index.count_by_group(patterns * 2)) == expected * 2
    many = index.count_by_group(patterns[:-1] * 300)
    assert np.array_equal(many, np.tile(many[:8], (300, 1)))

    reads = [genomes.mutate(rng, sequence[:150], 0.03) for _, sequence in records[:3]]
    reads.append("N" + "A" * 300)  # forks at every step, more often than the memo follows
    verdicts = [group_oracle.classify(records, labels, [read], 20, 0) for read in reads]
    assert index.classify_many(reads, 20, min_complexity=0) == verdicts


@LAYOUTS
def test_threads_share_the_memo(lineages, layout, monkeypatch):
    monkeypatch.setattr(tag_sections, "LARGEST_BLOCK_SHIFT", 2)
    records, labels = lineages
    records = [(name, sequence[:220]) for name, sequence in records]
    rng = random.Random(7)
    reads = [genomes.mutate(rng, sequence[:200], 0.03) for _, sequence in records * 3]
    shared = pfpfm.Index.build(records, groups=labels, layout=layout).classify_many
    monkeypatch.setattr("pfpfm._index.index.BATCH_BYTES", 500)
    found = shared(reads, 15, threads=4)
    monkeypatch.setattr(group_searcher, "MOST_GROUPS_IN_SETS", 0)
    assert found == shared(reads, 15)


def test_a_group_for_each_of_100_000_records(write):
    rng = random.Random(8)
    common = genomes.bases(rng, 32)
    records = [(f"r{n}", genomes.bases(rng, 16) + common) for n in range(100_000)]
    fasta = write("".join(f">{name}\n{bases}\n" for name, bases in records))
    index = pfpfm.Index.build(fasta, group_by="record")
    assert index.groups == tuple(name for name, _ in records)
    everywhere, once = index.count_by_group([common, records[77_777][1]])
    assert (everywhere == 1).all()
    assert once.nonzero()[0].tolist() == [77_777]
    assert index.classify_many([common, records[9][1]]) == [("root", 32, 0), ("r9", 48, 0)]
