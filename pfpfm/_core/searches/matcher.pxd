from libc.stdint cimport int64_t, uint64_t

from ..plain.char_index cimport CharIndex
from ..plain.frequent_kmers cimport FrequentKmers
from ..runs.phrase_book cimport PhraseBook, Spelling
from ..runs.run_bwt cimport RunBwt
from ..structures.phrase_index cimport PhraseIndex, Run
from ..structures.text cimport Query, Text
from ..structures.triggers cimport Triggers
from ..structures.walk cimport Walk
from ..view cimport IndexView


cpdef enum Method:
    CHARS
    PHRASES
    AUTO


cdef enum:
    MAX_LANES = 64
    FEW_PLACES = 12  # up to here, comparing with the text beats more steps


cdef enum Stage:
    # What a match waits for, having asked for the memory that it needs.
    TABLE
    PHRASE_PROBE
    PHRASE_STEP
    PLACES
    COMPARISON
    # These four belong to the runs layout, which has no PLACES or COMPARISON.
    PREFIX_SEARCH
    PREFIX_ROWS
    SPELLING
    SKIPS
    FINISHED
    STAGE_COUNT


cdef struct Match:
    # The caller's question: the longest suffix of query [floor, end) that occurs often enough.
    int64_t floor
    int64_t end
    int64_t known_start  # the caller knows a maximal match [known_start, end); `end` if not

    # The answer, and the state until then: query [start, end) has the rows [low, high).
    int64_t start
    int64_t low
    int64_t high
    int64_t count
    int64_t place  # -1, or the first of places[:count], which then are all its text positions

    int64_t pause  # where the character steps stop to take stock
    bint pause_is_trigger
    bint by_phrases
    int64_t pause_count  # they also stop at this count
    int64_t checked  # query [checked, end) is certain; before it, hashes were trusted
    int64_t phrase_start
    uint64_t hashed  # that phrase, or the k-mer with which the match ends
    const Run* low_run
    const Run* high_run
    int64_t run_count  # or of phrases, while [low, high) are phrases of the dictionary
    const Spelling* spelling
    int64_t places[FEW_PLACES]


cdef struct Queue:
    int count
    void* waiting[MAX_LANES]  # matches, or anchors


cdef struct Matcher:
    Text text
    Triggers triggers
    CharIndex chars
    FrequentKmers frequent
    PhraseIndex phrases
    bint has_runs
    RunBwt run_bwt
    PhraseBook book
    Query query
    bint uses_dictionary
    bint by_phrases
    int64_t few_places  # 0 when the text may be used for checking only
    int64_t min_count
    int64_t min_length  # a shorter answer may be overstated, though never up to this length
    Queue queues[<int>STAGE_COUNT]
    int walk_count
    Walk walks[MAX_LANES + 1]


cdef void set_up_matcher(
    Matcher* matcher, IndexView view, Query query, Method method, int64_t min_count,
    int64_t min_length) noexcept nogil
cdef void begin_match(
    Matcher* matcher, Match* match, int64_t floor, int64_t end, int64_t known_start
) noexcept nogil
cdef void turn_around(Matcher* matcher, Match* match, int64_t floor) noexcept nogil
cdef void advance_matches(Matcher* matcher) noexcept nogil


cdef inline void enqueue(Queue* queue, void* item) noexcept nogil:
    queue.waiting[queue.count] = item
    queue.count += 1


cdef inline int drain(Queue* queue) noexcept nogil:
    """Empty a queue, and count the items that its array still holds.

    They may be handled in order where they lie: each can only queue itself again.
    """
    cdef int count = queue.count
    queue.count = 0
    return count
