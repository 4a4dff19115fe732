/* Stands in for OpenSSL's error queue, which needs thread-local state and library start-up. */
#include "runtime/errors.h"

struct failure failure;

struct failure *EXPORT(failure_address)(void)
{
    return &failure;
}

void ERR_new(void) {}

void ERR_set_debug(const char *file, int line, const char *function)
{
    (void)file, (void)line, (void)function;
}

void ERR_set_error(int library, int reason, const char *format, ...)
{
    (void)format;
    /* Datagram BIOs raise this to mean "retry". */
    if (library == ERR_LIB_BIO && reason == BIO_R_NON_FATAL)
        return;
    /* Bad DER shows in a function's result, and its caller explains it better. */
    if (library == ERR_LIB_ASN1)
        return;
    /* Later errors are consequences; the first is the cause. */
    if (!has_failed())
        failure = (struct failure){library, reason, 0};
}

int fail(enum reason reason, int detail)
{
    if (!has_failed())
        failure = (struct failure){ERR_LIB_USER, reason, detail};
    return -1;
}

int fail_out_of_memory(void)
{
    ERR_raise(ERR_LIB_CRYPTO, ERR_R_MALLOC_FAILURE);
    return -1;
}
