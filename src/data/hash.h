/* 64-bit FNV-1a, for fingerprints. They are stored in sweep files, so this must never change. */
#ifndef FW_HASH_H
#define FW_HASH_H

#include "base/ieee.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t fw_hash_byte(uint64_t hash, uint64_t byte)
{
    return (hash ^ (byte & 0xff)) * 0x100000001b3U;
}

/* Every NaN counts as the same one, since machines differ in its bits. */
static inline uint64_t fw_hash_numbers(uint64_t hash, size_t count, const double *numbers)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0x7ff8000000000000U;
        if (numbers[i] == numbers[i])
            memcpy(&bits, &numbers[i], sizeof bits);
        for (unsigned shift = 0; shift < 64; shift += 8)
            hash = fw_hash_byte(hash, bits >> shift);
    }
    return hash;
}

#endif
