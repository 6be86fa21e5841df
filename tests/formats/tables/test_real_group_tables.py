"""Groups from tables as databases publish them, and the reports that carry their ranks."""

import gzip
import io
import random
import tarfile

import genomes
import pytest
from fuzzing import ROUNDS, mutated
from sequence_files import fasta

import pfpfm

_RNG = random.Random(19)
A, B, C, D = (genomes.bases(_RNG, 300) for _ in range(4))
TAXA = [
    (1, 1, "no rank", "root"),
    (2, 1, "superkingdom", "Bacteria"),
    (561, 2, "genus", "Escherichia"),
    (562, 561, "species", "Escherichia coli"),
    (83333, 562, "strain", "Escherichia coli K-12"),
    (564, 561, "species", "Escherichia fergusonii"),
    (9606, 1, "species", "Homo sapiens"),
]
DUMP = {
    "nodes.dmp": "".join("{}\t|\t{}\t|\t{}\t|\t\t|\n".format(*each) for each in TAXA),
    "names.dmp": "".join(
        "{0}\t|\t{3}\t|\t\t|\tscientific name\t|\n".format(*each) for each in TAXA
    ),
    "merged.dmp": "63221\t|\t9606\t|\n",
}
RECORDS = [("NC_000001.1", A), ("NC_000002.1", B), ("NC_000003.2", C)]
IDS = "NC_000001.1\t83333\nNC_000002.1\t564\nNC_000003.2\t63221\n"
GROUPS = [
    "Bacteria;Escherichia;Escherichia coli;Escherichia coli K-12",
    "Bacteria;Escherichia;Escherichia fergusonii",
    "Homo sapiens",
]


def labels(index):
    return [index.groups[group] for group in index.record_groups]


def report(index, write, *reads, **options):
    """The rank, ID, name and clade's reads of each row."""
    text = io.BytesIO()
    pfpfm.classify_reads(
        write(fasta(enumerate(reads))), index, io.BytesIO(), report=text, **options
    )
    rows = (line.split("\t") for line in text.getvalue().decode().splitlines()[2:])
    return [(row[3], int(row[4]), row[5].strip(), int(row[1])) for row in rows]


@pytest.fixture
def taxdump(tmp_path):
    (folder := tmp_path / "taxdump").mkdir()
    for name, text in DUMP.items():
        (folder / name).write_text(text)
    return folder


def test_every_way_to_give_taxon_ids(taxdump, write, tmp_path):
    with tarfile.open(archive := tmp_path / "taxdump.tar.gz", "w:gz") as file:
        file.add(taxdump, ".")
    rows = (line.split() for line in IDS.splitlines())
    accessions = "accession\taccession.version\ttaxid\tgi\nX00001\tX00001.1\t7\t0\n"
    accessions += "".join(f"{name[:-2]}\t{name[:-1]}1\t{taxon}\t0\n" for name, taxon in rows)
    for taxonomy, table in (taxdump, IDS), (archive, gzip.compress(accessions.encode())):
        assert labels(pfpfm.Index.build(RECORDS, groups=write(table), taxonomy=taxonomy)) == GROUPS
    marked = [(f"r{n}|kraken:taxid|{taxon}", A) for n, taxon in enumerate((83333, 564, 9606))]
    assert labels(pfpfm.Index.build(marked, taxonomy=taxdump)) == GROUPS
    summary = "#  See the README\n#assembly_accession\tbioproject\ttaxid\tspecies_taxid\n"
    summary += "GCF_000000007.1\tP1\t83333\t562\n"
    genome = write(fasta(RECORDS), "GCF_000000007.1_ASM7v1_genomic.fna")
    assert pfpfm.Index.build(genome, groups=write(summary), taxonomy=taxdump).groups == (GROUPS[0],)


