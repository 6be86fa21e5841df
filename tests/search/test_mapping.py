"""Index.map on reads whose origin is known."""

import random
from types import SimpleNamespace

import pytest
from genomes import bases, build, case, mutate, query
from oracle import normal, reverse_complement

from pfpfm import Index, ParameterError
from pfpfm._index.python_inputs import span_chunks
from pfpfm._search.mapping import placing
from pfpfm._search.mapping.mapper import Mapper

SLACK = 250  # a chain ends at its last seed, which errors keep from the true end


@pytest.fixture(scope="module", params=["plain", "runs"])
def genome(request):
    rng = random.Random(1)
    one, unit, twin, near = (bases(rng, length) for length in (90_000, 60, 4000, 4000))
    left, right = bases(rng, 3000), bases(rng, 3000)
    records = {
        "one": one,
        "tandem": left + unit * 100 + right,
        "twins": bases(rng, 2000) + twin + bases(rng, 25_000) + twin,
        "near": near + bases(rng, 1000) + mutate(rng, near, 0.01),
    }
    index = Index.build(list(records.items()), layout=request.param)
    return SimpleNamespace(index=index, unit=unit, left=left, right=right, **records)


def noisy(read, rate=0.03):
    return mutate(random.Random(len(read)), read, rate)


def assert_lines(placements, *expected):
    """Each expected line is (start, end, strand, record, record start, record end, quality)."""
    found = [(*p[:6], p.quality) for p in sorted(placements)]
    assert [(p[2:4], p[6]) for p in found] == [(line[2:4], line[6]) for line in expected]
    for placement, line in zip(found, expected, strict=True):
        assert placement[:6] == pytest.approx(line[:6], abs=SLACK)


@pytest.mark.parametrize("preset", ["hifi", "ont", "sr"])
def test_an_exact_read(genome, preset):
    read = genome.one[1000:1150]
    for strand, letters in (("+", read), ("-", reverse_complement(read))):
        assert genome.index.map(letters, preset=preset) == [
            (0, 150, strand, "one", 1000, 1150, 150, 150, 60, True, 1, 150)
        ]


def test_a_read_across_an_inversion(genome):
    one = genome.one
    read = one[10_000:14_000] + reverse_complement(one[14_000:22_000]) + one[22_000:25_000]
    assert_lines(
        genome.index.map(noisy(read)),
        (0, 4000, "+", "one", 10_000, 14_000, 60),
        (4000, 12_000, "-", "one", 14_000, 22_000, 60),
        (12_000, 15_000, "+", "one", 22_000, 25_000, 60),
    )


def test_a_chain_bridges_a_deletion_unless_it_is_very_large(genome):
    one = genome.one
    read = noisy(one[10_000:15_000] + one[25_000:30_000])
    assert_lines(genome.index.map(read), (0, 10_000, "+", "one", 10_000, 30_000, 60))
    assert_lines(
        genome.index.map(reverse_complement(noisy(one[10_000:15_000] + one[65_000:70_000]))),
        (0, 5000, "-", "one", 65_000, 70_000, 60),
        (5000, 10_000, "-", "one", 10_000, 15_000, 60),
    )


def test_no_chain_crosses_the_end_of_a_record(genome):
    assert_lines(
        genome.index.map(noisy(genome.one[-3000:] + genome.tandem[:2000])),
        (0, 3000, "+", "one", 87_000, 90_000, 60),
        (3000, 5000, "+", "tandem", 0, 2000, 60),
    )
    assert_lines(
        genome.index.map(noisy(genome.one[-3000:] + genome.one[:2000])),
        (0, 3000, "+", "one", 87_000, 90_000, 60),
        (3000, 5000, "+", "one", 0, 2000, 60),
    )


@pytest.mark.parametrize("units", [80, 100, 130])
def test_a_read_across_a_tandem_repeat(genome, units):
    read = noisy(genome.left + genome.unit * units + genome.right)
    assert_lines(genome.index.map(read), (0, len(read), "+", "tandem", 0, 12_000, 60))


def test_a_read_inside_a_tandem_repeat(genome):
    (placement,) = genome.index.map(noisy(genome.unit * 30))
    assert (placement.record, placement.quality) == ("tandem", 0)
    assert placement.end - placement.start > 1800 - SLACK
    assert 3000 - 10 < placement.record_start < placement.record_end < 9000 + 10


def test_two_equal_copies(genome):
    read = noisy(genome.twins[2500:5500])
    best, other = genome.index.map(read, secondary=5)
    assert genome.index.map(read) == [best]
    assert (best.primary, best.quality, other.primary, other.quality) == (True, 0, False, 0)
    assert abs(best.record_start - other.record_start) == 29_000
    # A flank decides.
    read = noisy(genome.twins[1500:5500])
    assert_lines(genome.index.map(read), (0, 4000, "+", "twins", 1500, 5500, 60))


def test_reads_spread_over_equal_copies(genome):
    reads = [genome.twins[start : start + 150] for start in range(2000, 5000, 30)]
    in_first = sum(genome.index.map(read, preset="sr")[0].record_start < 6000 for read in reads)
    assert 30 < in_first < 70


