/*
 * BIOs whose work is done in JavaScript. Only the end of a chain can be one, so the wrapper
 * knows which is being called without being told.
 */
#include "callback.h"

#include "errors.h"
#include "exports.h"

/* What the host returns in place of a count. Mirrored in ts/runtime/host.ts. */
#define HOST_RETRY (-1)
#define HOST_THREW (-2)

int IMPORT(host_read)(char *out, int size);
int IMPORT(host_write)(const char *data, int size);
/* V8 compiles a stub for each signature among the imports, which start-up would wait for. */
int IMPORT(host_ctrl)(int command, int unused);

/* The stack has no guard page. A callback may re-enter, so leave room for the longest chain. */
#define STACK_FOR_CALLERS (40 * 1024)

static BIO_METHOD *methods[2];
static char *stack_top;

static int may_call_host(void)
{
    if (stack_top - (char *)__builtin_frame_address(0) > STACK_FOR_CALLERS)
        fail(REASON_NESTED_TOO_DEEP, 0);
    /* After a failure a filter may try again; a nested call would then take the failure for its own. */
    return failure.code == 0;
}

static int finish(BIO *bio, int result, int direction)
{
    BIO_clear_retry_flags(bio);
    if (result == HOST_RETRY)
        BIO_set_flags(bio, BIO_FLAGS_SHOULD_RETRY | direction);
    return result == HOST_THREW ? fail(REASON_HOST_THREW, 0) : result;
}

static int callback_read(BIO *bio, char *out, int size)
{
    return finish(bio, may_call_host() ? host_read(out, size) : HOST_THREW, BIO_FLAGS_READ);
}

static int callback_write(BIO *bio, const char *data, int size)
{
    return finish(bio, may_call_host() ? host_write(data, size) : HOST_THREW, BIO_FLAGS_WRITE);
}

static long callback_ctrl(BIO *bio, int command, long number, void *pointer)
{
    (void)number, (void)pointer;
    if (command == BIO_CTRL_EOF)
        return host_ctrl(command, 0);
    if (command != BIO_CTRL_FLUSH && command != BIO_CTRL_RESET)
        return 0;
    return finish(bio, may_call_host() ? host_ctrl(command, 0) : HOST_THREW, BIO_FLAGS_WRITE);
}

static BIO_METHOD *new_method(const char *name)
{
    BIO_METHOD *method = BIO_meth_new(BIO_get_new_index() | BIO_TYPE_SOURCE_SINK, name);

    if (method != NULL) {
        BIO_meth_set_read(method, callback_read);
        BIO_meth_set_write(method, callback_write);
        BIO_meth_set_ctrl(method, callback_ctrl);
    }
    return method;
}

int callback_start(void)
{
    stack_top = __builtin_frame_address(0);
    methods[0] = new_method("callback");
    methods[1] = new_method("fixed buffer");
    return methods[0] != NULL && methods[1] != NULL;
}

BIO *EXPORT(callback_new)(int fixed)
{
    return BIO_new(methods[fixed != 0]);
}
