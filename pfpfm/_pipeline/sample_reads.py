"""The reads of one sample, whatever its files and the layout of its pairs."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from pfpfm._base.errors import InputError, ParameterError
from pfpfm._formats.reads.chunk import Chunk
from pfpfm._formats.reads.read_file import ReadFile
from pfpfm._formats.sam.header import Header
from pfpfm._formats.sam.joined_header import JoinedHeader
from pfpfm._pipeline import sam_order
from pfpfm._pipeline.file_chain import FileChain
from pfpfm._pipeline.mates import MateFinder, seems_interleaved
from pfpfm._pipeline.samples import Sample
from pfpfm._pipeline.templates import Templates, each_alone, interleaved_pairs, reads_with_mates
from pfpfm._streams.filters import Joined, Readable
from pfpfm._streams.sniff import ALIGNMENT_FORMATS, Format
from pfpfm._streams.source import Source, read_ahead

if TYPE_CHECKING:
    from pfpfm._formats.tables.bed import Bed


class Reading(NamedTuple):
    """How to read the files of every sample."""

    reference: str | None = None
    regions: "Bed | None" = None
    interleaved: bool = False
    check_names: bool = True
    # Whether the job needs mates together, and so must not be given them as single reads.
    keeps_pairs: bool = False
    is_batch: bool = False


class Survey(NamedTuple):
    """What a look at the start of every file shows."""

    format: Format  # of the first file that is not empty
    record_format: Format  # of its chunks
    may_be_scattered: bool  # whether the records of a template may lie apart


class _Opener:
    def __init__(self, reference: str | None, has_mate_files: bool) -> None:
        self._reference, self._has_mate_files = reference, has_mate_files
        self.stand_ins: dict[str, Readable | None] = {}  # by path; each is read once
        self.sam_as_bam = False

    def __call__(self, path: str) -> ReadFile:
        stored = self.stand_ins.pop(path, None)
        if stored is None and self._has_mate_files:
            stored = read_ahead(path)
        with ExitStack() as stack:
            source = stack.enter_context(Source(path, stored))
            if self._has_mate_files and source.format in ALIGNMENT_FORMATS:
                raise ParameterError("--mate is for FASTQ and FASTA; SAM records name their mates")
            file = ReadFile(source, self._reference, self.sam_as_bam)
            stack.pop_all()
        return file


class SampleReads(ExitStack):
    def __init__(self, sample: Sample, reading: Reading) -> None:
        super().__init__()
        self.reading = reading
        self._has_mate_files = len(sample.inputs) > 1
        self._mate_finder = MateFinder()
        self._admitted: set[str] = set()
        self._joined: JoinedHeader | None = None
        self._clash: InputError | None = None  # between headers, which matters only to a writer
        self._renamed_programs: dict[str, dict[bytes, bytes]] = {}  # by path
        self._writes_header = False
        self._opener = _Opener(reading.reference, self._has_mate_files)
        # All at once, for one program may open and feed its pipes in any order.
        firsts = [paths[0] for paths in sample.inputs if self._has_mate_files]
        self._opener.stand_ins = {path: read_ahead(path) for path in firsts}
        if reading.regions:
            self._opener.stand_ins = {sample.inputs[0][0]: _queries(reading.regions, sample.inputs)}
            sample = sample._replace(inputs=[sample.inputs[0][:1]])
        self.inputs: list[FileChain] = []
        with ExitStack() as stack:
            for paths in sample.inputs:
                for path in paths[1:]:
                    if path != "-" and not os.path.exists(path):
                        Source(path).close()  # raises now what would be raised hours later
                self.inputs.append(FileChain(paths, self._opener))
                stack.callback(self.inputs[-1].close)
            self.push(stack.pop_all())

    @cached_property
    def survey(self) -> Survey:
        """Ask before the reading starts."""
        first: ReadFile | None = None
        scattered = False
        is_only_file = len(self.inputs[0].paths) == 1
        needs_all = self.inputs[0].current.source.format in (Format.EMPTY, *ALIGNMENT_FORMATS)
        if needs_all and not is_only_file and self.size and _mix_sam_and_bam(self.inputs[0].paths):
            self._opener.sam_as_bam = True
            self.rewind()
        for file in self.inputs[0].look_ahead(with_pipes=needs_all):
            if file.source.format is Format.EMPTY:
                continue
            first = first or file
            self._admit(file, first.source.format, first.record_format)
            if file.source.format in ALIGNMENT_FORMATS:
                self._join_header(file)
                scattered = scattered or sam_order.may_be_scattered(file, is_only_file)
        first = first or self.inputs[0].current
        return Survey(first.source.format, first.record_format, scattered)

    def _join_header(self, file: ReadFile) -> None:
        if self._joined is None:
            self._joined = JoinedHeader(file.header, file.source)
            return
        try:
            if renamed := self._joined.add(file.header, file.source):
                self._renamed_programs[file.source.path] = renamed
        except InputError as error:
            self._clash = self._clash or error

    def header(self) -> Header:
        """One header for the records of all files, which are changed to fit it from now on."""
        if self.survey.format not in ALIGNMENT_FORMATS or self._joined is None:
            return Header()
        if self._clash:
            raise self._clash
        self._writes_header = True
        return self._joined.header()

    def with_joined_programs(self, templates: Templates) -> Templates:
        renamed = self._renamed_programs.get(templates.chunks[0].source.path)
        if not (renamed and self._writes_header):
            return templates
        return templates._replace(chunks=(templates.chunks[0].with_programs_renamed(renamed),))

    def _admit(self, file: ReadFile, kind: Format, record_format: Format) -> None:
        """Refuse a file whose records cannot go with those of the first."""
        source = file.source
        if source.path in self._admitted or source.format is Format.EMPTY:
            return
        self._admitted.add(source.path)
        if kind in ALIGNMENT_FORMATS or source.format in ALIGNMENT_FORMATS:
            if file.record_format is not record_format:
                raise source.error(
                    f"this is {source.format.value}, and the files before it are {kind.value}; "
                    "convert them to one format"
                )
        elif self._could_part_mates and len(self.inputs[0].paths) > 1 and (head := file.peek(2)):
            mate = self._mate_finder.earlier_mate(head, source.format is Format.FASTQ)
            if mate is not None:
                way = "as fastq_2 of a sample sheet" if self.reading.is_batch else "with --mate"
                raise ParameterError(
                    f"{source.name} holds the mates of {mate}; give it {way}, so that "
                    "pairs stay together (or --no-name-check, if they are no mates)"
                )

    @property
    def _could_part_mates(self) -> bool:
        reading = self.reading
        return reading.keeps_pairs and reading.check_names and not self.is_paired

    @property
    def is_paired(self) -> bool:
        """Whether the files were given as pairs. SAM records say for themselves."""
        return self._has_mate_files or self.reading.interleaved

    @property
    def needs_two_passes(self) -> bool:
        """Whether templates must be gathered by name from `chunks`, before a `rewind`."""
        return self.survey.may_be_scattered and self.size is not None

    @cached_property
    def size(self) -> int | None:
        """The stored bytes of all files, or None if one of them is a pipe."""
        sizes = [chain.size for chain in self.inputs]
        return None if None in sizes else sum(filter(None, sizes))

    def stored_bytes_read(self) -> int:
        return sum(chain.stored_bytes_read() for chain in self.inputs)

    def prefetch(self, threads: int) -> None:
        for chain in self.inputs:
            chain.prefetch(threads)

    def rewind(self) -> None:
        for chain in self.inputs:
            chain.rewind()

    def chunks(self) -> Iterator[Chunk]:
        """Every record, for a job that takes each by itself: the reads, then their mates."""
        files = (file for chain in self.inputs for file in chain.files())
        return (chunk for file in files for chunk in file.chunks())

    def templates(self, whole_templates: bool = True) -> Iterator[Templates]:
        """Pairs together and, with `whole_templates`, SAM records of one name too.

        Call `check_names` on each in the workers, which keeps that work out of the reading.
        """
        if self._has_mate_files:
            return reads_with_mates(self.inputs[0], self.inputs[1:])
        return self._templates_of_one_input(self.survey, whole_templates)

    def _templates_of_one_input(self, survey: Survey, whole_templates: bool) -> Iterator[Templates]:
        lone_mates: set[bytes] = set()
        for file in self.inputs[0].files():
            self._admit(file, survey.format, survey.record_format)
            is_sam = file.source.format in ALIGNMENT_FORMATS
            if is_sam and whole_templates:
                yield from sam_order.adjacent_records(file, lone_mates)
            elif self.reading.interleaved and not is_sam:
                yield from interleaved_pairs(file)
            else:
                for number, chunk in enumerate(file.chunks()):
                    if not (number or is_sam) and self._could_part_mates:
                        _warn_if_interleaved(chunk)
                    yield each_alone(chunk)


def _mix_sam_and_bam(paths: list[str]) -> bool:
    formats = set()
    for path in paths:
        with Source(path) as source:
            formats.add(source.format)
    return Format.SAM in formats and bool(formats & {Format.BAM, Format.CRAM})


def _queries(bed: "Bed", inputs: list[list[str]]) -> Readable:
    from pfpfm._formats.references.regions import Regions

    if len(inputs) > 1:
        raise ParameterError("--regions takes intervals of a FASTA file, not of pairs of reads")
    for path in filter(os.path.isfile, inputs[0]):
        with Source(path) as source:
            if source.format in (Format.FASTQ, Format.INDEX, *ALIGNMENT_FORMATS):
                raise source.wrong_format("a FASTA file, for --regions to take intervals of")
    return Joined(iter(Regions(bed).as_fasta(inputs[0])))


def _warn_if_interleaved(chunk: Chunk) -> None:
    if seems_interleaved(chunk):
        advice = "give --interleaved to keep them together"
        chunk.source.warn_once("interleaved", f"the reads seem to be pairs of mates; {advice}")
