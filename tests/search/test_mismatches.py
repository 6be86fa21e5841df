"""count --mismatches against brute force, and its picture."""

import random
from collections import Counter

import genomes
import group_oracle
import oracle
import pytest
from sequence_files import GENOME, fasta

import pfpfm
from pfpfm._reports import group_grid
from pfpfm._search import variants


def changes(variant):
    return sum(map(str.islower, variant))


def near_query(rng, records, iupac):
    letters = list(oracle.normal(genomes.query(rng, records, 30), "A")[:22].ljust(9, "C"))
    if rng.random() < 0.2:
        letters = [*letters[:6], *oracle.reverse_complement("".join(letters[:6]))]
    for at in rng.sample(range(len(letters)), rng.randint(0, 3)):
        letters[at] = rng.choice("ACGTuacgXRYKB" if iupac else "ACGTuN")
    return "".join(letters)


@pytest.mark.parametrize("layout", ["plain", "runs"])
@pytest.mark.parametrize("seed", range(300, 315))
def test_every_form_of_the_table_against_brute_force(seed, layout, run, write, monkeypatch):
    rng, records, bare = genomes.case(seed, layout=layout)
    labels = {name: rng.choice("abc") for name, _ in records}
    most, iupac, forward_only = seed % 5, seed % 2 == 0, seed % 7 == 0
    settings = {"w": bare.w, "p": bare.p, "layout": layout, "forward_only": forward_only}
    index, path = pfpfm.Index.build(records, groups=labels, **settings), write("")
    index.save(path)
    monkeypatch.setattr(variants, "EXPANDED_BYTES_AT_ONCE", rng.choice([1, 1 << 20]))
    monkeypatch.setattr(variants, "LARGEST_SHARE", 1)
    queries = ["", *(near_query(rng, records, iupac) for _ in range(7))]
    places = [group_oracle.near_places(records, q, most, iupac, forward_only) for q in queries]
    options = {"iupac": iupac, "mismatches": most}
    assert index.count_many(queries, **options, threads=2).tolist() == list(map(len, places))
    assert index.count_by_group(queries, **options).tolist() == [
        [sum(labels[place[0]] == group for place in each) for group in index.groups]
        for each in places
    ]

    def check(columns, key, *more):
        reads = write(fasta(enumerate(queries)))
        rows = run("count", reads, path, "--mismatches", most, *["--iupac"] * iupac, *more).rows
        expected = Counter((n, *key(*place)) for n, each in enumerate(places) for place in each)
        found = [((row[0], *(row[at] for at in columns)), row[3]) for row in rows if row[3]]
        assert sorted(found) == sorted(expected.items())
        absent = [(n, ".") for n, each in enumerate(places) if not each]
        assert [(row[0], row[-1]) for row in rows if not row[3]] == absent
        assert [row[0] for row in rows] == sorted(row[0] for row in rows)
        return rows

    check([4], lambda *place: [changes(place[3])])
    check([4, 6, 7], lambda *p: [labels[p[0]], changes(p[3]), p[3]], "--by-group", "--variants")
    check([4, 6], lambda *place: [labels[place[0]], changes(place[3])], "--by-group")
    for limit in 2, 10**6:
        rows = check([5], lambda *place: [changes(place[3])], "--positions", limit)
        for number, _, _, count, listed, mismatches in (row for row in rows if row[3]):
            own = {"{}:{}:{}".format(*p) for p in places[number] if changes(p[3]) == mismatches}
            assert len(set(listed.split(",")) & own) == min(count, limit) == listed.count(",") + 1


def test_headings_and_windows(run, write, lambda_index):
    reads = write(f">r\n{GENOME[100:119]}N{GENOME[120:140]}\n")
    result = run("count", reads, lambda_index, "--window", 20, "--mismatches", 1, "--variants")
    assert result.out.startswith(b"#read\tstart\tend\tcount\tmismatches\tvariant\n")
    assert result.rows == [
        ("r", 0, 20, 1, 1, GENOME[100:119] + GENOME[119].lower()),
        ("r", 20, 40, 1, 0, GENOME[120:140]),
    ]


@pytest.mark.parametrize("query", ["ACGTAC", "ACGTNNNNNNNNGATTACA"])
def test_a_query_that_matches_nearly_everywhere_is_refused(query, run, write, lambda_index):
    reads = write(f">fine\n{GENOME[:20]}\n>vague\n{query}\n")
    result = run("count", reads, lambda_index, "--mismatches", 4, "--iupac")
    result.refused("'vague'", "nearly everywhere")
    assert not result.out
    with pytest.raises(pfpfm.ParameterError, match="from 0 to 4"):
        pfpfm.Index.open(lambda_index).count_many([query], mismatches=5)


def test_the_picture_shows_shares_of_genomes(run, write, monkeypatch, tmp_path, threads):
    def changed(bases, place):
        return bases[:place] + "CGTA"["ACGT".index(bases[place])] + bases[place + 1 :]

    core, rest = GENOME[:400], GENOME[1000:1400]
    fates = [core, core, changed(core, 15), changed(core, 30), core[:20] + core[22:]]
    records = [(f"g{n}", bases + rest) for n, bases in enumerate(fates)]
    # One genome in three contigs.
    records += [(f"c{n}", bases) for n, bases in enumerate([core, rest[:200], rest[200:]])]
    labels = {name: "many" if name[0] == "g" else "draft" for name, _ in records}
    pfpfm.Index.build(records, groups=labels).save(index := tmp_path / "x.idx")
    primers = [("intact", rest[:24]), ("$hurt\x01", core[10:34]), ("fine", core[300:324])]
    grids, real = [], group_grid.GroupGrid
    monkeypatch.setattr(group_grid, "GroupGrid", lambda *a: grids.append(real(*a)) or grids[-1])
    call = "count", write(fasta(primers)), index, "--by-group", "--plot", tmp_path / "x.svg"
    assert run(*call, "--mismatches", 2, *threads).status == 0
    (line,) = grids[0].lines
    assert line.shares.ravel() == pytest.approx([1, 0, 0, 0, 0.4, 0.2, 0.2, 0.2])
    text = (tmp_path / "x.svg").read_text()
    assert "2 intact" in text and "draft (1)" in text and "3' end" in text and "\x01" not in text
    assert run(*call).status == 0
    assert grids[1].lines[0].shares[1] == pytest.approx([0.4, 0, 0, 0.6])
    assert run("count", write(""), *call[2:]).status == 0


def test_small_groups_share_a_column_and_the_worst_patterns_lead(run, write, tmp_path):
    rng = random.Random(1)
    records = [(f"r{n}", GENOME[: 100 if n < 200 else 60] + "N") for n in range(300)]
    labels = {f"r{n}": "large" if n < 200 else f"small{n}" for n in range(300)}
    pfpfm.Index.build(records, groups=labels).save(index := tmp_path / "x.idx")
    primers = [(f"p{n}", GENOME[70:95]) for n in range(50)] + [("worst", genomes.bases(rng, 25))]
    plot = tmp_path / "x.svg"
    assert run("count", write(fasta(primers)), index, "--by-group", "--plot", plot).status == 0
    text = plot.read_text()
    assert "81 other groups" in text and "19 more, less affected" in text
    assert text.index("- worst") < text.index("- p0 ") < text.index("- p30 ")
