#pragma once

#include "crypto/bio/bio_local.h"

#include "runtime/exports.h"

/* What a sink does with a write that doesn't fit. It never writes past its capacity. */
SHARED enum overflow {
    OVERFLOW_DROP, /* stores none of it, but counts it */
    OVERFLOW_CUT,  /* stores what fits, and counts all of it */
};

/* A real BIO that needs no BIO_new and no BIO_free: it lives wherever its user puts it. */
struct sink {
    BIO bio;
    char *data;
    int capacity;
    int length; /* the bytes offered, stored or not */
    enum overflow overflow;
};

/* BIO_write for a BIO that is a sink, less the checks, which cost more than a short write does. */
int sink_put(BIO *sink, const void *data, int size);

/* A sink with no room serves a caller that only checks, and need not be given anything. */
static inline int sink_is_wanted(const BIO *sink)
{
    return ((const struct sink *)sink)->capacity > 0;
}

/* Points a sink that is zeroed, or was used before, at a buffer. */
BIO *sink_over(struct sink *sink, char *data, int capacity, enum overflow overflow);
