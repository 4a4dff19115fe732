#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : (fputs("failed: " #condition "\n", stderr), abort()))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A block of exactly that size, so that the sanitizer sees any step outside it. */
static inline void *exact_block(size_t size)
{
    void *block = malloc(size); /* NOLINT(clang-analyzer-optin.portability.UnixAPI) */

    CHECK(block != NULL);
    return block;
}

static inline void *exact_copy(const void *data, size_t size)
{
    return memcpy(exact_block(size), data, size);
}
