/* Processor instructions that Cython cannot spell. Everything here builds without -m flags:
   callers pass or test `simd`, which is true only where pfpfm_has_simd() is. With the flags of
   the twin modules, the kernels are inlined. */
#ifndef PFPFM_INTRINSICS_H
#define PFPFM_INTRINSICS_H

#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "pfpfm needs a little-endian processor"
#endif

/* A search step is a few dozen instructions, so a call in its midst is a real cost. */
#undef CYTHON_INLINE
#define CYTHON_INLINE inline __attribute__((always_inline))

#define pfpfm_prefetch(address) __builtin_prefetch(address)
/* To the second-level cache only, which can have more lines on their way than the first. */
#define pfpfm_prefetch_outer(address) __builtin_prefetch(address, 0, 2)
#define pfpfm_rarely(condition) __builtin_expect(!!(condition), 0)
#define pfpfm_atomic_or(word, bits) ((void)__atomic_fetch_or(word, bits, __ATOMIC_RELAXED))

static inline void pfpfm_atomic_max(uint64_t *word, uint64_t value) {
    uint64_t held = __atomic_load_n(word, __ATOMIC_RELAXED);
    while (held < value && !__sync_bool_compare_and_swap(word, held, value))
        held = __atomic_load_n(word, __ATOMIC_RELAXED);
}

static inline uint64_t pfpfm_multiply_high(uint64_t left, uint64_t right) {
    return (uint64_t)(((unsigned __int128)left * right) >> 64);
}

static inline uint64_t pfpfm_load_unaligned(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

#if defined(__x86_64__)
#include <immintrin.h>
#endif

/* Bit i tells whether word i of four differs between two packed strings, which start so many bits
   into their first words. */
static CYTHON_INLINE uint32_t pfpfm_unequal_words(const uint64_t *left, int left_shift,
                                                  const uint64_t *right, int right_shift) {
    typedef uint64_t words __attribute__((vector_size(32), aligned(8), may_alias));
    words unequal = (words)(
        (*(words *)left << left_shift | *(words *)(left + 1) >> 1 >> (63 - left_shift))
        != (*(words *)right << right_shift | *(words *)(right + 1) >> 1 >> (63 - right_shift)));
#if defined(__AVX2__)
    return _mm256_movemask_pd((__m256d)unequal);
#else
    return (unequal[0] & 1) | (unequal[1] & 2) | (unequal[2] & 4) | (unequal[3] & 8);
#endif
}

/* How many of `count` ascending numbers below 2^31 are at most `bound`. They lie `stride` words
   apart, 1 or 2, within 16 words. No other word is read. */
static CYTHON_INLINE int pfpfm_count_at_most(const uint32_t *words, int stride, int count,
                                             int32_t bound) {
#if defined(__AVX2__)
    const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    __m256i above[2];
    for (int half = 0; half < 2; half++) {
        __m256i wanted = _mm256_cmpgt_epi32(_mm256_set1_epi32(stride * (count - 1) + 1),
                                            _mm256_add_epi32(lanes, _mm256_set1_epi32(8 * half)));
        above[half] = _mm256_cmpgt_epi32(
            _mm256_maskload_epi32((const int *)words + 8 * half, wanted), _mm256_set1_epi32(bound));
    }
    unsigned bits = _mm256_movemask_epi8(_mm256_packs_epi32(above[0], above[1]));
    return count - __builtin_popcount(bits & (stride == 1 ? 0x55555555 : 0x11111111));
#else
    int found = 0;
    for (int i = 0; i < count; i++) found += (int32_t)words[stride * i] <= bound;
    return found;
#endif
}

#if defined(__x86_64__)
#define PFPFM_AVX2 __attribute__((target("avx2"), unused))
#if defined(__AVX2__)
#define PFPFM_KERNEL static CYTHON_INLINE
#else
#define PFPFM_KERNEL PFPFM_AVX2 static
#endif

static inline int pfpfm_has_simd(void) {
    /* Not every compiler can ask for LZCNT, which came with BMI or before it. */
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt")
           && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}

#if defined(__POPCNT__)
#define pfpfm_popcount(word, simd) ((int64_t)__builtin_popcountll(word))
#else
static inline int64_t pfpfm_popcount(uint64_t word, int simd) {
    if (pfpfm_rarely(!simd)) return __builtin_popcountll(word);
    /* volatile, or the compiler may run it ahead of the test. */
    __asm__ volatile("popcntq %0, %0" : "+r"(word) : : "cc");
    return (int64_t)word;
}
#endif

/* Bit 2i is set where held[i] is the wanted one, for six of the eight 16-bit values there. */
static inline uint32_t pfpfm_match_fingerprints(const uint16_t *held, uint16_t wanted) {
    __m128i equal = _mm_cmpeq_epi16(_mm_loadu_si128((const __m128i *)held), _mm_set1_epi16(wanted));
    return _mm_movemask_epi8(equal) & 0x555;
}

/* The vector twin of packed.pack_portably. */
PFPFM_AVX2 static void pfpfm_pack_avx2(const uint8_t *letters, int64_t word_count,
                                       uint64_t *words, uint32_t *ambiguous) {
    /* A, C, T, U and G differ in their low four bits: 1, 3, 4, 5 and 7. */
    const __m256i expected = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 'a', 0, 'c', 't', 'u', 0, 'g', 0, 0, 0, 0, 0, 0, 0, 0));
    const __m256i codes = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, 0, 0, 1, 3, 3, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0));
    const __m256i last_first = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(12, 8, 4, 0, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1));
    for (int64_t i = 0; i < word_count; i++) {
        __m256i lower = _mm256_or_si256(_mm256_loadu_si256((const __m256i *)(letters + 32 * i)),
                                        _mm256_set1_epi8(0x20));
        __m256i known = _mm256_cmpeq_epi8(lower, _mm256_shuffle_epi8(expected, lower));
        __m256i pairs = _mm256_maddubs_epi16(_mm256_shuffle_epi8(codes, lower),
                                             _mm256_set1_epi16(0x0104));
        __m256i halves = _mm256_shuffle_epi8(
            _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x00010010)), last_first);
        ambiguous[i] = ~(uint32_t)_mm256_movemask_epi8(known);
        words[i] = (uint64_t)_mm_cvtsi128_si64(_mm_unpacklo_epi32(
            _mm256_extracti128_si256(halves, 1), _mm256_castsi256_si128(halves)));
    }
}

