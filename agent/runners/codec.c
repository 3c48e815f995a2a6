#include "agent/runners/codec.h"

#include <string.h>

/* With `use_bmi2` as a constant, its test leaves the loops. */
#define INLINE __attribute__((always_inline)) static inline

/* Spreads the low bits of `bits` over the places that are set in the mask. */
static inline uint64_t deposit(bool use_bmi2, uint64_t bits, const WordLayout *places) {
#ifdef __x86_64__
    if (use_bmi2) {
        uint64_t word;
        __asm__ volatile("pdep %2, %1, %0" : "=r"(word) : "r"(bits), "r"(places->mask));
        return word;
    }
#endif
    (void)use_bmi2;
    for (unsigned hop = HOP_COUNT; hop--;) bits ^= (bits ^ bits << (1U << hop)) & places->hops[hop];
    return bits & places->mask;
}

/* The reverse of deposit. */
static inline uint64_t extract(bool use_bmi2, uint64_t word, const WordLayout *places) {
#ifdef __x86_64__
    if (use_bmi2) {
        uint64_t bits;
        __asm__ volatile("pext %2, %1, %0" : "=r"(bits) : "r"(word), "r"(places->mask));
        return bits;
    }
#endif
    (void)use_bmi2;
    word &= places->mask;
    for (unsigned hop = 0; hop < HOP_COUNT; hop++) {
        uint64_t hopping = word & places->hops[hop];
        word ^= hopping ^ hopping >> (1U << hop);
    }
    return word;
}

/* One word of all the states at a time keeps its mask and shift in registers. A word's packed bits
 * lie within eight bytes, so one unaligned access to a padded copy reaches them all. */
INLINE void unpack(bool use_bmi2, const Layout *layout, const uint8_t *states, size_t count,
                   uint64_t *unpacked) {
    const size_t bytes = (layout->bits + 7) / 8, width = layout->word_count;
    uint8_t padded[count * bytes + sizeof(uint64_t)];
    memcpy(padded, states, count * bytes);
    memset(padded + count * bytes, 0, sizeof(uint64_t));
    for (size_t w = 0, offset = 0; w < width; offset += layout->words[w++].bits) {
        const WordLayout places = layout->words[w];
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            uint64_t bits;
            memcpy(&bits, padded + i * bytes + offset / 8, sizeof bits);
            unpacked[i * width + w] = deposit(use_bmi2, bits >> offset % 8, &places);
        }
    }
}

/* Collects each state's bits in 64-bit limbs, which are then laid end to end. */
INLINE bool pack(bool use_bmi2, const Layout *layout, const uint64_t *unpacked, size_t count,
                 uint8_t *states) {
    const size_t bytes = (layout->bits + 7) / 8, width = layout->word_count;
    const size_t limb_count = layout->bits / 64 + 1;
    uint64_t limbs[limb_count * count], excess = 0;
    memset(limbs, 0, sizeof limbs);
    for (size_t w = 0, offset = 0; w < width; offset += layout->words[w++].bits) {
        const WordLayout places = layout->words[w];
        const bool straddles = offset % 64 + places.bits > 64;
        uint64_t *limb = limbs + offset / 64;
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++, limb += limb_count) {
            uint64_t word = unpacked[i * width + w], bits = extract(use_bmi2, word, &places);
            excess |= word & ~places.mask;
            limb[0] |= bits << offset % 64;
            if (straddles) limb[1] = bits >> (-offset % 64);
        }
    }
    /* A copy of fixed size needs no call. It spills into the next state, which is written later. */
    uint8_t padded[count * bytes + sizeof(uint64_t)];
    if (limb_count == 1)
        for (size_t i = 0; i < count; i++) memcpy(padded + i * bytes, &limbs[i], sizeof *limbs);
    else
        for (size_t i = 0; i < count; i++)
            memcpy(padded + i * bytes, &limbs[i * limb_count], bytes);
    memcpy(states, padded, count * bytes);
    return !excess;
}

void codec_unpack(const Layout *layout, const uint8_t *states, size_t count, uint64_t *unpacked) {
    if (layout->use_bmi2)
        unpack(true, layout, states, count, unpacked);
    else
        unpack(false, layout, states, count, unpacked);
}

bool codec_pack(const Layout *layout, const uint64_t *unpacked, size_t count, uint8_t *states) {
    return layout->use_bmi2 ? pack(true, layout, unpacked, count, states)
                            : pack(false, layout, unpacked, count, states);
}
