/* BIOs whose work is done in JavaScript. */
#include "internal/bio.h"

#include "bio/sources/callback.h"
#include "runtime/errors.h"

/* The stack has no guard page. A callback may re-enter, so leave room for the longest chain. */
#define STACK_FOR_CALLERS (40 * 1024)

/* The calls to the host that are under way, and where the first of them stands on the stack. */
static struct nesting {
    int depth;
    char *outermost;
} nesting;

static int call_host(BIO *bio, enum request request, const char *data, int size, int direction)
{
    struct nesting outer = nesting;
    char *here = __builtin_frame_address(0);

    nesting = (struct nesting){outer.depth + 1, outer.depth == 0 ? here : outer.outermost};
    if (nesting.depth > DEEPEST_NESTING || nesting.outermost - here > STACK_FOR_CALLERS)
        fail(REASON_NESTED_TOO_DEEP, 0);
    /* After a failure a filter may try again; a nested call would then take the failure for its own. */
    int result = has_failed() ? ANSWER_THREW : host_call(bio, request, data, size);

    nesting = outer;
    BIO_clear_retry_flags(bio);
    if (result == ANSWER_RETRY)
        BIO_set_flags(bio, BIO_FLAGS_SHOULD_RETRY | direction);
    return result == ANSWER_THREW ? fail(REASON_HOST_THREW, 0) : result;
}

static int passed_on(BIO *bio, long result)
{
    BIO_copy_next_retry(bio);
    return (int)result;
}

static int callback_read(BIO *bio, char *out, int size)
{
    int count = call_host(bio, REQUEST_READ, out, size, BIO_FLAGS_READ);

    return count == ANSWER_PASS_ON ? passed_on(bio, BIO_read(BIO_next(bio), out, size)) : count;
}

static int callback_write(BIO *bio, const char *data, int size)
{
    int count = call_host(bio, REQUEST_WRITE, data, size, BIO_FLAGS_WRITE);

    return count == ANSWER_PASS_ON ? passed_on(bio, BIO_write(BIO_next(bio), data, size)) : count;
}

/* The host may give the start of the line, and the next BIO gives the rest. */
static int filter_gets(BIO *bio, char *out, int size)
{
    int start = call_host(bio, REQUEST_GETS, out, size - 1, BIO_FLAGS_READ);

    if (start == ANSWER_PASS_ON)
        return passed_on(bio, BIO_gets(BIO_next(bio), out, size));
    if (start <= 0)
        return start;
    out[start] = '\0';
    int rest =
        out[start - 1] == '\n' || start == size - 1 ? 0 : BIO_gets(BIO_next(bio), out + start, size - start);

    return rest > 0 ? start + rest : start;
}

static long callback_ctrl(BIO *bio, int command, long number, void *pointer)
{
    int is_change = command == BIO_CTRL_FLUSH || command == BIO_CTRL_RESET, result = ANSWER_PASS_ON;

    if (command == BIO_CTRL_EOF)
        result = host_call(bio, REQUEST_EOF, NULL, 0);
    if (is_change)
        result = call_host(bio, command == BIO_CTRL_FLUSH ? REQUEST_FLUSH : REQUEST_RESET, NULL, 0,
                           BIO_FLAGS_WRITE);
    if (result != ANSWER_PASS_ON)
        return result;
    if (BIO_next(bio) == NULL)
        return 0;
    long passed = BIO_ctrl(BIO_next(bio), command, number, pointer);

    return command == BIO_CTRL_FLUSH ? passed_on(bio, passed) : passed;
}

/* What BIO_meth_new would make, numbered as BIO_get_new_index would, but with nothing to keep allocated. */
#define METHOD(role, kind, label, gets)                                                                      \
    [role] = {.type = (BIO_TYPE_START + 1 + (role)) | (kind),                                                \
              .name = (label),                                                                               \
              .bwrite = bwrite_conv,                                                                         \
              .bwrite_old = callback_write,                                                                  \
              .bread = bread_conv,                                                                           \
              .bread_old = callback_read,                                                                    \
              .bgets = (gets),                                                                               \
              .ctrl = callback_ctrl}

BIO *EXPORT(callback_new)(enum role role)
{
    static const BIO_METHOD methods[] = {
        METHOD(ROLE_SOURCE_SINK, BIO_TYPE_SOURCE_SINK, "callback", NULL),
        METHOD(ROLE_FIXED_BUFFER, BIO_TYPE_SOURCE_SINK, "fixed buffer", NULL),
        METHOD(ROLE_FILTER, BIO_TYPE_FILTER, "callback filter", filter_gets),
    };

    return BIO_new(&methods[role]);
}

/* For a host that has moved some bytes before its exception: it answers with their count, and calls this. */
void EXPORT(callback_threw)(void)
{
    fail(REASON_HOST_THREW, 0);
}