def test_differences_tell_near_copies_apart(genome):
    for start in (0, 5000):
        read = noisy(genome.near[start : start + 3500])
        assert_lines(genome.index.map(read), (0, 3500, "+", "near", start, start + 3500, 60))


def test_one_difference_from_another_copy_is_not_certainty():
    rng = random.Random(2)
    copy = bases(rng, 150)
    other = copy[:40] + ("A" if copy[40] != "A" else "C") + copy[41:]
    index = Index.build([("a", bases(rng, 99) + copy), ("b", other + bases(rng, 99))])
    (placement,) = index.map(copy, preset="sr")
    assert placement.record == "a"
    assert 10 < placement.quality < 30


def test_very_noisy_reads_are_seldom_sure_of_the_wrong_one_of_two_strains():
    rng = random.Random(3)
    strain = bases(rng, 8000)
    index = Index.build([("own", strain), ("other", mutate(rng, strain, 0.001))])
    best = [index.map(mutate(rng, strain, 0.2))[0] for _ in range(300)]
    assert sum(line[3] == "other" and line.quality >= 30 for line in best) <= 1


def test_short_seeds_that_two_strains_share_place_a_read():
    rng = random.Random(4)
    strain = bases(rng, 20_000)
    index = Index.build([("one", strain), ("two", strain)])
    # Each match is as short as a seed can be.
    read = "N".join(strain[start : start + 15] for start in range(5000, 5640, 16))
    (line,) = index.map(read)
    assert (line[4], line[5], line.quality) == (5000, 5639, 0)


def test_short_seeds_that_two_strains_share_lengthen_a_line():
    rng = random.Random(4)
    strain = bases(rng, 20_000)
    index = Index.build([("one", strain), ("two", strain)])
    # No trace crosses the foreign bases, and no seed after them is unique.
    short_matches = "N".join(strain[start : start + 15] for start in range(5800, 6440, 16))
    (line,) = index.map(strain[5000:5200] + bases(rng, 600) + short_matches)
    assert (line[4], line[5], line.quality) == (5000, 6439, 0)


@pytest.mark.parametrize("seed", range(5))
def test_two_copies_of_a_repeat_in_a_read_find_the_place_that_has_both(seed):
    """As a transposon between two insertion sequences, whose cargo the reference lacks."""
    rng = random.Random(seed)
    repeat = bases(rng, 700)
    records = [(f"single{n}", bases(rng, 99) + repeat + bases(rng, 99)) for n in range(12)]
    records.append(("both", bases(rng, 99) + repeat + bases(rng, 2000) + repeat + bases(rng, 99)))
    read = mutate(rng, repeat + bases(rng, 2000) + repeat, 0.03)
    (line,) = Index.build(records).map(read)
    assert line.record == "both"
    assert (line.record_start, line.record_end) == pytest.approx((99, 3499), abs=30)


def test_a_line_among_strains_counts_the_matches_between_its_seeds():
    rng = random.Random(6)
    strain = bases(rng, 3000)
    index = Index.build([("one", strain), ("two", strain)])
    # Two seeds, and between them matches that are too short to be any.
    read = list(strain[1000:1400])
    for at in range(100, 301, 10):
        read[at] = "CGTA"["ACGT".index(read[at])]
    best, other = index.map("".join(read), secondary=1)
    assert (best.start, best.end) == (0, 400)
    assert 370 <= best.matches == other.matches <= 400 - 21
    assert best.score > 350


def test_short_seeds_place_a_read_without_long_ones(genome):
    read = list(genome.one[5000:6000])
    read[::25] = ["A" if base != "A" else "C" for base in read[::25]]
    read = "".join(read)
    assert_lines(genome.index.map(read), (0, 1000, "+", "one", 5000, 6000, 60))
    assert genome.index.map(read, min_length=25) == []


@pytest.mark.parametrize("read", ["", "A", "N" * 500, bases(random.Random(3), 20_000)])
def test_foreign_reads_have_no_place(genome, read):
    assert genome.index.map(read) == []


@pytest.mark.parametrize(
    "option", [{"preset": "pb"}, {"min_length": 0}, {"max_count": 0}, {"secondary": -1}]
)
def test_bad_options(genome, option):
    with pytest.raises(ParameterError, match=next(iter(option))):
        genome.index.map("ACGT", **option)


@pytest.mark.parametrize("seed", range(25))
def test_placements_depend_on_the_read_and_the_reference_alone(seed, monkeypatch):
    """Not on the layout, w, p, or the other reads of a batch."""
    rng, records, index = case(seed, layout="runs")
    reads = [query(rng, records, 600) for _ in range(30)]
    options = {
        "preset": rng.choice(["hifi", "ont", "sr"]),
        "min_length": rng.choice([None, None, 4, 40]),
        "max_count": rng.choice([None, 1, 20]),
        "secondary": rng.choice([0, 2, 10**12]),
    }
    plain = Mapper(build(records, layout="plain")._searcher, **options)
    expected = [
        (number, *row[1:])
        for number, read in enumerate(reads)
        for row in plain.map(next(span_chunks([read]))).tolist()
    ]
    monkeypatch.setattr(placing, "HITS_AT_ONCE", rng.choice([1, 50, 10**6]))
    found = Mapper(index._searcher, **options).map(next(span_chunks(reads)))
    assert found.tolist() == expected
    for row in found:
        assert 0 <= row["start"] < row["end"] <= len(reads[row["read"]])
        assert 0 <= row["reference_start"] < row["reference_end"] <= len(records[row["record"]][1])


