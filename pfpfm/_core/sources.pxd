"""Where a match occurs, as its search left it: at character rows, or at a few places."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from .matcher cimport FEW_PLACES, Match, Matcher
from .memory cimport Vector, append
from .packed cimport kmer_at


cdef struct Source:
    # It may describe the match's reverse complement, which occurs in the same records.
    int64_t count
    int64_t row  # the first, or -1 if the places are given
    uint64_t window  # with a row: the first w bases, of which `unseen` lie past the match's end
    int64_t unseen
    int64_t places[FEW_PLACES]


cdef inline void set_rows(
    Source* source, int64_t row, const uint64_t* words, int64_t start, int64_t end, int width
) noexcept nogil:
    source.row = row
    source.window = kmer_at(words, start, width)
    source.unseen = width - (end - start)


cdef inline int64_t note_source(
    Vector* sources, const Matcher* matcher, const Match* match, int64_t count, int64_t place
) except -1 nogil:
    """Append a seed's source and give its number. Unless it has one known place, it is `match`."""
    cdef Source* source = <Source*>append(sources, sizeof(Source))
    source.count, source.row = count, -1
    if count == 1 and place >= 0:
        source.places[0] = place
    elif match.place >= 0:
        memcpy(source.places, match.places, sizeof(source.places))
    else:
        set_rows(source, match.low, matcher.query.words, match.start, match.end,
                 matcher.triggers.width)
    return sources.count - 1
