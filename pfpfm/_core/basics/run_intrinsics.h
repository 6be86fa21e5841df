/* The vector kernels of runs/run_bwt.pxd. They follow the rules of intrinsics.h. */
#ifndef PFPFM_RUN_INTRINSICS_H
#define PFPFM_RUN_INTRINSICS_H

#include "intrinsics.h"

#if defined(__x86_64__)

/* How many of the ascending words 1 to 15 of a cache line are at most `offset`. */
static CYTHON_INLINE int pfpfm_count_starts(const void *line, int32_t offset) {
#if defined(__AVX2__)
    const __m256i *halves = (const __m256i *)line;
    const __m256i bound = _mm256_set1_epi32(offset);
    __m256i above = _mm256_packs_epi32(_mm256_cmpgt_epi32(halves[0], bound),
                                       _mm256_cmpgt_epi32(halves[1], bound));
    return __builtin_popcount(~(unsigned)_mm256_movemask_epi8(above) & 0x55555554);
#else
    const __m128i *words = (const __m128i *)line;
    const __m128i bound = _mm_set1_epi32(offset);
    __m128i above = _mm_packs_epi16(
        _mm_packs_epi32(_mm_cmpgt_epi32(words[0], bound), _mm_cmpgt_epi32(words[1], bound)),
        _mm_packs_epi32(_mm_cmpgt_epi32(words[2], bound), _mm_cmpgt_epi32(words[3], bound)));
    return __builtin_ctz((unsigned)_mm_movemask_epi8(above) >> 1 | 0x8000);
#endif
}

/* The twelve runs of two blocks, four to each half of a vector, cut off at the offsets. */
typedef struct {
    __m256i symbols[3], lengths[3];
} pfpfm_runs;

PFPFM_AVX2 static CYTHON_INLINE pfpfm_runs pfpfm_clip_runs(
    const uint32_t *low, uint32_t low_row, const uint32_t *high, uint32_t high_row,
    uint32_t offset_mask) {
    const __m256i bound = _mm256_set1_epi32(offset_mask) & _mm256_blend_epi32(
        _mm256_set1_epi32(low_row), _mm256_set1_epi32(high_row), 0xF0);
    __m256i previous = _mm256_setzero_si256();
    pfpfm_runs runs;
    for (int i = 0; i < 3; i++) {
        __m256i words = _mm256_loadu2_m128i((const __m128i *)high + 1 + i,
                                            (const __m128i *)low + 1 + i);
        __m256i ends = _mm256_min_epu32(_mm256_srli_epi32(words, 3), bound);
        runs.symbols[i] = _mm256_and_si256(words, _mm256_set1_epi32(7));
        runs.lengths[i] = _mm256_sub_epi32(ends, _mm256_alignr_epi8(ends, previous, 12));
        previous = ends;
    }
    return runs;
}

PFPFM_AVX2 static CYTHON_INLINE __m256i pfpfm_lengths_of(const pfpfm_runs *runs, uint32_t base) {
    __m256i sums = _mm256_setzero_si256();
    for (int i = 0; i < 3; i++) {
        __m256i is_base = _mm256_cmpeq_epi32(runs->symbols[i], _mm256_set1_epi32(base));
        sums = _mm256_add_epi32(sums, _mm256_and_si256(runs->lengths[i], is_base));
    }
    return sums;
}

/* The vector twin of run_bwt.rank_portably, for two rows and their blocks. */
PFPFM_KERNEL void pfpfm_rank_runs_avx2(const uint32_t *low, uint32_t low_row, const uint32_t *high,
                                       uint32_t high_row, uint32_t offset_mask, uint32_t base,
                                       uint32_t *ranks) {
    pfpfm_runs runs = pfpfm_clip_runs(low, low_row, high, high_row, offset_mask);
    __m256i sums = pfpfm_lengths_of(&runs, base);
    sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32(sums, 0x4E));
    sums = _mm256_add_epi32(sums, _mm256_shuffle_epi32(sums, 0xB1));
    ranks[0] = low[base] + _mm_cvtsi128_si32(_mm256_castsi256_si128(sums));
    ranks[1] = high[base] + _mm_cvtsi128_si32(_mm256_extracti128_si256(sums, 1));
}

/* The same for all bases: four ranks in `low`, then four in `high`. */
PFPFM_KERNEL void pfpfm_rank_all_avx2(const uint32_t *low, uint32_t low_row, const uint32_t *high,
                                      uint32_t high_row, uint32_t offset_mask, uint32_t *ranks) {
    pfpfm_runs runs = pfpfm_clip_runs(low, low_row, high, high_row, offset_mask);
    __m256i sums = _mm256_hadd_epi32(
        _mm256_hadd_epi32(pfpfm_lengths_of(&runs, 0), pfpfm_lengths_of(&runs, 1)),
        _mm256_hadd_epi32(pfpfm_lengths_of(&runs, 2), pfpfm_lengths_of(&runs, 3)));
    __m256i counts = _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
    _mm256_storeu_si256((__m256i *)ranks, _mm256_add_epi32(counts, sums));
}

#else

#define pfpfm_rank_runs_avx2(...) __builtin_trap()
#define pfpfm_rank_all_avx2(...) __builtin_trap()

static inline int pfpfm_count_starts(const void *line, int32_t offset) {
    int count = 0;
    for (int i = 1; i < 16; i++) count += ((const int32_t *)line)[i] <= offset;
    return count;
}

#endif
#endif
