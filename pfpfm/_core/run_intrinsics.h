/* The vector kernels of runs/run_bwt.pxd. They follow the rules of intrinsics.h. */
#ifndef PFPFM_RUN_INTRINSICS_H
#define PFPFM_RUN_INTRINSICS_H

#include "intrinsics.h"

#if defined(__x86_64__)

/* How many of the ascending words 1 to 15 of a cache line are at most `offset`. */
static CYTHON_INLINE int pfpfm_count_starts(const void *line, int32_t offset) {
    const __m128i *words = (const __m128i *)line;
    const __m128i bound = _mm_set1_epi32(offset);
    __m128i above = _mm_packs_epi16(
        _mm_packs_epi32(_mm_cmpgt_epi32(words[0], bound), _mm_cmpgt_epi32(words[1], bound)),
        _mm_packs_epi32(_mm_cmpgt_epi32(words[2], bound), _mm_cmpgt_epi32(words[3], bound)));
    return __builtin_ctz((unsigned)_mm_movemask_epi8(above) >> 1 | 0x8000);
}

PFPFM_AVX2 static CYTHON_INLINE __m256i pfpfm_clipped_lengths(__m256i starts, __m256i ends,
                                                              __m256i bound, __m256i base) {
    __m256i lengths = _mm256_sub_epi32(_mm256_min_epu32(_mm256_srli_epi32(ends, 3), bound),
                                       _mm256_min_epu32(_mm256_srli_epi32(starts, 3), bound));
    return _mm256_and_si256(
        lengths, _mm256_cmpeq_epi32(_mm256_and_si256(ends, _mm256_set1_epi32(7)), base));
}

/* The vector twin of run_bwt.rank_portably, for two blocks: `low` in the low half of the result. */
PFPFM_AVX2 static uint64_t pfpfm_rank_runs_avx2(const uint32_t *low, uint32_t low_offset,
                                                const uint32_t *high, uint32_t high_offset,
                                                uint32_t base) {
#define PFPFM_BOTH(word) _mm256_loadu2_m128i((const __m128i *)(high + word), \
                                             (const __m128i *)(low + word))
    const __m256i bound = _mm256_set_m128i(_mm_set1_epi32(high_offset), _mm_set1_epi32(low_offset));
    const __m256i bases = _mm256_set1_epi32(base);
    __m256i first = PFPFM_BOTH(4), second = PFPFM_BOTH(8), third = PFPFM_BOTH(12);
#undef PFPFM_BOTH
    __m256i sums = _mm256_add_epi32(
        _mm256_add_epi32(
            pfpfm_clipped_lengths(_mm256_slli_si256(first, 4), first, bound, bases),
            pfpfm_clipped_lengths(_mm256_alignr_epi8(second, first, 12), second, bound, bases)),
        pfpfm_clipped_lengths(_mm256_alignr_epi8(third, second, 12), third, bound, bases));
    sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32(sums, 0x4E));
    sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32(sums, 0xB1));
    uint32_t low_rank = low[base] + _mm_cvtsi128_si32(_mm256_castsi256_si128(sums));
    uint32_t high_rank = high[base] + _mm_cvtsi128_si32(_mm256_extracti128_si256(sums, 1));
    return (uint64_t)high_rank << 32 | low_rank;
}

#else

#define pfpfm_rank_runs_avx2(...) (__builtin_trap(), 0)

static inline int pfpfm_count_starts(const void *line, int32_t offset) {
    int count = 0;
    for (int i = 1; i < 16; i++) count += ((const int32_t *)line)[i] <= offset;
    return count;
}

#endif
#endif
