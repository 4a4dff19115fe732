#pragma once

#include <openssl/bio.h>

/* What the sink does with a write that doesn't fit. It never writes past its capacity. */
enum overflow {
    OVERFLOW_DROP, /* stores none of it, but counts it */
    OVERFLOW_CUT,  /* stores what fits, and counts all of it */
    OVERFLOW_FAIL, /* fails the write */
};

int sink_start(void);

/* Points the one sink BIO at a buffer. No JavaScript may run while it is in use. */
BIO *sink_over(char *data, int capacity, enum overflow overflow);

/* The bytes offered since sink_over, stored or not. */
int sink_length(void);
