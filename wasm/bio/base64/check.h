#pragma once

#include <stdint.h>

#include "runtime/errors.h"

/* How far a stream of base64 text has been found sound. */
struct base64_check {
    int offset;
    uint64_t digits;  /* not counting "=" */
    int group;        /* characters of the current group of four */
    int padded;       /* an "=" has been seen */
    enum reason flaw; /* 0 while there is none */
};

/* Returns how many of the bytes are sound; if not all, `flaw` and `offset` say why and where. */
int base64_check(struct base64_check *check, const unsigned char *text, int size);
