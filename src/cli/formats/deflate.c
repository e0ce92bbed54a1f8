/* Greedy matching with one candidate, then Huffman codes made for each block. A filtered picture's
 * literals cost two or three bits each, so only long matches pay. */
#include "cli/formats/deflate.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    WINDOW = 32768,
    SHORTEST_MATCH = 12,
    LONGEST_MATCH = 258,
    HASH_BITS = 14,
    BLOCK_TOKENS = 65536,
    END_OF_BLOCK = 256,
    LITERAL_CODES = 286,
    DISTANCE_CODES = 30,
    LENGTH_CODES = 19
};

/* A literal byte when distance is 0, and otherwise a match. */
typedef struct token {
    uint16_t value, distance;
} token;

typedef struct huffman {
    uint32_t count[LITERAL_CODES];
    unsigned char length[LITERAL_CODES];
    uint16_t bits[LITERAL_CODES]; /* reversed, as they are sent */
} huffman;

/* A symbol and the plain bits that follow it. */
typedef struct coded {
    unsigned symbol, extra, extra_length;
} coded;

typedef struct packer {
    unsigned char *out;
    uint64_t pending;
    unsigned pending_length;
    size_t token_count;
    token tokens[BLOCK_TOKENS];
    uint32_t last_seen[1 << HASH_BITS];
    huffman literals, distances, lengths;
} packer;

static void flush_bytes(packer *p)
{
    for (; p->pending_length >= 8; p->pending_length -= 8, p->pending >>= 8)
        *p->out++ = (unsigned char)p->pending;
}

static inline void put_bits(packer *p, unsigned bits, unsigned length)
{
    p->pending |= (uint64_t)bits << p->pending_length;
    p->pending_length += length;
    if (p->pending_length >= 48)
        flush_bytes(p);
}

static void put_coded(packer *p, const huffman *code, coded item)
{
    put_bits(p, code->bits[item.symbol], code->length[item.symbol]);
    put_bits(p, item.extra, item.extra_length);
}

/* Lengths and distances come in ranges that double in width after every `per_width` symbols. */
static coded code_range(unsigned value, unsigned per_width)
{
    unsigned shift = 0;
    while (value >> shift >= 2 * per_width)
        shift++;
    return (coded){shift * per_width + (value >> shift), value & ((1U << shift) - 1), shift};
}

static coded code_length(unsigned length)
{
    coded item = length == LONGEST_MATCH ? (coded){28, 0, 0} : code_range(length - 3, 4);
    item.symbol += END_OF_BLOCK + 1;
    return item;
}

static coded code_distance(unsigned distance)
{
    return code_range(distance - 1, 2);
}

/* Huffman's code lengths for the counts divided by 2^shift. Returns the longest. */
static unsigned find_lengths(huffman *code, size_t symbols, unsigned shift)
{
    uint32_t weight[2 * LITERAL_CODES];
    uint16_t parent[2 * LITERAL_CODES] = {0}, roots[LITERAL_CODES];
    size_t root_count = 0, nodes = symbols;
    for (size_t s = 0; s < symbols; s++) {
        weight[s] = (code->count[s] >> shift) + 1;
        if (code->count[s])
            roots[root_count++] = (uint16_t)s;
    }
    for (; root_count > 1; nodes++) {
        weight[nodes] = 0;
        for (int child = 0; child < 2; child++) {
            size_t lightest = 0;
            for (size_t r = 1; r < root_count; r++)
                lightest = weight[roots[r]] < weight[roots[lightest]] ? r : lightest;
            weight[nodes] += weight[roots[lightest]];
            parent[roots[lightest]] = (uint16_t)nodes;
            roots[lightest] = roots[--root_count];
        }
        roots[root_count++] = (uint16_t)nodes;
    }
    unsigned longest = 0;
    for (size_t s = 0; s < symbols; s++) {
        unsigned depth = 0;
        for (size_t node = s; parent[node]; node = parent[node])
            depth++;
        code->length[s] = (unsigned char)depth;
        longest = depth > longest ? depth : longest;
    }
    return longest;
}

static void make_code(huffman *code, size_t symbols, unsigned limit)
{
    code->count[0]++; /* two symbols at least, so that the code is complete */
    code->count[1]++;
    for (unsigned shift = 0; find_lengths(code, symbols, shift) > limit;)
        shift++;
    unsigned next = 0;
    for (unsigned length = 1; length <= limit; length++, next <<= 1)
        for (size_t s = 0; s < symbols; s++) {
            if (code->length[s] != length)
                continue;
            unsigned reversed = 0;
            for (unsigned bit = 0; bit < length; bit++)
                reversed = reversed << 1 | (next >> bit & 1);
            code->bits[s] = (uint16_t)reversed;
            next++;
        }
}

/* The code lengths of both alphabets, with runs of zeros shortened. Returns how many items. */
static size_t list_lengths(const packer *p, coded *items)
{
    unsigned char all[LITERAL_CODES + DISTANCE_CODES];
    memcpy(all, p->literals.length, LITERAL_CODES);
    memcpy(all + LITERAL_CODES, p->distances.length, DISTANCE_CODES);
    size_t count = 0;
    for (size_t at = 0; at < sizeof all;) {
        unsigned zeros = 0;
        while (at + zeros < sizeof all && all[at + zeros] == 0 && zeros < 138)
            zeros++;
        items[count++] = zeros >= 11  ? (coded){18, zeros - 11, 7}
                         : zeros >= 3 ? (coded){17, zeros - 3, 3}
                                      : (coded){all[at], 0, 0};
        at += zeros >= 3 ? zeros : 1;
    }
    return count;
}

