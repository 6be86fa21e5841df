"""Mutated files are read or refused: no crash, no hang, and no dependence on chunk sizes."""

import gzip
import random

import numpy as np
import pytest
from fuzzing import ROUNDS, mutated
from sequence_files import (
    annotated,
    converted,
    fasta,
    fastq,
    sam_header,
    sam_line,
    sample_reads,
    two_bit,
)

import pfpfm
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.reads.selection import select
from pfpfm._formats.references.reference import read_reference
from pfpfm._formats.sam.header import Header
from pfpfm._jobs.tag.tagging import Tagger
from pfpfm._reports.tally import Tally
from pfpfm._search.groups.call_rule import CallRule
from pfpfm._streams.compress import CODECS_BY_ENDING
from pfpfm._streams.sniff import Format
from pfpfm._streams.source import Source

TAGS = ["MM:Z:C+m,1;", "ML:B:C,1,2", "xn:i:-7", "fl:f:1.5", "hx:H:1A", "ch:A:x", "mv:B:f,1,2"]
READS = [*sample_reads(random.Random(8), 5, longest=60), ("empty", "")]
SAM = sam_header() + "".join(
    sam_line(*read, 0x10 * (i % 2), i + 1, TAGS) for i, read in enumerate(READS)
)
SAMPLES = {
    "fasta": fasta(READS, 20),
    "fastq": fastq(("\t".join([name, *TAGS]), bases) for name, bases in READS),
    "wrapped fastq": fastq(READS, 20, "@"),
    "sam": SAM,
    "bam": None,
}

pytestmark = pytest.mark.filterwarnings("ignore::pfpfm.InputWarning")


def outcome(read):
    try:
        return read()
    except pfpfm.InputError as error:
        assert "\n" not in str(error)
        return None


@pytest.mark.parametrize("kind", SAMPLES)
def test_mutated_reads(kind, tmp_path, lambda_index, monkeypatch):
    text = SAMPLES[kind]
    sample = text.encode() if text else gzip.decompress(converted(SAM, tmp_path, "bam"))
    searcher = pfpfm.Index.open(lambda_index)._searcher
    tagger = Tagger(searcher, Tally(False), CallRule(20, 0.5), 1, "x", True)
    path, rng = tmp_path / "mutant", random.Random(kind)

    def read_all():
        with Source(path) as source:
            reads = ReadFile(source)
            records = tagged = b""
            for chunk in reads.chunks():
                records += select(chunk.text, chunk.records, np.ones(len(chunk.records), np.uint8))
                tagged += tagger.tagged(chunk)
            return source.format, reads.header.encode(source.format) + records, tagged

    accepted = 0
    for _ in range(ROUNDS):
        path.write_bytes(data := mutated(rng, sample))
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", 4096)
        whole = outcome(read_all)
        monkeypatch.setattr("pfpfm._formats.reads.read_file.CHUNK_BYTES", rng.randint(1, 200))
        assert outcome(read_all) == whole, data
        if whole is None:
            continue
        accepted += 1
        found, copied, tagged = whole
        if b";" not in data or found is not Format.FASTA:
            assert copied.split() == data.split(), data
        if found in (Format.FASTA, Format.FASTQ):
            path.write_bytes(Header().encode(Format.BAM) + tagged)
            assert read_all()[2] == tagged, data
    assert 0 < accepted < ROUNDS


def test_mutated_references(tmp_path, monkeypatch):
    path, rng = tmp_path / "mutant", random.Random(9)

    def records():
        names, starts, bases = [], [], b""
        for block in read_reference(path):
            names += block.names
            starts += (block.record_starts + len(bases)).tolist()
            bases += block.bases
        return [
            (name, bases[start:end])
            for name, start, end in zip(names, starts, [*starts[1:], None], strict=False)
        ]

    def as_reads():
        with Source(path) as source:
            return [
                (chunk.name(i), bytes(spans.data[spans.starts[i] : spans.ends[i]]))
                for chunk in ReadFile(source).chunks()
                for spans in [chunk.sequences()]
                for i in range(len(chunk.records))
            ]

    for _ in range(ROUNDS):
        path.write_bytes(data := b">" + mutated(rng, SAMPLES["fasta"].encode()[1:]))
        monkeypatch.setattr("pfpfm._formats.references.reference.BLOCK_BYTES", rng.randint(1, 200))
        assert outcome(records) == outcome(as_reads), data


@pytest.mark.parametrize("codec", [".gz", ".bz2", ".xz", ".zst"])
def test_mutated_compression_never_changes_the_content(tmp_path, codec):
    path, rng, text = tmp_path / "mutant", random.Random(codec), SAMPLES["fastq"].encode()
    compress, ending = CODECS_BY_ENDING[codec](None)
    packed = bytes(compress(text)) + ending

    def content():
        with Source(path) as source:
            return source.read()

    for _ in range(ROUNDS):
        path.write_bytes(data := packed[:10] + mutated(rng, packed[10:]))
        assert outcome(content) in (None, text), data


@pytest.mark.parametrize("kind", ["genbank", "embl", "2bit"])
def test_mutated_annotated_references(tmp_path, kind):
    path, rng = tmp_path / "mutant", random.Random(kind)
    sample = two_bit(READS[:3]) if kind == "2bit" else annotated(READS[:3], kind).encode()
    results = []
    for _ in range(ROUNDS):
        path.write_bytes(mutated(rng, sample))
        results.append(outcome(lambda: len(list(read_reference(path)))))
    assert {None, 3} <= set(results)


@pytest.mark.parametrize("field", [8, 22, 26], ids=["records", "bases", "blocks of N"])
def test_2bit_that_declares_billions(write, field):
    whole = two_bit([("a", "ACGT")])
    with pytest.raises(pfpfm.InputError, match="damaged"):
        list(read_reference(write(whole[:field] + b"\xff" * 4 + whole[field + 4 :])))