/* The vector twin of the loop in triggers.trigger_bits: the 32 windows that start in `first`. */
PFPFM_KERNEL uint32_t pfpfm_trigger_bits_avx2(uint64_t first, uint64_t second, int width,
                                              uint32_t multiplier, uint32_t addend,
                                              uint32_t limit) {
    const __m256i bases = _mm256_broadcastsi128_si256(_mm_set_epi64x(first, second));
    const __m256i shifts = _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6);
    const __m256i unused_bits = _mm256_set1_epi32(32 - 2 * width);
    const __m256i mask = _mm256_srlv_epi32(_mm256_set1_epi32(-1), unused_bits);
    __m256i picks = _mm256_set_m128i(_mm_set1_epi32(0x0e0d0c0b), _mm_set1_epi32(0x0f0e0d0c));
    __m256i hits[4];
    for (int eighth = 0; eighth < 4; eighth++) {
        __m256i windows = _mm256_srlv_epi32(
            _mm256_sllv_epi32(_mm256_shuffle_epi8(bases, picks), shifts), unused_bits);
        __m256i hashes = _mm256_add_epi32(
            _mm256_mullo_epi32(windows, _mm256_set1_epi32(multiplier)), _mm256_set1_epi32(addend));
        hits[eighth] = _mm256_cmpgt_epi32(_mm256_set1_epi32(limit), _mm256_and_si256(hashes, mask));
        picks = _mm256_sub_epi8(picks, _mm256_set1_epi8(2));
    }
    __m256i bytes = _mm256_packs_epi16(_mm256_packs_epi32(hits[0], hits[1]),
                                       _mm256_packs_epi32(hits[2], hits[3]));
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
}

/* The same for windows of 8 bases, which fit 16 bits: all 128 that start in four words. */
PFPFM_KERNEL void pfpfm_trigger_words_avx2(const uint64_t *words, uint32_t multiplier,
                                           uint32_t addend, uint32_t limit, uint64_t *bits) {
    const __m256i windows = _mm256_loadu_si256((const __m256i *)words);
    const __m256i following = _mm256_slli_epi64(windows, 16)
        | _mm256_srli_epi64(_mm256_loadu_si256((const __m256i *)(words + 1)), 48);
    /* Half the range is added on both sides, since the comparison has a sign. */
    const __m256i offset = _mm256_set1_epi16(addend + 0x8000);
    const __m256i last = _mm256_set1_epi16(limit - 1 + 0x8000);
    __m256i misses = _mm256_setzero_si256();
    for (int base = 7; base >= 0; base--) {
        __m256i slots = _mm256_mullo_epi16(
            _mm256_slli_epi16(windows, 2 * base) | _mm256_srli_epi16(following, 16 - 2 * base),
            _mm256_set1_epi16(multiplier));
        misses = _mm256_sub_epi16(_mm256_add_epi16(misses, misses),
                                  _mm256_cmpgt_epi16(_mm256_add_epi16(slots, offset), last));
    }
    misses = _mm256_shuffle_epi8(~misses, _mm256_set1_epi64x(0x080A0C0E00020406));
    bits[0] = _mm256_extract_epi64(misses, 0);
    bits[1] = _mm256_extract_epi64(misses, 2);
}

#else

#define pfpfm_has_simd() 0
#define pfpfm_popcount(word, simd) __builtin_popcountll(word)
#define pfpfm_pack_avx2(...) __builtin_trap()
#define pfpfm_trigger_words_avx2(...) __builtin_trap()
#define pfpfm_trigger_bits_avx2(...) (__builtin_trap(), 0)

static inline uint32_t pfpfm_match_fingerprints(const uint16_t *held, uint16_t wanted) {
    uint32_t bits = 0;
    for (int i = 0; i < 6; i++) bits |= (uint32_t)(held[i] == wanted) << (2 * i);
    return bits;
}

#endif
#endif
