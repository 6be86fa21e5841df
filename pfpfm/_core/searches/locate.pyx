"""Turn rows into places in the reference."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from ..basics.bits cimport bit_length, field_at, prefetch_field
from ..basics.memory cimport Vector, address, integers, release, reserve
from ..plain.char_index cimport prefetch_row, sampled_position, step_back, stored_base
from ..structures.text cimport Range, Text, forward_start, piece_number
from ..structures.triggers cimport is_trigger, trigger_slot
from ..view cimport IndexView
from .packed_reads cimport PackedReads, Fragment
from .parts cimport Branch, Part, add_pattern, place_parts, split_rows


cdef enum:
    WALKS = 48
    FEW_HITS = 48  # sorted by insertion
    MAX_DIGIT_BITS = 11


cdef struct Hit:
    int64_t record
    int64_t strand
    int64_t start


cdef struct Walk:
    # A row on its way left through the text, to a trigger or a sample.
    int64_t* position
    int64_t row
    int64_t steps
    uint64_t window  # the w bases at the row, once `unseen` is not positive
    int64_t unseen
    bint is_parse_row


def locate_rows(IndexView view, PackedReads reads, answers, lengths, offsets):
    """Give the (record, strand, start) of pattern i's first offsets[i + 1] - offsets[i] rows.

    The chunk and the answers are those of count_patterns.
    """
    cdef const int64_t* rows = <int64_t*>address(answers) + reads.read_count
    cdef const int64_t* places = rows + reads.read_count
    cdef const int64_t* pattern_lengths = <int64_t*>address(lengths)
    cdef const int64_t* bounds = <int64_t*>address(offsets)
    table = integers((bounds[reads.read_count], 3))
    position_array = integers(bounds[reads.read_count])
    cdef Hit* hits = <Hit*>address(table)
    cdef int64_t* positions = <int64_t*>address(position_array)
    cdef int64_t read
    with nogil:
        place_intervals(view, reads, rows, bounds, positions)
        for read in range(reads.read_count):
            if rows[read] < 0 and bounds[read] < bounds[read + 1]:
                positions[bounds[read]] = places[read]
            name_hits(&view.text, positions + bounds[read], bounds[read + 1] - bounds[read],
                      pattern_lengths[read], hits + bounds[read])
    return table


cdef int place_intervals(
    IndexView view, PackedReads reads, const int64_t* rows, const int64_t* bounds,
    int64_t* positions
) except -1 nogil:
    cdef Vector branches = Vector(NULL, 0, 0), parts = Vector(NULL, 0, 0)
    cdef Vector targets = Vector(NULL, 0, 0)
    cdef Fragment* fragment
    cdef int64_t number, read, count
    try:
        reserve(&targets, reads.fragment_count, sizeof(int64_t*))
        for number in range(reads.fragment_count):
            fragment = &reads.fragments[number]
            read = fragment.read
            count = bounds[read + 1] - bounds[read]
            (<int64_t**>targets.items)[number] = positions + bounds[read]
            if count and rows[read] >= 0:
                add_pattern(view, &branches, number, Range(rows[read], rows[read] + count),
                            reads.query.words, Range(fragment.start, fragment.end))
        place_branches(view, &branches, &parts, <int64_t**>targets.items)
    finally:
        release(&branches)
        release(&parts)
        release(&targets)
    return 0


cdef int place_branches(
    IndexView view, Vector* branches, Vector* parts, int64_t** targets
) except -1 nogil:
    """Empty the branches into text positions at targets[owner], and move those pointers on.

    In the runs layout, `parts` is left with the parse rows, in the order of the positions.
    """
    if view.has_runs:
        parts.count = 0
        split_rows(view, branches, parts)
        place_parts(view, <Part*>parts.items, parts.count, targets)
    else:
        walk_rows(view, <Branch*>branches.items, branches.count, targets)
        branches.count = 0
    return 0


cdef void walk_rows(
    IndexView view, const Branch* branches, int64_t count, int64_t** targets
) noexcept nogil:
    cdef Walk walks[WALKS]
    cdef const Branch* branch
    cdef int64_t number, row
    cdef int active = 0
    for number in range(count):
        branch = branches + number
        for row in range(branch.rows.start, branch.rows.end):
            while active == WALKS:
                active = step_walks(view, walks, active)
            prefetch_row(&view.chars, row)
            walks[active] = Walk(targets[branch.owner], row, 0, branch.window, branch.unseen, False)
            targets[branch.owner] += 1
            active += 1
    while active:
        active = step_walks(view, walks, active)


cdef int step_walks(IndexView view, Walk* walks, int count) noexcept nogil:
    """Give each walk a turn, move the unfinished ones to the front and count them."""
    cdef int index, kept = 0
    cdef int64_t position
    for index in range(count):
        position = step_walk(view, &walks[index])
        if position >= 0:
            walks[index].position[0] = position + walks[index].steps
        else:
            if kept != index:
                walks[kept] = walks[index]
            kept += 1
    return kept


cdef inline int64_t step_walk(IndexView view, Walk* walk) noexcept nogil:
    """The text position of the walk's row if that is known, else -1."""
    cdef int64_t position
    cdef uint64_t base
    if walk.is_parse_row:
        return field_at(&view.phrases.positions, walk.row)
    if walk.unseen <= 0 and is_trigger(&view.triggers, walk.window):
        walk.row -= view.phrases.row_offsets[trigger_slot(&view.triggers, walk.window)]
        walk.is_parse_row = True
        prefetch_field(&view.phrases.positions, walk.row)
        return -1
    position = sampled_position(&view.chars, walk.row)
    if position < 0:
        # Every piece's start is sampled, so this is no separator.
        base = stored_base(&view.chars, walk.row)
        walk.row = step_back(&view.chars, base, walk.row)
        walk.window = walk.window >> 2 | base << (2 * view.triggers.width - 2)
        walk.unseen -= 1
        walk.steps += 1
        prefetch_row(&view.chars, walk.row)
    return position


