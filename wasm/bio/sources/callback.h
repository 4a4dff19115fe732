#pragma once

#include <openssl/bio.h>

#include "runtime/exports.h"

SHARED enum role {
    ROLE_SOURCE_SINK,
    ROLE_FIXED_BUFFER,
    ROLE_FILTER,
};

/* What a callback BIO asks of the wrapper. */
SHARED enum request {
    REQUEST_READ,
    REQUEST_GETS, /* only a filter does; the size leaves room for the NUL */
    REQUEST_WRITE,
    REQUEST_FLUSH,
    REQUEST_RESET,
    REQUEST_EOF,
};

/* What the wrapper may answer in place of a count. */
SHARED enum answer {
    ANSWER_RETRY = -1,
    ANSWER_THREW = -2,
    ANSWER_PASS_ON = -3, /* a filter leaves it to the next BIO */
};

/* Callbacks within callbacks. JavaScript's stack, of unknown size, would hold about twice as many. */
#define DEEPEST_NESTING 200
SHARE(DEEPEST_NESTING);

/* One import for all, because V8 compiles a stub for each, which start-up would wait for. */
int IMPORT(host_call)(BIO *bio, enum request request, const char *data, int size);

BIO *callback_new(enum role role);
