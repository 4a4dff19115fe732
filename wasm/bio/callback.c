/* BIOs whose work is done in JavaScript. */
#include "internal/bio.h"

#include "bio/callback.h"
#include "runtime/errors.h"

/* The stack has no guard page. A callback may re-enter, so leave room for the longest chain. */
#define STACK_FOR_CALLERS (40 * 1024)

/* Where the outermost call to the host stands on the stack, while there is one. */
static char *outermost;

static int call_host(BIO *bio, enum request request, const char *data, int size, int direction)
{
    char *here = __builtin_frame_address(0), *outer = outermost;

    if (outer != NULL && outer - here > STACK_FOR_CALLERS)
        fail(REASON_NESTED_TOO_DEEP, 0);
    outermost = outer != NULL ? outer : here;
    /* After a failure a filter may try again; a nested call would then take the failure for its own. */
    int result = has_failed() ? ANSWER_THREW : host_call(bio, request, data, size);

    outermost = outer;
    BIO_clear_retry_flags(bio);
    if (result == ANSWER_RETRY)
        BIO_set_flags(bio, BIO_FLAGS_SHOULD_RETRY | direction);
    return result == ANSWER_THREW ? fail(REASON_HOST_THREW, 0) : result;
}

static int callback_read(BIO *bio, char *out, int size)
{
    return call_host(bio, REQUEST_READ, out, size, BIO_FLAGS_READ);
}

static int callback_write(BIO *bio, const char *data, int size)
{
    return call_host(bio, REQUEST_WRITE, data, size, BIO_FLAGS_WRITE);
}

static long callback_ctrl(BIO *bio, int command, long number, void *pointer)
{
    (void)number, (void)pointer;
    if (command == BIO_CTRL_EOF)
        return host_call(bio, REQUEST_EOF, NULL, 0);
    if (command != BIO_CTRL_FLUSH && command != BIO_CTRL_RESET)
        return 0;
    return call_host(bio, command == BIO_CTRL_FLUSH ? REQUEST_FLUSH : REQUEST_RESET, NULL, 0,
                     BIO_FLAGS_WRITE);
}

/* What BIO_meth_new would make, numbered as BIO_get_new_index would, but with nothing to keep allocated. */
#define METHOD(index, kind, label)                                                                           \
    {.type = (BIO_TYPE_START + (index)) | (kind),                                                            \
     .name = (label),                                                                                        \
     .bwrite = bwrite_conv,                                                                                  \
     .bwrite_old = callback_write,                                                                           \
     .bread = bread_conv,                                                                                    \
     .bread_old = callback_read,                                                                             \
     .ctrl = callback_ctrl}

BIO *EXPORT(callback_new)(int fixed)
{
    static const BIO_METHOD methods[] = {METHOD(1, BIO_TYPE_SOURCE_SINK, "callback"),
                                         METHOD(2, BIO_TYPE_SOURCE_SINK, "fixed buffer")};

    return BIO_new(&methods[fixed != 0]);
}
