"""Anchors: a phrase that occurs once fixes a read's place in the text, with no search step.

The other strand of a read has triggers of its own, and so gives a second chance.
"""

from ..basics.bits cimport field_at, low_bits, prefetch_field, trailing_zeros
from ..searches.matcher cimport drain, enqueue
from ..structures.kmer_filter cimport prefetch_unique
from ..structures.phrase_index cimport Run, find_phrase, hash_phrase, prefetch_phrase
from ..structures.text cimport (extend_far_right, extend_left, forward_start, mirrored,
                                piece_around, prefetch_text)
from ..structures.triggers cimport trigger_words
from .diagonal cimport diagonal_at


cdef enum:
    LOOK_AHEAD = 256  # bases in which to choose a phrase
    LONG_ENOUGH = 30  # a longer phrase is hardly more often unique, and more often holds an error
    PREFETCHED_BASES = 1024
    ATTEMPTS = 4
    FIRST_CREDIT = 64
    REWARD = 8  # an anchor saves about as much as this many attempts cost


cdef void set_up_anchorer(
    Anchorer* anchorer, IndexView view, Query query, bint for_seeds
) noexcept nogil:
    cdef int stage
    anchorer.text = view.text
    anchorer.triggers = view.triggers
    anchorer.phrases = view.phrases
    anchorer.kmers = view.kmers
    anchorer.query = query
    anchorer.for_seeds = for_seeds
    # Only an index of both strands has a k-mer filter.
    anchorer.credit = FIRST_CREDIT if view.kmers.words != NULL else 0
    for stage in range(<int>ANCHOR_STAGES):
        anchorer.queues[stage].count = 0


cdef inline void wait_for(Anchorer* anchorer, AnchorStage stage, Anchor* anchor) noexcept nogil:
    enqueue(&anchorer.queues[<int>stage], anchor)


cdef inline void decide(Anchorer* anchorer, Anchor* anchor, Verdict verdict) noexcept nogil:
    anchor.verdict = verdict
    wait_for(anchorer, DECIDED, anchor)


cdef inline Range choose_phrase(
    const Triggers* triggers, const Query* query, Range stretch
) noexcept nogil:
    """The first long phrase inside a stretch, else the longest, else an empty range."""
    cdef Range best = Range(0, 0)
    cdef int64_t trigger, start = stretch.start & ~31, previous = stretch.end
    cdef int64_t last = stretch.end - triggers.width
    cdef uint64_t halves[2]
    cdef uint64_t bits, wanted = ~low_bits(stretch.start & 31)
    while start <= last:
        trigger_words(triggers, query.words + (start >> 5), halves)
        halves[0] &= wanted
        while halves[0] | halves[1]:
            bits = halves[0] if halves[0] else halves[1]
            trigger = start + trailing_zeros(bits) + 64 * (halves[0] == 0)
            halves[1] &= halves[1] - (halves[0] == 0)
            halves[0] &= halves[0] - 1
            if trigger > last:
                return best
            if trigger + triggers.width - previous >= LONG_ENOUGH:
                return Range(previous, trigger + triggers.width)
            if trigger > previous and trigger + triggers.width - previous > best.end - best.start:
                best = Range(previous, trigger + triggers.width)
            previous = trigger
        start += 128
        wanted = ~(<uint64_t>0)
    return best


cdef void begin_anchor(Anchorer* anchorer, Anchor* anchor) noexcept nogil:
    anchor.attempts = 0
    anchor.unseen = Range(anchor.look_from, min(anchor.look_from + LOOK_AHEAD, anchor.bounds.end))
    attempt(anchorer, anchor)


cdef void attempt(Anchorer* anchorer, Anchor* anchor) noexcept nogil:
    """Look up another phrase: the read's from the left, its mirror image's from the right."""
    cdef const Query* query = &anchorer.query
    while anchor.attempts == 0 or anchor.attempts < ATTEMPTS and anchorer.credit > 0:
        anchorer.credit -= anchor.attempts > 0
        anchor.phrase = choose_phrase(
            &anchorer.triggers, query,
            mirrored(query, anchor.unseen) if anchor.attempts & 1 else anchor.unseen)
        anchor.attempts += 1
        if anchor.phrase.end:
            anchor.hashed = hash_phrase(
                &anchorer.phrases, query.words, anchor.phrase.start, anchor.phrase.end)
            prefetch_phrase(&anchorer.phrases, anchor.hashed)
            wait_for(anchorer, PHRASE_SLOT, anchor)
            return
    decide(anchorer, anchor, UNDECIDED)


