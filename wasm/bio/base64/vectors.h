/*
 * Sixteen characters of base64 at a time. These are the compiler's own vectors: for wasm they become its
 * SIMD, and the very same code runs natively under the sanitizers.
 */
#pragma once

#include <stdint.h>
#include <string.h>

#define LANES 16

typedef uint8_t bytes __attribute__((vector_size(LANES)));
typedef int8_t signed_bytes __attribute__((vector_size(LANES)));
typedef uint16_t pairs __attribute__((vector_size(LANES)));
typedef uint32_t groups __attribute__((vector_size(LANES)));
typedef uint64_t halves __attribute__((vector_size(LANES)));

static inline bytes load(const unsigned char *from)
{
    bytes vector;

    memcpy(&vector, from, LANES);
    return vector;
}

/* A mask has all the bits of a lane set, or none. Processors compare signed bytes fastest, so the range is
 * first moved to begin at -128. */
static inline bytes within(bytes text, uint8_t first, uint8_t last)
{
    return (bytes)((signed_bytes)(text + (uint8_t)(128 - first)) < (int8_t)(last - first - 127));
}

static inline bytes are_digits(bytes text)
{
    return within(text | 0x20, 'a', 'z') | within(text, '/', '9') | (bytes)(text == '+');
}

static inline bytes are_spaces(bytes text)
{
    return (bytes)((text == '\n') | (text == '\r') | (text == ' ') | (text == '\t'));
}

static inline int is_space(unsigned char c)
{
    return c == '\n' || c == '\r' || c == ' ' || c == '\t';
}

static inline int is_any(bytes mask)
{
    return (((halves)mask)[0] | ((halves)mask)[1]) != 0;
}

/* For a mask in which one is set. */
static inline int first_lane(bytes mask)
{
    halves half = (halves)mask;

    return half[0] != 0 ? __builtin_ctzll(half[0]) / 8 : 8 + __builtin_ctzll(half[1]) / 8;
}
