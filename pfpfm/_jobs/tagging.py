"""The records of pfpfm-tag, a chunk at a time."""

from dataclasses import dataclass

import numpy as np

from pfpfm._formats.chunk import Chunk
from pfpfm._index.searcher import Searcher
from pfpfm._index.seeded import SeededReads
from pfpfm._jobs.tag_writer import add_tags
from pfpfm._reports.tally import Tally
from pfpfm._streams.sniff import ALIGNMENT_FORMATS


@dataclass
class Tagger:
    searcher: Searcher
    tally: Tally
    min_length: int
    min_count: int
    prefix: str
    with_arrays: bool

    def tagged(self, chunk: Chunk) -> memoryview:
        """Return SAM records for SAM, and BAM records for everything else."""
        reads = chunk.sequences()
        seeded = SeededReads(reads, *self.searcher.seeds(reads, self.min_length, self.min_count))
        self.tally.add_seeded(seeded, chunk.is_read)
        counts = self.searcher.count(reads)
        measures = np.column_stack((counts, seeded.seed_counts, seeded.longest, seeded.covered))
        if chunk.format not in ALIGNMENT_FORMATS:
            chunk = chunk.as_unaligned_bam(reads)
        with chunk.faults_reported():
            return add_tags(chunk, measures, seeded, ord(self.prefix), self.with_arrays)