cdef void name_hits(
    const Text* text, int64_t* positions, int64_t count, int64_t length, Hit* hits
) noexcept nogil:
    """Sort one pattern's text positions and put them in the reference's terms."""
    cdef int64_t index, piece, start
    for index in range(count):
        positions[index] = (2 * forward_start(text, positions[index], length)
                            + (positions[index] >= text.length))
    sort_integers(positions, <int64_t*>hits, count, bit_length(2 * text.length))
    for index in range(count):
        start = positions[index] >> 1
        piece = piece_number(text, start)
        hits[index] = Hit(text.piece_records[piece], positions[index] & 1,
                          start + text.piece_offsets[piece] - text.piece_starts.values[piece])


cdef void sort_integers(int64_t* values, int64_t* scratch, int64_t count, int bits) noexcept nogil:
    cdef int64_t starts[1 << MAX_DIGIT_BITS]
    cdef int64_t index, place, value, total
    if count <= FEW_HITS:
        for index in range(1, count):
            value, place = values[index], index
            while place and values[place - 1] > value:
                values[place] = values[place - 1]
                place -= 1
            values[place] = value
        return
    cdef int shift = 0, digit_bits = min(bit_length(count), <int>MAX_DIGIT_BITS)
    cdef int64_t mask = (1 << digit_bits) - 1
    while shift < bits:
        memset(starts, 0, (mask + 1) * sizeof(int64_t))
        for index in range(count):
            starts[values[index] >> shift & mask] += 1
        total = 0
        for index in range(mask + 1):
            starts[index], total = total, total + starts[index]
        for index in range(count):
            place = values[index] >> shift & mask
            scratch[starts[place]] = values[index]
            starts[place] += 1
        memcpy(values, scratch, count * sizeof(int64_t))
        shift += digit_bits
