"""From rows of the character index to parse rows, an interval at a time, and on to the text.

An interval is extended leftwards by every base that precedes it, until each part of it starts
with a trigger or at the start of a piece. Near-copies stay together, and so share those steps.
"""

from ..basics.bits cimport field_at, prefetch, prefetch_field, trailing_zeros
from ..basics.memory cimport address, append, integers
from ..basics.ordered cimport count_below
from ..basics.packed cimport kmer_at
from ..plain.char_index cimport possible_bases, sampled_position
from ..runs.phrase_book cimport advance_of, following_row, phrase_of_row, run_of_row, spelling_of
from ..runs.run_bwt cimport RunBlock, find_block, step_by_all_bases
from ..runs.run_samples cimport marked_position, position_below, prefetch_bucket, prefetch_lasts
from ..steps cimport prefetch_rows, step_rows
from ..structures.phrase_index cimport Run
from ..structures.triggers cimport is_trigger, trigger_slot


cdef enum:
    AT_ONCE = 32


cdef int add_pattern(
    IndexView view, Vector* branches, int64_t owner, Range rows, const uint64_t* words, Range bases
) except -1 nogil:
    """Queue a pattern's rows, or the first few of them, for split_rows."""
    (<Branch*>append(branches, sizeof(Branch)))[0] = Branch(
        owner, Range(rows.start, rows.end), 0, kmer_at(words, bases.start, view.triggers.width),
        view.triggers.width - (bases.end - bases.start))
    return 0


cdef int split_rows(IndexView view, Vector* branches, Vector* parts) except -1 nogil:
    """Empty the branches, and append their parts in no useful order."""
    cdef Branch taken[AT_ONCE]
    cdef const RunBlock* blocks[AT_ONCE][2]
    cdef const Branch* branch
    cdef int index, count
    while branches.count:
        count = 0
        while count < AT_ONCE and branches.count:
            branches.count -= 1
            branch = <Branch*>branches.items + branches.count
            if not settle_branch(view, branch, parts):
                taken[count] = branch[0]
                count += 1
        for index in range(count if view.has_runs else 0):
            blocks[index][0] = find_block(&view.run_bwt, taken[index].rows.start)
            blocks[index][1] = find_block(&view.run_bwt, taken[index].rows.end)
            prefetch(blocks[index][0])
            prefetch(blocks[index][1])
        for index in range(count):
            extend_branch(view, &taken[index], blocks[index], branches, parts)
    return 0


cdef int split_once(
    IndexView view, const Branch* branch, Vector* branches, Vector* parts
) except -1 nogil:
    """Append what one step makes of a branch, which must lie outside the vector."""
    cdef const RunBlock* blocks[2]
    if settle_branch(view, branch, parts):
        return 0
    if view.has_runs:
        blocks[0] = find_block(&view.run_bwt, branch.rows.start)
        blocks[1] = find_block(&view.run_bwt, branch.rows.end)
    return extend_branch(view, branch, blocks, branches, parts)


cdef inline int settle_branch(IndexView view, const Branch* branch, Vector* parts) except -1 nogil:
    """Make a part of a branch that starts with a trigger, and tell whether it does."""
    if branch.unseen > 0 or not is_trigger(&view.triggers, branch.window):
        return 0
    (<Part*>append(parts, sizeof(Part)))[0] = Part(
        branch.owner,
        branch.rows.start - view.phrases.row_offsets[trigger_slot(&view.triggers, branch.window)],
        branch.rows.end - branch.rows.start, branch.steps)
    return 1


cdef inline int extend_branch(
    IndexView view, const Branch* branch, const RunBlock** blocks, Vector* branches, Vector* parts
) except -1 nogil:
    cdef Range rows[4]
    cdef int64_t size = branch.rows.end - branch.rows.start, bases_before = 0, found = 0
    cdef uint64_t base, possible, present = 0
    if view.has_runs:
        step_by_all_bases(&view.run_bwt, branch.rows, blocks[0], blocks[1], rows)
    else:
        for base in range(4):
            rows[base] = Range(0, 0)
        possible = possible_bases(&view.chars, branch.rows.start, branch.rows.end)
        while possible:
            base = trailing_zeros(possible)
            possible &= possible - 1
            rows[base] = step_rows(view, base, branch.rows)
    for base in range(4):
        found += rows[base].end - rows[base].start
        present |= <uint64_t>(rows[base].start < rows[base].end) << base
    while present:
        base = trailing_zeros(present)
        present &= present - 1
        prefetch_rows(view, rows[base])
        (<Branch*>append(branches, sizeof(Branch)))[0] = Branch(
            branch.owner, Range(rows[base].start, rows[base].end), branch.steps + 1,
            branch.window >> 2 | base << (2 * view.triggers.width - 2), branch.unseen - 1)
    if found == size:
        return 0
    cdef int64_t separator, first
    if view.has_runs:
        for base in range(4):
            bases_before += rows[base].start - view.run_bwt.superblocks[base]
        first = branch.rows.start - bases_before
    else:
        first = count_below(&view.chars.separator_rows, branch.rows.start)
    for separator in range(first, first + size - found):
        (<Part*>append(parts, sizeof(Part)))[0] = Part(
            branch.owner, -1, 1, piece_after(view, separator) + branch.steps)
    return 0


