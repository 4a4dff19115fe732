#pragma once

#include <openssl/err.h>

#include "runtime/exports.h"

/* Our reasons, raised under ERR_LIB_USER. */
SHARED enum reason {
    REASON_SINK_FULL = 1, /* detail: the size that would have been enough, as an unsigned number */
    REASON_HOST_THREW,    /* the wrapper holds the exception */
    REASON_NESTED_TOO_DEEP,
    REASON_NO_SINK,
    REASON_BASE64_CHARACTER, /* detail: the offset in the input */
    REASON_BASE64_AFTER_END, /* detail: likewise */
    REASON_BASE64_CUT_OFF,
    REASON_BASE64_DECODING,
};

/* The first error since the wrapper last cleared it. `library` is 0 while there is none. */
SHARED struct failure {
    int library;
    int reason;
    int detail;
};
extern struct failure failure;

SHARE(ERR_LIB_USER);
SHARE(ERR_R_MALLOC_FAILURE);

static inline int has_failed(void)
{
    return failure.library != 0;
}

static inline void clear_failure(void)
{
    failure.library = 0;
}

/* Both return -1, which is how a BIO method fails. */
int fail(enum reason reason, int detail);
int fail_out_of_memory(void);
