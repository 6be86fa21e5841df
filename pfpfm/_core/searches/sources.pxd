"""Where a match occurs, as its search left it: at character rows, or at a few places."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from ..basics.memory cimport Vector, append
from ..basics.packed cimport kmer_at
from .matcher cimport FEW_PLACES, Match, Matcher


cdef struct Source:
    # A seed's describes its reverse complement, unless it gives the one place of the seed itself.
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


cdef inline void describe_match(
    Source* source, const Matcher* matcher, const Match* match
) noexcept nogil:
    source.count, source.row = match.count, -1
    if match.place >= 0:
        memcpy(source.places, match.places, sizeof(source.places))
    else:
        set_rows(source, match.low, matcher.query.words, match.start, match.end,
                 matcher.triggers.width)


cdef inline int note_source(
    Vector* sources, const Matcher* matcher, const Match* match, int64_t count, int64_t place
) except -1 nogil:
    """Append a seed's source. Unless it has one known place, it is `match`."""
    cdef Source* source = <Source*>append(sources, sizeof(Source))
    if count == 1 and place >= 0:
        source.count, source.row, source.places[0] = 1, -1, place
    else:
        describe_match(source, matcher, match)
    return 0
