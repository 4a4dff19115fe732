#pragma once

/* Our reasons, raised under ERR_LIB_USER. Mirrored in ts/runtime/failure.ts. */
enum reason {
    REASON_SINK_FULL = 1, /* detail: the size that would have been enough */
    REASON_HOST_THREW,    /* the wrapper holds the exception */
    REASON_NESTED_TOO_DEEP,
    REASON_BASE64_CHARACTER, /* detail: the offset in the input */
    REASON_BASE64_AFTER_END, /* detail: likewise */
    REASON_BASE64_CUT_OFF,
    REASON_BASE64_DECODING,
};

/* The first error since the wrapper last cleared it, packed as ERR_get_error would return it. */
struct failure {
    int code;
    int detail;
};
extern struct failure failure;

/* Both return -1, which is how a BIO method fails. */
int fail(enum reason reason, int detail);
int fail_out_of_memory(void);
