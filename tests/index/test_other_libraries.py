"""The objects of Biopython, dnaio, pyfastx and pysam serve as reads and as references."""

import random

import pysam
import pytest
from Bio import SeqIO
from sequence_files import fasta, fastq, sam_header, sam_line, sample_reads

import pfpfm

dnaio, pyfastx = map(pytest.importorskip, ("dnaio", "pyfastx"))  # no wheels for Linux on ARM

READS = sample_reads(random.Random(2), 12)
FILES = {
    "fa": fasta([(f"{name} remark", bases) for name, bases in READS], 60),
    "fq": fastq([(f"{name} remark", bases) for name, bases in READS]),
    "sam": sam_header() + "".join(sam_line(name, bases, 0x10, 1) for name, bases in READS),
}
READERS = {
    "Biopython": ("fq", lambda path: SeqIO.parse(path, "fastq")),
    "dnaio": ("fq", dnaio.open),
    "dnaio FASTA": ("fa", dnaio.open),
    "pyfastx.Fasta": ("fa", pyfastx.Fasta),
    "pyfastx.Fastq": ("fq", pyfastx.Fastq),
    "pyfastx tuples": ("fa", pyfastx.Fastx),
    "pyfastx tuples with qualities": ("fq", pyfastx.Fastx),
    "pysam.FastxFile": ("fq", pysam.FastxFile),
    "pysam.AlignmentFile": ("sam", pysam.AlignmentFile),
}


@pytest.mark.parametrize("reader", READERS)
def test_records(write, lambda_index, reader):
    kind, read = READERS[reader]
    path, index = str(write(FILES[kind], f"reads.{kind}")), pfpfm.Index.open(lambda_index)
    expected = index.seeds_many(bases for _, bases in READS)
    assert index.seeds_many(read(path)) == expected
    assert [index.seeds(record) for record in read(path)] == expected
    built = pfpfm.Index.build(read(path))
    assert list(built.records) == [(name, len(bases)) for name, bases in READS]
    assert built.locate(READS[0][1]) == [("r0", "+", 0)]


def test_files_with_random_access(write):
    path = str(write(FILES["fa"], "reads.fa"))
    expected = pfpfm.Index.build(path)
    for source in (pysam.FastaFile(path), SeqIO.index(path, "fasta")):
        assert pfpfm.Index.build(source).records == expected.records
    record = pyfastx.Fasta(path)["r0"]
    assert pfpfm.Index.build(record).records == expected.records[:1]
    assert expected.locate(record[5:40]) == [("r0", "+", 5)]


def test_what_could_be_misread_is_refused(lambda_index):
    index, record = pfpfm.Index.open(lambda_index), dnaio.SequenceRecord(*READS[0])
    for reads in ([(READS[0][1], READS[1][1])], [(record, record)], record):
        with pytest.raises(TypeError):
            index.matches_many(reads)
    assert index.count(pysam.AlignedSegment()) == 0
