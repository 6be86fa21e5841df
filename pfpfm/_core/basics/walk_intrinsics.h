/* The vector kernel of plain/walks.pxd. It follows the rules of intrinsics.h. */
#ifndef PFPFM_WALK_INTRINSICS_H
#define PFPFM_WALK_INTRINSICS_H

#include "intrinsics.h"

/* walk.pxd explains the fields. Each pair is half of a vector. */
typedef struct {
    int64_t rows[2], previous[2];
    uint64_t bases;
    int64_t least;
    const uint64_t *planes[2];
    const uint32_t *counts[2];
    const int64_t *totals[2];
    void *owner;
} pfpfm_walk;

#if defined(__x86_64__)

#define PFPFM_ALL(value) _mm256_set1_epi64x((int64_t)(value))
#define PFPFM_LOAD(first, second) \
    _mm256_loadu2_m128i((const __m128i *)(second), (const __m128i *)(first))
#define PFPFM_STORE(field, value) \
    _mm256_storeu2_m128i((__m128i *)&walk[1].field, (__m128i *)&walk[0].field, value)

PFPFM_AVX2 static CYTHON_INLINE __m256i pfpfm_popcounts(__m256i words) {
    const __m256i nibble = _mm256_set1_epi8(15);
    const __m256i ones = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m256i bytes = _mm256_shuffle_epi8(ones, words & nibble)
                    + _mm256_shuffle_epi8(ones, _mm256_srli_epi64(words, 4) & nibble);
    return _mm256_sad_epu8(bytes, _mm256_setzero_si256());
}

/* The twin of char_index.step_back, for both ends of two walks, in blocks without a flag. */
PFPFM_AVX2 static CYTHON_INLINE __m256i pfpfm_step_two(const pfpfm_walk *walk, __m256i rows,
                                                       __m256i bases, __m256i counts) {
    __m256i low = PFPFM_LOAD(walk[0].planes[0], walk[1].planes[0]);
    __m256i high = PFPFM_LOAD(walk[0].planes[1], walk[1].planes[1]);
    __m256i zero = _mm256_setzero_si256();
    __m256i with_base =
        (_mm256_unpacklo_epi64(low, high) ^ _mm256_cmpeq_epi64(bases & PFPFM_ALL(1), zero))
        & (_mm256_unpackhi_epi64(low, high) ^ _mm256_cmpeq_epi64(bases & PFPFM_ALL(2), zero));
    __m256i group = PFPFM_LOAD(walk[0].planes, walk[1].planes) & PFPFM_ALL(48);
    __m256i backwards = _mm256_cmpeq_epi64(group, PFPFM_ALL(16));
    __m256i uncounted = _mm256_sllv_epi64(PFPFM_ALL(-1), rows & PFPFM_ALL(63)) ^ backwards;
    __m256i within = pfpfm_popcounts(_mm256_andnot_si256(uncounted, with_base));
    __m256i totals = _mm256_set_epi64x(*walk[1].totals[1], *walk[1].totals[0], *walk[0].totals[1],
                                       *walk[0].totals[0]);
    /* A flag spoils the sum, which is then not used. */
    return totals + (counts & PFPFM_ALL(0xFFFFFF)) + ((within ^ backwards) - backwards)
           + (_mm256_srli_epi64(counts, 24) & _mm256_cmpeq_epi64(group, PFPFM_ALL(48)));
}

/* The twin of walks.aim_walk. Rows are below 2^38, and blocks start on a cache line. */
PFPFM_AVX2 static CYTHON_INLINE void pfpfm_aim_two(pfpfm_walk *walk, __m256i rows, __m256i bases,
                                                   __m256i blocks, __m256i superblocks) {
    __m256i groups = _mm256_srli_epi64(rows, 6);
    __m256i numbers = _mm256_srli_epi64(_mm256_mul_epu32(groups, PFPFM_ALL(0xAAAAAAAB)), 33);
    __m256i base = _mm256_slli_epi64(bases & PFPFM_ALL(3), 2);
    PFPFM_STORE(planes, blocks + PFPFM_ALL(16) + _mm256_slli_epi64(groups + numbers, 4));
    PFPFM_STORE(counts, blocks + _mm256_slli_epi64(numbers, 6) + base);
    PFPFM_STORE(totals,
                superblocks + _mm256_slli_epi64(_mm256_srli_epi64(numbers, 16), 5) + base + base);
    for (int i = 0; i < 4; i++) pfpfm_prefetch_outer(walk[i >> 1].counts[i & 1]);
}

/* The twin of walks.step_portably. An odd count takes the next walk along. */
PFPFM_AVX2 static uint64_t pfpfm_step_walks_avx2(pfpfm_walk *walks, int count, const void *blocks,
                                                 const int64_t *superblocks) {
    uint64_t stopped = 0;
    for (int number = 0; number < count; number += 2) {
        pfpfm_walk *walk = walks + number;
        __m256i rows = PFPFM_LOAD(walk[0].rows, walk[1].rows);
        __m256i control = PFPFM_LOAD(&walk[0].bases, &walk[1].bases);
        __m256i bases = _mm256_unpacklo_epi64(control, control);
        __m256i counts = _mm256_cvtepu32_epi64(_mm_set_epi32(
            *walk[1].counts[1], *walk[1].counts[0], *walk[0].counts[1], *walk[0].counts[0]));
        PFPFM_STORE(previous, rows);
        rows = pfpfm_step_two(walk, rows, bases, counts);
        bases = _mm256_srli_epi64(bases, 2);
        PFPFM_STORE(rows, rows);
        PFPFM_STORE(bases, _mm256_blend_epi32(bases, control, 0xCC));
        pfpfm_aim_two(walk, rows, bases, PFPFM_ALL(blocks), PFPFM_ALL(superblocks));

        /* A sign bit in either half of a walk stops it: no base left, too few rows, or a flag. */
        __m256i spare = _mm256_blend_epi32(bases - PFPFM_ALL(2),
                                           rows - _mm256_slli_si256(rows, 8) - control, 0xCC);
        int signs = _mm256_movemask_pd((__m256d)(spare | _mm256_slli_epi64(counts, 32)));
        stopped |= (uint64_t)(((signs & 3) != 0) | (signs > 3) << 1) << number;
    }
    return stopped;
}

#else
#define pfpfm_step_walks_avx2(...) (__builtin_trap(), 0)
#endif
#endif