def test_ranks_and_ids_reach_the_reports(taxdump, write, run, tmp_path):
    path = tmp_path / "x.idx"
    pfpfm.index_reference(write(fasta(RECORDS)), path, groups=write(IDS), taxonomy=taxdump)
    assert report(pfpfm.Index.build(path), write, A, A, C) == [
        ("D", 2, "Bacteria", 2),
        ("G", 561, "Escherichia", 2),
        ("S", 562, "Escherichia coli", 2),
        ("S1", 83333, "Escherichia coli K-12", 2),
        ("S", 9606, "Homo sapiens", 1),
    ]
    reads = write(fasta([("x", B[:100] + D[:20].replace(B[100], "N")), ("y", D)]))
    assert run("classify", reads, path, "--format", "kraken").rows == [
        ("C", "x", 564, 120, "564:100 0:20"),
        ("U", "y", 0, 300, "0:300"),
    ]
    assert run("filter", reads, path, "--group", 561).out.startswith(b">x")


def test_confidence_moves_a_weak_call_up_and_then_drops_it(taxdump, write):
    index = pfpfm.Index.build(RECORDS, groups=write(IDS), taxonomy=taxdump)
    reads = [A[:100] + "N" * length for length in (100, 400, 9000)]
    calls = [each.group for each in index.classify_many(reads, confidence=0.25)]
    assert calls == [GROUPS[0], "Bacteria;Escherichia", None]
    assert {each.group for each in index.classify_many(reads)} == {GROUPS[0]}


@pytest.mark.parametrize(
    ("name", "old", "new", "phrase"),
    [
        ("ids", "564", "565", "line 2: '565' is no taxon ID"),
        ("nodes.dmp", "2\t|\t1\t|\tsuper", "2\t|\t561\t|\tsuper", "line 2: .* its own ancestors"),
        ("nodes.dmp", "561\t|\t2\t", "561\t|\t3\t", "line 3: .* parent 3"),
        ("nodes.dmp", "\t1\t|\tspecies\t|\t\t|\n", "\t1\t|\tspe", "line 7 is cut short"),
        ("names.dmp", "564\t", "5640\t", "taxon 564 has no scientific name"),
    ],
)
def test_a_fault_in_a_taxonomy_names_its_line(name, old, new, phrase, taxdump):
    (taxdump / "ids").write_text(IDS)
    (taxdump / name).write_text((taxdump / name).read_text().replace(old, new))
    with pytest.raises(pfpfm.InputError, match=phrase):
        pfpfm.Index.build(RECORDS, groups=taxdump / "ids", taxonomy=taxdump)


@pytest.mark.filterwarnings("ignore::pfpfm.InputWarning")
def test_a_damaged_taxonomy_gives_an_index_or_one_line(taxdump):
    rng, files, built = random.Random(1), DUMP | {"ids": IDS}, 0
    for _ in range(ROUNDS):
        damaged = rng.choice(list(files))
        for name, text in files.items():
            (taxdump / name).write_bytes(
                mutated(rng, text.encode()) if name == damaged else text.encode()
            )
        try:
            index = pfpfm.Index.build(RECORDS, groups=taxdump / "ids", taxonomy=taxdump, threads=1)
            built += len(index.record_groups) == 3
        except pfpfm.InputError as error:
            assert "\n" not in str(error)
    assert 0 < built < ROUNDS


@pytest.mark.filterwarnings("ignore:.*names no record or file")
def test_columns_are_chosen_or_the_guess_is_said(write):
    table = write("strain,date,genus,species\na,2020,Escherichia,coli\nb,2021,Campylobacter,coli\n")
    records = [("a", A), ("b", B)]
    with pytest.warns(pfpfm.InputWarning, match="groups from column 2 .'date'"):
        pfpfm.Index.build(records, groups=table)
    for columns in "genus,species", [3, 4]:
        index = pfpfm.Index.build(records, groups=table, group_column=columns, name_column=1)
        assert [row[::2] for row in report(index, write, A, A, B)] == [
            ("G", "Escherichia"),
            ("S", "coli (Escherichia)"),
            ("G", "Campylobacter"),
            ("S", "coli (Campylobacter)"),
        ]
    with pytest.raises(pfpfm.InputError, match="no column is headed 'lineage'"):
        pfpfm.Index.build(records, groups=table, group_column="lineage")


