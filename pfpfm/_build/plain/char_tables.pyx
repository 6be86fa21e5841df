"""What the character index needs beside the BWT: its counts and position samples."""

from libc.stdint cimport int64_t, uint32_t

from ..._core.basics.bits cimport low_bits, popcount
from ..._core.basics.memory cimport Vector, address, append_integer, take_integers, release
from ..._core.basics.packed cimport base_at, kmer_at
from ..._core.plain.char_index cimport (BLOCK_ROWS, COUNT_BITS, FLAG_SHIFT, HAS_SAMPLE,
                                        HAS_SEPARATOR, SUPERBLOCK_SHIFT, Block, CharIndex, block_of,
                                        prefetch_row, rows_with, step_back)
from ..._core.structures.triggers cimport trigger_slot
from ..._core.view cimport IndexView


cdef enum:
    SAMPLE_SPACING = 64
    WALKS = 16


def count_bases(IndexView view, int64_t separator_count):
    """Fill in the counts of the blocks and superblocks."""
    cdef CharIndex* index = &view.chars
    cdef const int64_t* separators = index.separator_rows.values
    cdef int64_t block_count = index.rows // BLOCK_ROWS + 1
    cdef int64_t totals[4]
    cdef int64_t counts[3][4]
    cdef int64_t number, base, group, below = separator_count, seen = 0
    cdef int64_t* superblock = NULL
    cdef Block* block
    with nogil:
        totals[:] = [0, 0, 0, 0]
        for number in range(block_count):
            block = index.blocks + number
            if number & low_bits(SUPERBLOCK_SHIFT) == 0:
                superblock = index.superblocks + 4 * (number >> SUPERBLOCK_SHIFT)
                for base in range(4):
                    superblock[base] = totals[base]
            for group in range(3):
                for base in range(4):
                    counts[group][base] = popcount(rows_with(block.planes[group], base), index.simd)
            # The count for group 1 keeps its separators: step_back takes them out.
            block.counts[0] = counts[1][0] << COUNT_BITS
            while seen < separator_count and separators[seen] < (number + 1) * BLOCK_ROWS:
                block.counts[<int>HAS_SEPARATOR] |= <uint32_t>1 << FLAG_SHIFT
                counts[(separators[seen] >> 6) % 3][0] -= 1
                seen += 1
            for base in range(4):
                if base:
                    block.counts[base] = counts[1][base] << COUNT_BITS
                block.counts[base] |= totals[base] + counts[0][base] - superblock[base]
                totals[base] += counts[0][base] + counts[1][base] + counts[2][base]
        totals[0] -= block_count * BLOCK_ROWS - index.rows  # the unused rows look like A
        for base in range(4):
            for number in range(((block_count - 1) >> SUPERBLOCK_SHIFT) + 1):
                index.superblocks[4 * number + base] += below
            below += totals[base]


cdef struct Stretch:
    int64_t row  # the parse row at its end; then the character row, as the end moves left
    int64_t start
    int64_t end


def sample_stretches(IndexView view, stretch_array, int64_t piece_count, int64_t longest_unsampled):
    """Walk back through stretches of text; give the (row, position) of their samples, flat.

    Every stretch is sampled at its start, and a long one at regular steps too.
    """
    cdef Stretch* stretches = <Stretch*>address(stretch_array)
    cdef int64_t index, first = 0, count = len(stretch_array)
    cdef Vector samples = Vector(NULL, 0, 0)
    try:
        with nogil:
            for index in range(count):
                if stretches[index].row >= piece_count:
                    stretches[index].row += view.phrases.row_offsets[trigger_slot(
                        &view.triggers,
                        kmer_at(view.text.words, stretches[index].end, view.triggers.width))]
            while first < count:
                walk_together(
                    view, stretches + first, min(count - first, WALKS), longest_unsampled, &samples)
                first += WALKS
        return take_integers(&samples)
    finally:
        release(&samples)


cdef int walk_together(
    IndexView view, Stretch* stretches, int count, int64_t longest_unsampled, Vector* samples
) except -1 nogil:
    cdef int64_t spacing_masks[WALKS]
    cdef Stretch* stretch
    cdef int index
    for index in range(count):
        stretch = stretches + index
        spacing_masks[index] = (
            SAMPLE_SPACING - 1 if stretch.end - stretch.start > longest_unsampled else -1)
    while count:
        for index in range(count - 1, -1, -1):
            stretch = stretches + index
            stretch.end -= 1
            stretch.row = step_back(&view.chars, base_at(view.text.words, stretch.end), stretch.row)
            prefetch_row(&view.chars, stretch.row)
            if (stretch.end - stretch.start) & spacing_masks[index] == 0:
                append_integer(samples, stretch.row)
                append_integer(samples, stretch.end)
            if stretch.end == stretch.start:
                count -= 1
                stretches[index], spacing_masks[index] = stretches[count], spacing_masks[count]
    return 0


def flag_samples(IndexView view, sample_rows):
    cdef const int64_t* rows = <int64_t*>address(sample_rows)
    cdef int64_t index
    for index in range(len(sample_rows)):
        block_of(&view.chars, rows[index]).counts[<int>HAS_SAMPLE] |= <uint32_t>1 << FLAG_SHIFT
