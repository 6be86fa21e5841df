"""Sample sheets and BED files, as people type them and spreadsheets save them."""

import gzip
import os

import pytest

import pfpfm
from pfpfm._formats.bed import read_bed
from pfpfm._formats.sample_sheet import read_sample_sheet

SHEET = "sample,fastq_1,fastq_2\nZoë 1,a_1.fq,a_2.fq\n007,b.fq,\nZoë 1,c_1.fq,c_2.fq\n"
SAMPLES = {"Zoë 1": [["a_1.fq", "c_1.fq"], ["a_2.fq", "c_2.fq"]], "007": [["b.fq"]]}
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
    return [interval[1:] for interval in read_bed(str(path)).intervals]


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


@pytest.mark.parametrize("number", ["1,000", "1000.0", "1e+03"])
def test_spellings_of_a_position(write, number):
    assert intervals(write(BED.replace(",", "\t").replace("1000", number))) == INTERVALS


@pytest.mark.parametrize("name", ["gi|9626243|ref|NC_001416.1|", "otu1;size=3;", "a,b"])
def test_names_that_hold_a_separator(write, name):
    assert intervals(write(f"{name}\n")) == [(name.encode(), 0, None, name.encode(), False)]
    assert intervals(write(f"{name} 1 5 x\n")) == [(name.encode(), 1, 5, b"x", False)]


def test_a_code_page_is_not_guessed(write):
    with pytest.warns(pfpfm.InputWarning, match="line 2 is not UTF-8"):
        samples = read_sample_sheet(str(write(SHEET.encode("cp1252"))))
    assert list(map(os.fsencode, samples)) == [b"Zo\xeb 1", b"007"]


def test_a_sheet_finds_files_beside_it(write):
    reads = write("", "beside.fq")
    assert read_sample_sheet(str(write("sample,fastq_1\na,beside.fq"))) == {"a": [[str(reads)]]}


@pytest.mark.parametrize(
    ("read", "content", "phrase"),
    [
        (read_sample_sheet, "a,a.fq\n", "no header line"),
        (read_sample_sheet, "sample,fastq_1\n", "no samples"),
        (read_sample_sheet, "sample,fastq_1,fastq_1\n", "line 1: two columns"),
        (read_sample_sheet, SHEET + ",d.fq\n", "line 5: the column sample is empty"),
        (read_sample_sheet, SHEET + "d\n", "line 5: the column fastq_1 is empty"),
        (read_sample_sheet, SHEET + "007,b.fq\n", "line 5: .* already, in line 3"),
        (read_sample_sheet, SHEET + "007,d.fq,e.fq\n", "line 5: .* with and without"),
        (read_sample_sheet, SHEET.replace("007", '"007'), "line 3: a quote is not closed"),
        (read_sample_sheet, b"PK\3\4\0\0", "save it as CSV"),
        (read_bed, "track x\n", "no regions"),
        (read_bed, "chr1\t5\n", "line 1: the end is missing"),
        (read_bed, "\nchr1\t-5\t9\n", "line 2: the start is '-5'"),
        (read_bed, "chr1\t1.23E+08\t1.24E+08\n", "the start is '1.23E"),
        (read_bed, "chr1\t1.000\t2.000\n", "the start is '1.000'"),
        (read_bed, "chr1\t9\t5\n", "before the start"),
        (read_bed, "chr1\t5\t9\ta\t0\treverse\n", "the strand"),
    ],
)
def test_a_fault_names_its_cause(write, read, content, phrase):
    with pytest.raises(pfpfm.InputError, match=phrase):
        read(str(write(content)))
