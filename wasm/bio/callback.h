#pragma once

#include <openssl/bio.h>

#include "runtime/exports.h"

/* What a callback BIO asks of the wrapper. */
SHARED enum request {
    REQUEST_READ,
    REQUEST_WRITE,
    REQUEST_FLUSH,
    REQUEST_RESET,
    REQUEST_EOF,
};

/* What the wrapper may answer in place of a count. */
SHARED enum answer {
    ANSWER_RETRY = -1,
    ANSWER_THREW = -2,
};

/* One import for all, because V8 compiles a stub for each, which start-up would wait for. */
int IMPORT(host_call)(BIO *bio, enum request request, const char *data, int size);

BIO *callback_new(int fixed);
