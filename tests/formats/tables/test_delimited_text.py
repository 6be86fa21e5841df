"""Sample sheets and BED files, as people type them and spreadsheets save them."""

import gzip
import os

import pytest

import pfpfm
from pfpfm._formats.tables.bed import read_bed
from pfpfm._formats.tables.sample_sheet import read_sample_sheet

SHEET = "sample,fastq_1,fastq_2\nZoë 1,a_1.fq,a_2.fq\n007,b.fq,\nZoë 1,c_1.fq,c_2.fq\n"
SAMPLES = {"Zoë 1": [("a_1.fq", "a_2.fq"), ("c_1.fq", "c_2.fq")], "007": [("b.fq",)]}
BED = "chr1,1000,1020,left,1,+\nchr1,5,25,.,2,-\n"
INTERVALS = [(b"chr1", 1000, 1020, b"left", False), (b"chr1", 5, 25, b"chr1:5-25", True)]


def each_cell(text, change, separator=","):
    return "".join(
        separator.join(map(change, line.split(","))) + "\n" for line in text.splitlines()
    )


FORMS = {
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons": lambda text: text.replace(",", ";"),
    "hint": lambda text: "sep=;\r\n" + text.replace(",", ";"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "quotes": lambda text: each_cell(text, '"{}"'.format, ", "),
    "spaces": lambda text: each_cell(text, " {}\u00a0".format),
    "empty rows and columns": lambda text: "\n,,\n" + text.replace("\n", ",,\n\n").rstrip(),
    "comments": lambda text: "# made by; us\n" + text + "#x,y\n",
}


def intervals(path):
    return [interval[1:6] for interval in read_bed(str(path)).intervals]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(write, form):
    assert read_sample_sheet(str(write(FORMS[form](SHEET)))) == SAMPLES
    assert intervals(write(FORMS[form](BED))) == INTERVALS


def test_titles_and_headers(write):
    header = "Run 7; pool A\n\n#Sample,FASTQ 1,Fastq_2"
    sheet = SHEET.replace("sample,fastq_1,fastq_2", header).replace("b.fq,", "b.fq,NA")
    assert read_sample_sheet(str(write(sheet))) == SAMPLES
    for top in ("Our primers\nChrom Start End\n", 'browser hide\ntrack name="a b" color=0,0,9\n'):
        assert intervals(write(top + BED.replace(",", " "))) == INTERVALS


@pytest.mark.parametrize("number", ["1,000", "1000.0", "1e+03", "1.000E+03"])
def test_spellings_of_a_position(write, number):
    assert intervals(write(BED.replace(",", "\t").replace("1000", number))) == INTERVALS


@pytest.mark.parametrize("name", ["gi|9626243|ref|NC_001416.1|", "otu1;size=3;", "a,b"])
def test_names_that_hold_a_separator(write, name):
    assert intervals(write(f"{name}\n")) == [(name.encode(), 0, None, name.encode(), False)]
    assert intervals(write(f"{name} 1 5 x\n")) == [(name.encode(), 1, 5, b"x", False)]


@pytest.mark.parametrize(
    "line",
    [
        "chr1\t30\t130\tp_RIGHT 1 -",
        "chr1\t\t30\t\t\t130\tp_RIGHT\t1\t-",
        "chr1 30\t130  p_RIGHT\t1 -",
        "chr1\t3.0E+01\t130\tp_RIGHT\t1\t-",
        "chr1 30 130 p_RIGHT 1 - 30 130 255,0,0",
        "chr1 30 130 p_RIGHT 1 - 30 130 255,0,0 2 10,20, 0,80,",
        "Our primers, version 2\nchr1\t30\t130\tp_RIGHT\t1\t-",
    ],
)
def test_fields_are_parted_by_any_run_of_spaces_and_tabs(write, line):
    assert intervals(write(line + "\n")) == [(b"chr1", 30, 130, b"p_RIGHT", True)]


def test_a_gene_in_column_6_is_no_strand(write):
    line = "chr1\t30\t130\tsite\t2619\tHBB\n"
    assert intervals(write(line)) == [(b"chr1", 30, 130, b"site", False)]


@pytest.mark.parametrize(
    "header",
    ["sample,R1,R2", "sample,short_reads_1,short_reads_2", "sampleID,forwardReads,reverseReads"],
)
def test_the_headings_of_other_pipelines(write, header):
    sheet = SHEET.replace("sample,fastq_1,fastq_2", header)
    assert read_sample_sheet(str(write(sheet))) == SAMPLES


def test_a_numbered_sample_is_no_comment(write):
    with pytest.warns(pfpfm.InputWarning, match="line 3: .* is a comment"):
        samples = read_sample_sheet(str(write("sample,fastq_1\n#1,a.fq\n#old,b.fq\n")))
    assert samples == {"#1": [("a.fq",)]}


@pytest.mark.parametrize(
    ("sheet", "phrase"),
    [
        (
            "sample,replicate,fastq_1\na,1,x.fq\na,2,y.fq\n",
            "line 3: the replicates of 'a' are pooled",
        ),
        ("sample,fastq_1,genome\na,x.fq,g.fa\na,y.fq,g.fa\n", "the column genome are not read"),
    ],
)
def test_what_a_sheet_says_in_vain_brings_a_warning(write, sheet, phrase):
    with pytest.warns(pfpfm.InputWarning, match=phrase):
        assert read_sample_sheet(str(write(sheet))) == {"a": [("x.fq",), ("y.fq",)]}


def test_a_code_page_is_not_guessed(write):
    with pytest.warns(pfpfm.InputWarning, match="line 2 is not UTF-8"):
        samples = read_sample_sheet(str(write(SHEET.encode("cp1252"))))
    assert list(map(os.fsencode, samples)) == [b"Zo\xeb 1", b"007"]


def test_a_sheet_finds_files_beside_it(write):
    reads = write("", "beside.fq")
    assert read_sample_sheet(str(write("sample,fastq_1\na,beside.fq"))) == {"a": [(str(reads),)]}


@pytest.mark.parametrize(
    ("read", "content", "phrase"),
    [
        (read_sample_sheet, "a,a.fq\n", "no header line"),
        (read_sample_sheet, "sample,fastq_1\n", "no samples"),
        (read_sample_sheet, "sample,fastq_1,fastq_1\n", "line 1: two columns"),
        (read_sample_sheet, SHEET + ",d.fq\n", "line 5: the column sample is empty"),
        (read_sample_sheet, SHEET + "d\n", "line 5: the column fastq_1 is empty"),
        (read_sample_sheet, SHEET + "007,b.fq\n", "line 5: .* already, in line 3"),
        (read_sample_sheet, SHEET.replace("fastq_2", "fasq_2"), "line 2: the column fasq_2"),
        (read_sample_sheet, SHEET.replace(",fastq_2", ""), "line 2: the column number 3"),
        (read_sample_sheet, "sample,file\na,a.fq\n", "the column fastq_1 is missing"),
        (read_sample_sheet, "name,fastq_1\na,a.fq\n", "the column sample is missing"),
        (read_bed, "chr1\t1.23457e+06\t1234600\n", "the start 1.23457e.06 has lost"),
        (read_sample_sheet, SHEET.replace("007", '"007'), "line 3: a quote is not closed"),
        (read_sample_sheet, b"PK\3\4\0\0", "save it as CSV"),
        (read_bed, "track x\n", "no regions"),
        (read_bed, "chr1\t5\n", "line 1: the end is missing"),
        (read_bed, "\nchr1\t-5\t9\n", "line 2: the start is '-5'"),
        (read_bed, "chr1\t1.23E+08\t1.24E+08\n", "the start 1.23E"),
        (read_bed, "chr1\t1.000\t2.000\n", "the start is '1.000'"),
        (read_bed, "chr1\t9\t5\n", "before the start"),
        (read_bed, "chr1\t5\t9\ta\t0\treverse\n", "the strand"),
    ],
)
def test_a_fault_names_its_cause(write, read, content, phrase):
    with pytest.raises(pfpfm.InputError, match=phrase):
        read(str(write(content)))