static void put_block_header(packer *p, int last)
{
    static const unsigned char order[LENGTH_CODES] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                      11, 4,  12, 3, 13, 2, 14, 1, 15};
    coded items[LITERAL_CODES + DISTANCE_CODES];
    const size_t count = list_lengths(p, items);
    for (size_t i = 0; i < count; i++)
        p->lengths.count[items[i].symbol]++;
    make_code(&p->lengths, LENGTH_CODES, 7);
    put_bits(p, last != 0, 1);
    put_bits(p, 2, 2); /* the block brings its own codes */
    put_bits(p, LITERAL_CODES - 257, 5);
    put_bits(p, DISTANCE_CODES - 1, 5);
    put_bits(p, LENGTH_CODES - 4, 4);
    for (size_t i = 0; i < LENGTH_CODES; i++)
        put_bits(p, p->lengths.length[order[i]], 3);
    for (size_t i = 0; i < count; i++)
        put_coded(p, &p->lengths, items[i]);
}

static void put_block(packer *p, int last)
{
    p->literals.count[END_OF_BLOCK] = 1;
    make_code(&p->literals, LITERAL_CODES, 15);
    make_code(&p->distances, DISTANCE_CODES, 15);
    put_block_header(p, last);
    for (size_t i = 0; i < p->token_count; i++) {
        const token next = p->tokens[i];
        if (next.distance) {
            put_coded(p, &p->literals, code_length(next.value));
            put_coded(p, &p->distances, code_distance(next.distance));
        } else {
            put_bits(p, p->literals.bits[next.value], p->literals.length[next.value]);
        }
    }
    put_coded(p, &p->literals, (coded){END_OF_BLOCK, 0, 0});
    p->token_count = 0;
    p->literals = p->distances = p->lengths = (huffman){{0}, {0}, {0}};
}

static uint32_t read_word(const unsigned char *at)
{
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static token next_token(packer *p, const unsigned char *data, size_t at, size_t length)
{
    const token literal = {data[at], 0};
    if (length - at < SHORTEST_MATCH)
        return literal;
    const uint32_t mixed = read_word(data + at) * 0x9e3779b1U +
                           read_word(data + at + 4) * 0x85ebca6bU +
                           read_word(data + at + 8) * 0xc2b2ae35U;
    uint32_t *seen = &p->last_seen[mixed >> (32 - HASH_BITS)];
    const size_t from = *seen, most = length - at < LONGEST_MATCH ? length - at : LONGEST_MATCH;
    *seen = (uint32_t)at;
    if (memcmp(data + from, data + at, 8) != 0 || from == at || at - from > WINDOW)
        return literal;
    size_t same = 8;
    while (same < most && data[from + same] == data[at + same])
        same++;
    return same < SHORTEST_MATCH ? literal : (token){(uint16_t)same, (uint16_t)(at - from)};
}

static uint32_t adler32(const unsigned char *data, size_t length)
{
    uint64_t sum = 1, sum_of_sums = 0;
    for (size_t at = 0; at < length; sum %= 65521, sum_of_sums %= 65521)
        for (const size_t end = length - at < 65536 ? length : at + 65536; at < end; at++) {
            sum += data[at];
            sum_of_sums += sum;
        }
    return (uint32_t)(sum_of_sums << 16 | sum);
}

static void pack(packer *p, const unsigned char *data, size_t length)
{
    put_bits(p, 0x78, 8); /* deflate with a 32 KB window */
    put_bits(p, 0x5e, 8); /* a fast method, and the header's check bits */
    for (size_t at = 0; at < length;) {
        if (p->token_count == BLOCK_TOKENS)
            put_block(p, 0);
        const token next = next_token(p, data, at, length);
        p->tokens[p->token_count++] = next;
        p->literals.count[next.distance ? code_length(next.value).symbol : next.value]++;
        if (next.distance)
            p->distances.count[code_distance(next.distance).symbol]++;
        at += next.distance ? next.value : 1U;
    }
    put_block(p, 1);
    put_bits(p, 0, (8 - p->pending_length % 8) % 8);
    const uint32_t check = adler32(data, length);
    for (int shift = 24; shift >= 0; shift -= 8)
        put_bits(p, check >> shift & 255, 8);
    flush_bytes(p);
}

unsigned char *zlib_compress(const unsigned char *data, size_t length, size_t *packed_length)
{
    /* No byte costs over 15 bits, and the sixteenth pays for the headers of full blocks. */
    unsigned char *packed = malloc(2 * length + 1024);
    packer *p = packed ? calloc(1, sizeof *p) : NULL;
    if (!p) {
        free(packed);
        return NULL;
    }
    p->out = packed;
    pack(p, data, length);
    *packed_length = (size_t)(p->out - packed);
    free(p);
    return packed;
}
