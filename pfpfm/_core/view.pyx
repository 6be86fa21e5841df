"""An index's sections, seen as the structures that the kernels work on."""

import os

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from .basics.bits cimport has_simd
from .basics.memory cimport address
from .basics.ordered cimport Ordered
from .basics.packed cimport PADDING
from .plain.char_index cimport BLOCK_ROWS, SEPARATOR, SUPERBLOCK_SHIFT, Block
from .plain.frequent_kmers cimport FREQUENT_K
from .runs.run_bwt cimport RunBlock, RunNode
from .runs.run_samples cimport DISTANCE_BITS
from .structures.kmer_filter cimport LONG_K, UNIQUE_SHIFT
from .structures.kmer_sample cimport KMERS_PER_SAMPLE
from .structures.phrase_index cimport BUCKET_SLOTS, Bucket, Run

PADDING_WORDS = PADDING
ROWS_PER_BLOCK = BLOCK_ROWS
BLOCKS_PER_SUPERBLOCK = 1 << SUPERBLOCK_SHIFT
SLOTS_PER_BUCKET = BUCKET_SLOTS
BASES_PER_UNIQUE_BIT = 1 << UNIQUE_SHIFT
KMERS_PER_SAMPLED_KMER = KMERS_PER_SAMPLE
SEPARATOR_SYMBOL = SEPARATOR
SAMPLE_DISTANCE_BITS = DISTANCE_BITS


def use_simd():
    """Whether the vector kernels run: the processor has them and PFPFM_SIMD is not "none"."""
    return has_simd() and os.environ.get("PFPFM_SIMD", "").lower() != "none"


cdef class IndexView:
    """Pointers into the sections. During a build, those of missing sections are NULL."""

    def __init__(self, parameters, sections):
        self.sections = dict(sections)
        section = self.sections.get

        self.text.words = padded(section("text"))
        self.text.length = parameters.bases
        self.text.piece_count = len(section("piece_records", ()))
        self.text.piece_starts = ordered(sections, "piece_starts")
        self.text.piece_records = <int64_t*>address(section("piece_records"))
        self.text.piece_offsets = <int64_t*>address(section("piece_offsets"))

        self.triggers.width = parameters.w
        self.triggers.multiplier = parameters.trigger_multiplier
        self.triggers.addend = parameters.trigger_addend
        self.triggers.limit = parameters.trigger_limit
        self.triggers.listed = <uint8_t*>address(section("trigger_list"))
        self.triggers.simd = self.chars.simd = use_simd()

        self.chars.rows = parameters.rows
        self.chars.blocks = <Block*>address(section("bwt_blocks"))
        self.chars.superblocks = <int64_t*>address(section("bwt_superblocks"))
        self.chars.separator_rows = ordered(sections, "separator_rows")
        self.chars.table = <uint64_t*>address(section("kmer_table"))
        self.chars.table_k = parameters.table_k
        self.chars.sample_rows = ordered(sections, "sample_rows")
        self.chars.sample_positions = <int64_t*>address(section("sample_positions"))

        self.phrases.buckets = <Bucket*>address(section("phrase_map"))
        self.phrases.bucket_count = size_of(section("phrase_map")) // sizeof(Bucket)
        self.phrases.is_partial = parameters.compact and parameters.layout == "plain"
        self.phrases.hash_mask = parameters.phrase_hash_mask
        self.phrases.runs = <Run*>address(section("phrase_runs"))
        self.phrases.positions.bytes = <uint8_t*>address(section("parse_positions"))
        self.phrases.positions.width = parameters.position_bits
        self.phrases.row_offsets = <int64_t*>address(section("row_offsets"))

        self.kmers.k = parameters.filter_k
        self.kmers.words = <uint64_t*>address(section("kmer_filter"))
        self.kmers.word_count = size_of(section("kmer_filter")) // sizeof(uint64_t)
        self.kmers.is_sampled = parameters.compact
        self.kmers.unique = <uint8_t*>address(section("unique_kmers"))
        self.long_kmers.k = LONG_K
        self.long_kmers.unique = <uint8_t*>address(section("unique_long_kmers"))
        self.frequent.entries = <uint64_t*>address(section("frequent_kmers"))
        self.frequent.rest_bits = (
            2 * FREQUENT_K + 1 - len(section("frequent_kmers", ())).bit_length())

        self.has_runs = parameters.layout == "runs"
        self.run_bwt.nodes = <RunNode*>address(section("run_nodes"))
        self.run_bwt.blocks = <RunBlock*>address(section("run_blocks"))
        self.run_bwt.superblocks = <int64_t*>address(section("run_superblocks"))
        self.run_bwt.shift = parameters.bucket_shift
        self.run_bwt.simd = self.chars.simd

        self.book.words = padded(section("dictionary"))
        self.book.spellings = <uint32_t*>address(section("phrase_spellings"))
        self.book.first_runs = <uint32_t*>address(section("phrase_first_runs"))
        self.book.first_rows = ordered(sections, "phrase_first_rows")
        self.book.keys = <uint64_t*>address(section("phrase_keys"))
        self.book.later_keys = <uint64_t*>address(section("phrase_later_keys"))
        self.book.by_trigger = <uint32_t*>address(section("trigger_phrases"))
        self.book.skips = <uint32_t*>address(section("phrase_run_skips"))

        self.samples.firsts.bytes = <uint8_t*>address(section("run_firsts"))
        self.samples.firsts.width = parameters.position_bits
        self.samples.lasts = <uint64_t*>address(section("run_lasts"))
        self.samples.buckets = <uint32_t*>address(section("run_last_buckets"))
        self.samples.marks = <uint64_t*>address(section("row_marks"))
        self.samples.mark_buckets = <uint32_t*>address(section("row_mark_buckets"))
        self.samples.shift = parameters.sample_shift
        self.samples.separator_pieces = <uint32_t*>address(section("separator_pieces"))
        self.samples.piece_rows = <uint32_t*>address(section("piece_rows"))


cdef uint64_t* padded(object section) except? NULL:
    return NULL if section is None else <uint64_t*>address(section) + PADDING


cdef int64_t size_of(object section) except -1:
    return 0 if section is None else section.nbytes


cdef Ordered ordered(object sections, str name) except *:
    """A sorted section and its directory, whose first number is the shift."""
    cdef const int64_t* directory = <int64_t*>address(sections.get(f"{name}_directory"))
    if directory == NULL:
        return Ordered(NULL, NULL, 0)
    return Ordered(<int64_t*>address(sections[name]), directory + 1, directory[0])
