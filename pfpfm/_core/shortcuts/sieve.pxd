"""Rule out the starts of seeds with the k-mer filter.

No seed holds an absent k-mer. So one absent k-mer rules out L - k + 1 starts, and a few probes
clear the surroundings of a sequencing error or a stretch of foreign sequence. A sweep strides on
after an absent k-mer and backs off after a present one. Many sweeps take turns, a probe each, in
a loop that has no branch on what a probe found.
"""

from libc.stdint cimport int64_t, uint64_t

from ..basics.bits cimport prefetch, prefetch_outer
from ..basics.packed cimport kmer_at, word_at
from ..searches.matcher cimport MAX_LANES
from ..structures.kmer_filter cimport KmerFilter, filter_bits, filter_word, hash_kmer
from ..structures.kmer_sample cimport bases_since_sample
from ..structures.text cimport Query


cdef struct Sweep:
    # The caller's question. No probe lies before `lowest`, which an absent k-mer moves past itself.
    int64_t lowest
    int64_t position  # of the probe in flight
    int64_t barrier  # the last k-mer that is expected to be absent
    int64_t goal  # the sweep ends when `lowest` gets here, or when the k-mer there is present
    void* owner

    int64_t retreat  # how many present k-mers came in a row
    const uint64_t* word
    uint64_t bits


cdef struct Sieve:
    KmerFilter kmers
    Query query
    int64_t stride
    int count
    int aimed  # the sweeps from here on are new, and have no probe in flight
    Sweep* sweeps[MAX_LANES]


cdef inline void aim_probe(Sweep* sweep, const KmerFilter* kmers, Query query) noexcept nogil:
    cdef int64_t mirrored = query.mirror - sweep.position - kmers.k
    cdef uint64_t hashed = hash_kmer(
        kmer_at(query.words, sweep.position, kmers.k), kmer_at(query.words, mirrored, kmers.k))
    sweep.word = kmers.words + filter_word(kmers, hashed)
    sweep.bits = filter_bits(hashed)
    prefetch_outer(sweep.word)
    prefetch(query.words + (sweep.position >> 5) + 4)
    prefetch(query.words + (mirrored >> 5) - 4)


cdef inline void aim_at_sample(Sweep* sweep, const KmerFilter* kmers, Query query) noexcept nogil:
    """Step back to a k-mer that the filter knows of. Any other one passes for present."""
    cdef int64_t back = bases_since_sample(
        word_at(query.words, sweep.position + kmers.k - 32), kmers.k)
    cdef bint is_known = (back < 32) & (sweep.position - back >= sweep.lowest)
    sweep.position = max(sweep.position - back, sweep.lowest)
    aim_probe(sweep, kmers, query)
    sweep.bits &= -<uint64_t>is_known


cdef inline void begin_sweep(Sieve* sieve, Sweep* sweep, bint expects_seed) noexcept nogil:
    """Where a seed is expected, a present k-mer is followed at once by the lowest one."""
    sweep.retreat = sieve.stride * expects_seed
    sieve.sweeps[sieve.count] = sweep
    sieve.count += 1


cdef inline int advance_sweeps(Sieve* sieve, Sweep** ended) noexcept nogil:
    """Give every sweep one turn; list and count those that have ended."""
    cdef KmerFilter kmers = sieve.kmers
    cdef Query query = sieve.query
    cdef Sweep* sweep
    cdef int64_t present, position, onward, back, stride = sieve.stride
    cdef int index, kept = 0, count = sieve.aimed
    cdef bint goes_on
    for index in range(count):
        sweep = sieve.sweeps[index]
        position = sweep.position
        present = -<int64_t>(sweep.bits & ~sweep.word[0] == 0)  # all ones, or none
        goes_on = (sweep.lowest - position & present | position + 1 - sweep.goal & ~present) < 0
        sweep.retreat = sweep.retreat + 1 & present
        sweep.lowest = sweep.lowest & present | position + 1 & ~present
        onward = min(position + stride, sweep.barrier)
        back = max(position - sweep.retreat, sweep.lowest)
        sweep.position = back & present | onward & ~present
        sieve.sweeps[kept] = ended[index - kept] = sweep
        kept += goes_on
    cdef int ended_count = count - kept
    for index in range(count, sieve.count):
        sieve.sweeps[index - ended_count] = sieve.sweeps[index]
    sieve.count = sieve.aimed = sieve.count - ended_count
    # Prefetches that lie close together wait for their page tables at the same time.
    if kmers.is_sampled:
        for index in range(sieve.count):
            aim_at_sample(sieve.sweeps[index], &kmers, query)
    else:
        for index in range(sieve.count):
            aim_probe(sieve.sweeps[index], &kmers, query)
    return ended_count