def test_gtdb(write):
    files = [
        write(fasta([(f"c{n}", x)]), f"GCF_00000000{n}.1_genomic.fna") for n, x in enumerate([A, B])
    ]
    table = "RS_GCF_000000000.1\td__Bacteria;p__P;c__;o__O;f__F;g__X;s__X y\n"
    index = pfpfm.Index.build(files, groups=write(table + "GB_GCA_000000001.1\td__Archaea;g__Z\n"))
    assert "".join(row[0] for row in report(index, write, A, A, B)) == "DPCOFGSDG"
    with pytest.raises(pfpfm.InputError, match="no row names a record or file"):
        pfpfm.Index.build(files, groups=write("RS_GCF_000000009.1\td__Bacteria\n"))


def test_a_name_with_spaces_is_matched_against_the_whole_header(write):
    reference = write(fasta([("v/New Land/1", A), ("v/New Land/2", B)]))
    table = write("v/New Zone/9\tZ\nv/New Land/2\tY\nv/New Land/1\tX\n")
    with pytest.warns(pfpfm.InputWarning) as caught:
        assert labels(pfpfm.Index.build(reference, groups=table)) == ["X", "Y"]
    assert any("v/New Zone/9" in str(each.message) for each in caught)


def test_a_users_name_is_never_one_of_ours(run, write, tmp_path):
    files = [write(fasta([(n, x)]), f"{n}.fa") for n, x in (("root", A), ("unclassified", B))]
    pfpfm.index_reference(files, path := tmp_path / "x.idx", group_by="file")
    reads = write(fasta([("a", A), ("b", B)]))
    assert run("filter", reads, path, "--deplete", "--group", "root").out.split()[::2] == [b">b"]
    assert [row[2] for row in report(path, write, A, B)] == ["root (group)", "unclassified (group)"]


def test_names_stay_text_in_reports_and_apart_in_tags(run, write, tmp_path):
    groups = {"a": "<b>x</b>", "b": "NA", "c": "é", "d": "%C3%A9"}
    pfpfm.Index.build(zip(groups, (A, B, C, D), strict=True), groups=groups).save(
        path := tmp_path / "x.idx"
    )
    names = {row[2] for row in report(path, write, A, B)}
    assert len(names) == 2 and "NA" not in names and "<" not in "".join(names)
    run("tag", write(fasta(enumerate([C, D]))), path, "-o", tmp_path / "x.sam")
    tags = [line.split()[-1] for line in (tmp_path / "x.sam").read_text().splitlines()[-2:]]
    assert tags == ["xg:Z:%C3%A9", "xg:Z:%25C3%25A9"]


def test_a_read_of_two_named_hosts_is_removed(run, write, tmp_path):
    records = [("human", A + C), ("mouse", B + C), ("virus", D)]
    pfpfm.Index.build(records, group_by="record").save(path := tmp_path / "x.idx")
    options = "--deplete", "--group", "human", "--group", "mouse"
    assert run("filter", write(fasta([("c", C), ("d", D)])), path, *options).out[:2] == b">d"
    with pytest.raises(pfpfm.ParameterError, match="names no group"):
        pfpfm.filter_reads(write(""), path, io.BytesIO(), deplete=True, group=[])


@pytest.mark.parametrize("layout", ["plain", "runs"])
def test_a_group_knows_its_genomes(layout):
    rng = random.Random(2)
    segments = [genomes.bases(rng, 900) for _ in range(8)]
    records = [(f"flu{n}", genomes.mutate(rng, segments[n % 8], 0.001)) for n in range(40)]
    records += [(f"one{n}", genomes.bases(rng, 200)) for n in range(30)]
    index = pfpfm.Index.build(records, groups={n: n[:3] for n, _ in records}, layout=layout)
    groups = pfpfm.inspect_index(index, io.BytesIO()).groups
    assert [(each["records"], each["genomes"]) for each in groups] == [(40, 5), (30, 1)]


def test_a_table_with_gaps_as_pandas_writes_it(taxdump, write):
    table = write(IDS.replace("\n", ".0\n") + "\t561.0\n\t2.0\n")
    with pytest.warns(pfpfm.InputWarning):
        assert labels(pfpfm.Index.build(RECORDS, groups=table, taxonomy=taxdump)) == GROUPS
