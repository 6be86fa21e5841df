from libc.stdint cimport int64_t, uint64_t

from ..searches.matcher cimport Queue
from ..structures.kmer_filter cimport KmerFilter
from ..structures.phrase_index cimport PhraseIndex
from ..structures.text cimport Query, Range, Text
from ..structures.triggers cimport Triggers
from ..view cimport IndexView
from .diagonal cimport Diagonal


cdef enum Verdict:
    UNDECIDED
    ABSENT  # a phrase of the stretch is not in the text
    ANCHORED


cdef enum AnchorStage:
    # What an anchor waits for, having asked for the memory that it needs.
    PHRASE_SLOT
    PHRASE_PLACE
    PHRASE_TEXT
    DECIDED
    ANCHOR_STAGES


cdef struct Anchor:
    # The caller's question: where does the query lie, from about `look_from` on?
    Range bounds  # the stretch of the query that a match must stay in
    int64_t look_from
    void* owner

    Verdict verdict
    Diagonal diagonal

    int attempts  # they alternate between the strands
    Range unseen  # where the next attempt looks for a phrase
    Range phrase
    uint64_t hashed
    int64_t place  # a parse row at first


cdef struct Anchorer:
    Text text
    Triggers triggers
    PhraseIndex phrases
    KmerFilter kmers
    Query query
    bint for_seeds  # an absent phrase decides nothing, and the caller will follow the diagonal
    int64_t credit  # for further attempts, which are in vain where every phrase is repeated
    Queue queues[<int>ANCHOR_STAGES]


cdef void set_up_anchorer(
    Anchorer* anchorer, IndexView view, Query query, bint for_seeds) noexcept nogil
cdef void begin_anchor(Anchorer* anchorer, Anchor* anchor) noexcept nogil
cdef int advance_anchors(Anchorer* anchorer) noexcept nogil


cdef inline bint has_anchors(IndexView view) noexcept nogil:
    """They take the text, and a map that lists the phrases that occur once."""
    return not (view.has_runs or view.phrases.is_partial)


cdef inline Anchor* decided_anchor(const Anchorer* anchorer, int index) noexcept nogil:
    """Take them in order, and begin no other anchor than the one just taken."""
    return <Anchor*>anchorer.queues[<int>DECIDED].waiting[index]
