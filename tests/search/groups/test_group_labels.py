"""How records get their groups: tables as people save them, files, and indexes among references."""

import gzip
import random
import warnings

import genomes
import pytest

import pfpfm

_RNG = random.Random(3)
RECORDS = [(name, genomes.bases(_RNG, 80)) for name in ("r1", "r2", "r10", "gi|7|x")]
GROUPS = ["Bacteria;E. coli;K-12", "Bacteria;E. coli;K-12", "Bacteria;E. coli", "Virus"]
ROWS = [(name, group) for (name, _), group in zip(RECORDS, GROUPS, strict=True)]


def fasta(records):
    return "".join(f">{name} some words\n{bases}\n" for name, bases in records)


def table(form, rows=ROWS):
    return "".join(form.format(*row) for row in rows)


def labels(index):
    return [index.groups[group] for group in index.record_groups]


TABLES = {
    "tabs": table("{}\t{}\n"),
    "commas": "Record,Group\r\n" + table("{},{}\r\n"),
    "semicolons": "name;lineage\n" + table('{};"{}"\n'),
    "a title and empty rows": "My genomes,\n,\n#accession,group\n" + table(" {} , {} \n\n"),
    "columns in another order": "Group\tnote\tID\n" + table("{1}\tx\t{0}\n"),
    "an unknown heading": "taxon,lineage,status\n" + table("{},{},ok\n"),
    "whole headers": table(">{} some words\t{}\n"),
    "loose paths": table("{}\troot; {};\n").replace(";E", " ;; E"),
    "no-break spaces": table("{}\t{}\n").replace(" ", "\xa0"),
    "a row twice": table("{}\t{}\n", ROWS * 2),
    "a comment": "# name,where it was found\n" + table("{},{}\n"),
    "UTF-16": table("{}\t{}\r\n").encode("utf-16"),
    "a byte-order mark": table("{},{}\n").encode("utf-8-sig"),
    "gzip": gzip.compress(table("{}\t{}\n").encode()),
}


@pytest.mark.parametrize("content", TABLES.values(), ids=TABLES)
def test_every_form_of_table_gives_the_same_groups(content, write):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", ".*--group-column")
        index = pfpfm.Index.build(RECORDS, groups=write(content))
    assert labels(index) == GROUPS
    assert index.groups == ("Bacteria;E. coli", "Bacteria;E. coli;K-12", "Virus")


@pytest.mark.parametrize(
    ("content", "phrases"),
    [
        ("r1\tA\nr2\tB\n\nr1\tC\n", ["'r1'", "'A' (line 1)", "'C' (line 4)"]),
        ("r1\tA\nref.fa\tB\n", ["'r1'", "'A' (line 1)", "'B' (line 2)"]),
        ("r1;Bacteria;K-12\nr2;Virus\n", ["line 1", "quotes"]),
        ("r1\nr2\n", ["no row gives a group"]),
        ("", ["no row gives a group"]),
    ],
)
def test_bad_tables_are_refused(content, phrases, run, write, tmp_path):
    groups, output = write(content), tmp_path / "out.idx"
    result = run("index", write(fasta(RECORDS), "ref.fa"), "--groups", groups, "-o", output)
    result.refused(groups, *phrases)
    assert not output.exists()


def test_the_table_is_not_overwritten(run, write):
    groups = write(TABLES["tabs"])
    assert run("index", write(fasta(RECORDS)), "--groups", groups, "-o", groups).status
    assert groups.read_text() == TABLES["tabs"]


def test_missing_and_idle_rows_bring_warnings(run, write, tmp_path):
    groups, output = write("ghost\tA\nr1\tA\nr2\t\n"), tmp_path / "out.idx"
    result = run("index", write(fasta(RECORDS)), "--groups", groups, "-o", output)
    assert "3 of 4 records, such as 'r2'" in result.err
    assert "'ghost' (line 1)" in result.err
    assert "2 groups" in result.err
    assert labels(pfpfm.Index.open(output)) == ["A", "ungrouped", "ungrouped", "ungrouped"]
    assert "ungrouped  3" in run("inspect", output).out.decode()


def test_groups_of_files(write, tmp_path):
    files = [
        write(gzip.compress(fasta(RECORDS[:2]).encode()), "GCF_01.2.fna.gz"),
        write(fasta(RECORDS[2:]), "a;b.fa"),
    ]
    by_file = pfpfm.Index.build(tmp_path, group_by="file")
    assert labels(by_file) == ["GCF_01.2"] * 2 + ["a;b"] * 2
    for first in ("GCF_01.2", files[0].name, files[0]):
        index = pfpfm.Index.build(files, groups={str(first): "X", "r10": "Y", "gi|7|x": "X;Z"})
        assert labels(index) == ["X", "X", "Y", "X;Z"]
    with pytest.raises(pfpfm.ParameterError, match="made of files"):
        pfpfm.Index.build(RECORDS, group_by="file")


def test_files_of_one_name_bring_a_warning(write):
    files = [write(fasta(RECORDS[:2]), "g.fa"), write(fasta(RECORDS[2:]), "g.fna")]
    with pytest.warns(pfpfm.InputWarning, match="make one group, 'g'"):
        assert pfpfm.Index.build(files, group_by="file").groups == ("g",)


@pytest.mark.parametrize("layout", ["plain", "runs"])
@pytest.mark.parametrize("way", ["file", "record", "table"])
def test_an_index_among_the_references_gives_the_same_bytes(way, layout, write, tmp_path):
    old, new = write(fasta(RECORDS[:2]), "old.fa"), write(fasta(RECORDS[2:]), "new.fa")

    def built(name, parts, rows):
        options = {"groups": dict(rows)} if way == "table" else {"group_by": way}
        pfpfm.Index.build(parts, layout=layout, **options).save(tmp_path / name)
        return tmp_path / name

    grown = built("grown.idx", [built("first.idx", old, ROWS[:2]), new], ROWS[2:])
    assert grown.read_bytes() == built("whole.idx", [old, new], ROWS).read_bytes()


def test_groups_stay_unless_a_table_changes_them(write, tmp_path):
    first = pfpfm.Index.build(RECORDS[:3], groups=dict(ROWS[:3]))
    assert labels(pfpfm.Index.build(first)) == GROUPS[:3]
    assert labels(pfpfm.Index.build(first, groups={"r2": "New"})) == [GROUPS[0], "New", GROUPS[2]]
    with pytest.warns(pfpfm.InputWarning, match="1 of 4 records"):
        assert labels(pfpfm.Index.build([first, RECORDS[3]])) == [*GROUPS[:3], "ungrouped"]
    first.save(tmp_path / "first.idx")
    panel = tmp_path / "panel.idx"
    pfpfm.index_reference(tmp_path / "first.idx", panel, regions=write("r10\t5\t60\n"))
    assert labels(pfpfm.Index.open(panel)) == [GROUPS[2]]


def test_an_index_without_groups_has_none_of_their_sections():
    index = pfpfm.Index.build(RECORDS)
    assert index.groups == ()
    assert not [
        name for name in index._searcher.contents.sections if "group" in name or "tag" in name
    ]
    with pytest.raises(pfpfm.ParameterError, match="--groups"):
        index.count_by_group([])
