#pragma once

#include "crypto/bio/bio_local.h"

#include "runtime/exports.h"

/* A real BIO that needs no BIO_new and no BIO_free: it lives wherever its user puts it. */
struct sink {
    BIO bio;
    char *data;
    int capacity;
    int length; /* the bytes offered: a write that doesn't fit is counted, but none of it is stored */
};

/* BIO_write for a BIO that is a sink, less the checks, which cost more than a short write does. */
int sink_put(BIO *sink, const void *data, int size);

/* A sink with no room serves a caller that only checks, and need not be given anything. */
static inline int sink_is_wanted(const BIO *sink)
{
    return ((const struct sink *)sink)->capacity > 0;
}

/* Points a sink that is zeroed, or was used before, at a buffer. */
BIO *sink_over(struct sink *sink, char *data, int capacity);