cdef inline bint is_mirrored(const Anchor* anchor) noexcept nogil:
    return not anchor.attempts & 1


cdef inline void read_slot(Anchorer* anchorer, Anchor* anchor) noexcept nogil:
    cdef bint repeated = False
    cdef const Run* slot = find_phrase(&anchorer.phrases, anchor.hashed, &repeated)
    if slot != NULL and not repeated:
        anchor.place = slot.row
        prefetch_field(&anchorer.phrases.positions, slot.row)
        wait_for(anchorer, PHRASE_PLACE, anchor)
    elif slot == NULL and not anchorer.for_seeds:
        decide(anchorer, anchor, ABSENT)
    else:
        if is_mirrored(anchor):
            anchor.unseen.end = anchorer.query.mirror - anchor.phrase.start - 1
        else:
            anchor.unseen.start = anchor.phrase.start + 1
        attempt(anchorer, anchor)


cdef inline void read_place(Anchorer* anchorer, Anchor* anchor) noexcept nogil:
    cdef const Text* text = &anchorer.text
    cdef int64_t place = field_at(&anchorer.phrases.positions, anchor.place)
    if is_mirrored(anchor):
        anchor.phrase = mirrored(&anchorer.query, anchor.phrase)
        place = max(2 * text.length - place - (anchor.phrase.end - anchor.phrase.start), 0)
    anchor.place = place
    cdef int64_t offset = anchor.look_from - anchor.phrase.start
    cdef int64_t reach = min(anchor.bounds.end - anchor.phrase.start, PREFETCHED_BASES)
    while offset < reach:
        prefetch_text(text, place + offset)
        offset += 256
    prefetch_text(text, place + reach)
    if anchorer.for_seeds:
        prefetch_unique(&anchorer.kmers, forward_start(text, place, 1))
    wait_for(anchorer, PHRASE_TEXT, anchor)


cdef inline void compare(Anchorer* anchorer, Anchor* anchor) noexcept nogil:
    cdef const Text* text = &anchorer.text
    cdef Range phrase = anchor.phrase, piece = piece_around(text, anchor.place)
    cdef int64_t end = phrase.start + extend_far_right(
        text, anchor.place, &anchorer.query, phrase.start,
        min(piece.end - anchor.place, anchor.bounds.end - phrase.start))
    if end < phrase.end:
        decide(anchorer, anchor, UNDECIDED)  # the slot was another phrase's
        return
    cdef int64_t start = phrase.start - extend_left(
        text, anchor.place, &anchorer.query, phrase.start,
        min(anchor.place - piece.start, phrase.start - anchor.bounds.start))
    anchor.diagonal = diagonal_at(
        Range(start, end), anchor.place - (phrase.start - start), piece, phrase.end)
    anchorer.credit += REWARD * (anchor.attempts > 1)
    decide(anchorer, anchor, ANCHORED)


cdef int advance_anchors(Anchorer* anchorer) noexcept nogil:
    """Give every waiting anchor one turn, and count those that `decided_anchor` now gives."""
    cdef Queue* queues = anchorer.queues
    cdef int index
    for index in range(drain(&queues[<int>PHRASE_TEXT])):
        compare(anchorer, <Anchor*>queues[<int>PHRASE_TEXT].waiting[index])
    for index in range(drain(&queues[<int>PHRASE_PLACE])):
        read_place(anchorer, <Anchor*>queues[<int>PHRASE_PLACE].waiting[index])
    for index in range(drain(&queues[<int>PHRASE_SLOT])):
        read_slot(anchorer, <Anchor*>queues[<int>PHRASE_SLOT].waiting[index])
    return drain(&queues[<int>DECIDED])