cdef inline int64_t piece_after(IndexView view, int64_t separator) noexcept nogil:
    """The text position that follows a separator of the BWT."""
    if not view.has_runs:
        return sampled_position(&view.chars, view.chars.separator_rows.values[separator])
    cdef int64_t piece = view.samples.separator_pieces[separator]
    cdef int64_t forward_pieces = view.text.piece_count
    if piece < forward_pieces:
        return view.text.piece_starts.values[piece]
    return 2 * view.text.length - view.text.piece_starts.values[2 * forward_pieces - piece]


def row_positions(IndexView view, int64_t first_row, int64_t count):
    """The text positions of some parse rows, which must come after those of the terminators."""
    positions = integers(count)
    cdef int64_t* target = <int64_t*>address(positions)
    cdef Part part = Part(0, first_row, count, 0)
    with nogil:
        place_parts(view, &part, count > 0, &target)
    return positions


cdef struct Descent:
    # Rows of one run whose positions are still to be written, from the top.
    int64_t position
    int64_t offset
    int64_t* target
    int64_t* end


cdef void place_parts(
    IndexView view, const Part* parts, int64_t count, int64_t** targets
) noexcept nogil:
    """Write each part's text positions at targets[owner], and move that pointer past them."""
    cdef Descent descents[AT_ONCE]
    cdef const Run* runs = view.phrases.runs
    cdef const Part* part
    cdef int64_t* target
    cdef int64_t number, row, end, stop, run, position
    cdef int active = 0
    for number in range(count):
        part = parts + number
        row, end, target = part.row, part.row + part.count, targets[part.owner]
        targets[part.owner] += part.count
        if row < 0:
            target[0] = part.offset
        elif not view.has_runs:
            prefetch_field(&view.phrases.positions, max(parts[min(number + 8, count - 1)].row, 0))
            for row in range(part.row, end):
                target[row - part.row] = field_at(&view.phrases.positions, row) + part.offset
        elif view.samples.marks != NULL:
            for row in range(part.row, end):
                target[row - part.row] = position_by_marks(view, row) + part.offset
        else:
            run = run_of_row(&view.book, runs, phrase_of_row(&view.book, row), row)
            while row < end:
                position = position_in_run(view, run, row)
                stop = min(<int64_t>runs[run + 1].row, end)
                target[0] = position + part.offset
                if stop - row > 1:
                    while active == AT_ONCE:
                        active = descend(view, descents, active)
                    prefetch_bucket(&view.samples, position)
                    descents[active] = Descent(
                        position, part.offset, target + 1, target + stop - row)
                    active += 1
                target += stop - row
                row = stop
                run += 1
    while active:
        active = descend(view, descents, active)


cdef int64_t position_by_marks(IndexView view, int64_t row) noexcept nogil:
    """Follow a row through the text until it is marked, or is the terminator of its piece."""
    cdef const int64_t* starts = view.text.piece_starts.values
    cdef int64_t phrase, position, passed = 0, pieces = view.text.piece_count
    while row >= view.book.first_rows.values[0]:
        position = marked_position(&view.samples, row)
        if position >= 0:
            return position - passed
        phrase = phrase_of_row(&view.book, row)
        passed += advance_of(&view.triggers, spelling_of(&view.book, phrase))
        row = following_row(&view.book, view.phrases.runs, phrase, row)
    if row < pieces:
        return starts[row + 1] - passed
    return 2 * view.text.length - starts[2 * pieces - 1 - row] - passed


cdef inline int64_t position_in_run(IndexView view, int64_t run, int64_t row) noexcept nogil:
    """Follow a row through the text until it is the first of a run.

    The first row of a pattern gets there within the pattern, where it parts from the row above.
    Another row may go on for long, so once that would be quicker, it is counted down to instead.
    """
    cdef const Run* runs = view.phrases.runs
    cdef int64_t _, position, passed = 0, steps = 0
    cdef int64_t phrase = phrase_of_row(&view.book, row) if row != runs[run].row else 0
    while row - runs[run].row > steps:
        steps += 2
        passed += <int64_t>spelling_of(&view.book, phrase).length - view.triggers.width
        row += <int64_t>runs[run].next_row - runs[run].row
        phrase = phrase_of_row(&view.book, row)
        run = run_of_row(&view.book, runs, phrase, row)
    position = field_at(&view.samples.firsts, run)
    for _ in range(row - runs[run].row):
        position = position_below(&view.samples, position)
    return position - passed


cdef int descend(IndexView view, Descent* descents, int count) noexcept nogil:
    """Take each descent one row down, move the unfinished ones to the front and count them."""
    cdef Descent descent
    cdef int index, kept = 0
    for index in range(count):
        prefetch_lasts(&view.samples, descents[index].position)
    for index in range(count):
        descent = descents[index]
        descent.position = position_below(&view.samples, descent.position)
        prefetch_bucket(&view.samples, descent.position)
        descent.target[0] = descent.position + descent.offset
        descent.target += 1
        descents[kept] = descent
        kept += descent.target < descent.end
    return kept