@pytest.mark.parametrize("seed", range(12))
def test_traces_are_the_same_in_both_layouts(seed):
    """Among near-copies that N cuts into pieces, with reads from the ends of those."""
    rng = random.Random(seed)
    ancestor = bases(rng, 1500)
    copies = (list(mutate(rng, ancestor, 0.004)) for _ in range(rng.choice([1, 5, 60])))
    records = []
    for number, letters in enumerate(copies):
        letters[rng.randrange(len(letters))] = "N"
        records.append((f"r{number}", "".join(letters)))
    starts = [0, 1100, *(rng.randrange(1200) for _ in range(18))]
    reads = [
        mutate(rng, rng.choice(records)[1][at : at + 500], rng.choice([0.02, 0.1])) for at in starts
    ]
    reads += map(reverse_complement, reads[:])
    plain = Mapper(build(records, layout="plain")._searcher, secondary=1)
    runs = Mapper(
        build(records, layout="runs", w=rng.randint(3, 8), p=rng.choice([2, 9, 200]))._searcher,
        secondary=1,
    )
    found = plain.map(next(span_chunks(reads)))
    assert runs.map(next(span_chunks(reads))).tolist() == found.tolist()
    assert len(set(found["read"])) > 30
    assert (found["matches"] <= found["end"] - found["start"]).all()
    assert (found["matches"] <= found["reference_end"] - found["reference_start"]).all()
    for row in found:
        read, text = reads[row["read"]][row["start"] : row["end"]], records[row["record"]][1]
        read = reverse_complement(normal(read, "?")) if row["strand"] else normal(read, "?")
        text = normal(text[row["reference_start"] : row["reference_end"]], "N")
        assert (read[:3], read[-3:]) == (text[:3], text[-3:])


@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_in_a_collection_a_read_gets_one_line_on_a_genome_that_fits_best(layout):
    rng = random.Random(7)
    ancestor = bases(rng, 3000)
    variant = ancestor[:1500] + "CGTA"["ACGT".index(ancestor[1500])] + ancestor[1501:]
    records = [(f"a{n}", ancestor) for n in range(6000)] + [(f"v{n}", variant) for n in range(30)]
    index = Index.build(records, layout=layout)
    for start in range(500, 1400, 100):
        noise = (
            mutate(rng, part, 0.02) for part in (variant[start:1450], variant[1550 : start + 1200])
        )
        read = variant[1450:1550].join(noise)
        (line,) = index.map(read)
        assert (line.record[0], line.quality) == ("v", 0)
        assert line.end - line.start > 0.95 * len(read)


def test_a_long_exact_match_is_sure_whatever_follows_it(genome):
    read = genome.one[5000:8000] + bases(random.Random(8), 900)
    assert [each.quality for each in genome.index.map(read)] == [60]


def test_reads_spread_over_more_copies_than_are_chained():
    rng = random.Random(9)
    unit = bases(rng, 400)
    index = Index.build([(f"c{n}", bases(rng, 50) + unit + bases(rng, 50)) for n in range(300)])
    lines = [index.map(unit[start : start + 150], preset="sr")[0] for start in range(200)]
    assert len({line.record for line in lines}) > 100
    assert {line.quality for line in lines} == {0}


def test_reads_in_a_satellite_are_placed_rightly_or_with_doubt():
    """A read's errors outnumber the variants of its copies sixty to one, so some must be lost."""
    right = 0
    for seed in range(4, 12):
        rng = random.Random(seed)
        satellite = mutate(rng, bases(rng, 171) * 4000, 0.0005)
        index = Index.build([("satellite", satellite)])
        read = noisy(satellite[100_000:120_000])
        assert sum(each.count for each in index.seeds(read, 15)) > 200_000
        (best,) = index.map(read)
        assert best.end - best.start > 19_000
        right += (is_right := abs(best.record_start - best.start - 100_000) < 100)
        assert is_right or best.quality < 30
    assert right >= 6


def test_a_read_whose_every_seed_occurs_100_000_times():
    copy = bases(random.Random(5), 120)
    index = Index.build([("copies", (copy + "N") * 100_000)], layout="runs")
    (placement,) = index.map(copy[:70] + "N" + copy[71:])
    assert (placement.start, placement.end, placement.matches, placement.quality) == (
        0,
        120,
        119,
        0,
    )


def test_a_whole_record_as_the_read(genome):
    assert_lines(genome.index.map(noisy(genome.one, 0.002)), (0, 90_000, "+", "one", 0, 90_000, 60))
