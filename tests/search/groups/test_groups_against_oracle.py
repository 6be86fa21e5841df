"""Counts by group, classification and IUPAC codes against brute force, on both layouts."""

import random
from collections import Counter
from functools import partial

import genomes
import group_oracle
import numpy as np
import oracle
import pytest

import pfpfm
from pfpfm._build.groups import row_group_sections
from pfpfm._index.python_inputs import span_chunks
from pfpfm._search import variants
from pfpfm._search.groups import group_searcher, model, short_groups

LAYOUTS = pytest.mark.parametrize("layout", ["plain", "runs"])


def case(seed, monkeypatch, **fixed):
    """Groups at every depth of a tree, with and without row groups, and with low thresholds."""
    rng, records, index = genomes.case(seed, **fixed)
    names = rng.choice(["a", "ab", "abcdefgh"])
    labels = {name: ";".join(rng.choices(names, k=rng.randint(1, 3))) for name, _ in records}
    for module, name, values in [
        (row_group_sections, "LARGEST_SHARE", [0, 100, 100]),
        (row_group_sections, "RUNS_PER_BLOCK", [1, 32]),
        (row_group_sections, "RUNS_PER_TOTAL", [0.01, 64]),
        (row_group_sections, "LARGEST_BLOCK_SHIFT", [1, 4, 10]),
        (row_group_sections, "SAMPLE_ROWS", [3, 4096]),
        (row_group_sections, "SAMPLE_SLICES", [2]),
        (row_group_sections, "SLICE_SHIFT", [10, 20]),
        (group_searcher, "WIDEST_COUNTED", [1, 1, 4, 64]),
        (group_searcher, "MEMO_WORDS", [12, 1 << 20]),
        (short_groups, "FEWEST_GROUPS", [1, 1, 256]),
        (short_groups, "ROWS_PER_READ_BASE", [1, 10**6]),
        (variants, "EXPANDED_BYTES_AT_ONCE", [1, 1 << 20]),
    ]:
        monkeypatch.setattr(module, name, rng.choice(values))
    names = ("w", "p", "forward_only", "layout", "compact")
    settings = {name: getattr(index, name) for name in names}
    return rng, records, labels, pfpfm.Index.build(records, groups=labels, **settings)


def genome_numbers(index):
    return dict(zip(index.groups, index._searcher.groups.genomes.tolist(), strict=True))


def expected_calls(index, records, labels, templates, *rule):
    """What the rules `covered` and `likelihood` should say."""
    covered = [group_oracle.classify(records, labels, mates, *rule) for mates in templates]
    numbers = genome_numbers(index)
    scores = (group_oracle.likelihoods(records, labels, numbers, each, *rule) for each in templates)
    groups = [group_oracle.likeliest(each, numbers) for each in scores]
    return covered, [(group, *each[1:]) for group, each in zip(groups, covered, strict=True)]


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
@pytest.mark.parametrize("seed", range(100, 140))
def test_classification(seed, layout, monkeypatch):
    rng, records, labels, index = case(seed, monkeypatch, layout=layout)
    reads = [genomes.query(rng, records, 120) for _ in range(10)]
    length, complexity = rng.choice([3, 8, 20]), rng.choice([0, 0.5])
    covered, likeliest = expected_calls(
        index, records, labels, [[read] for read in reads], length, complexity
    )
    for _ in ("fill the memo", "use it"):
        classify = partial(index.classify_many, reads, length, min_complexity=complexity)
        assert classify(rule="covered") == covered
        assert classify() == likeliest


@LAYOUTS
@pytest.mark.parametrize("seed", range(300, 320))
def test_the_scores_of_pairs_within_a_margin(seed, layout, monkeypatch):
    rng, records, labels, index = case(seed, monkeypatch, layout=layout)
    mates = [[genomes.query(rng, records, 150) for _ in range(6)] for _ in "12"]
    length, step = rng.choice([8, 20, 40]), model.NAT // 4
    margin = step * rng.choice([4, 20, 200])
    groups = index._searcher.groups
    evidence = groups.evidence([next(span_chunks(each)) for each in mates], length, 0.5)
    _, offsets, candidates = groups.likelihoods(evidence, margin, 1).candidates(step)
    for number, pair in enumerate(zip(*mates, strict=True)):
        scores = group_oracle.likelihoods(records, labels, genome_numbers(index), pair, length)
        behind = {group: max(scores.values()) - score for group, score in scores.items()}
        found = candidates[offsets[number] : offsets[number + 1]].tolist()
        assert {index.groups[each >> 8]: each & 255 for each in found} == {
            group: (each + step // 2) // step for group, each in behind.items() if each < margin
        }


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
    monkeypatch.setattr(variants, "EXPANDED_BYTES_AT_ONCE", 1 << 20)
    (expanded,) = index._finder(True, None).find(next(span_chunks(patterns)))
    for limit in (3, 10**30):
        offsets, found = expanded.sets.locate(slice(0, len(patterns)), limit)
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
    _, verdicts = expected_calls(index, records, labels, [[read] for read in reads], 20, 0)
    assert index.classify_many(reads, 20, min_complexity=0) == verdicts


@LAYOUTS
def test_threads_share_the_memo(lineages, layout, monkeypatch):
    monkeypatch.setattr(row_group_sections, "LARGEST_BLOCK_SHIFT", 2)
    records, labels = lineages
    records = [(name, sequence[:220]) for name, sequence in records]
    rng = random.Random(7)
    reads = [genomes.mutate(rng, sequence[:200], 0.03) for _, sequence in records * 3]
    shared = pfpfm.Index.build(records, groups=labels, layout=layout).classify_many
    monkeypatch.setattr("pfpfm._index.index.CHUNK_BYTES", 500)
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
