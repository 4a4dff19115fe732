/*
 * A BIO that writes into memory it doesn't own. A memory BIO can't serve: OpenSSL would
 * reallocate and free the caller's buffer.
 */
#include "sink.h"

#include <string.h>

#include "errors.h"
#include "internal/bio.h"

static BIO *sink;
static struct target {
    char *data;
    int capacity;
    int length;
    enum overflow overflow;
} target;

static int sink_write(BIO *bio, const char *data, size_t size, size_t *written)
{
    int room = target.capacity - target.length;
    int stored = (int)size;

    (void)bio;
    if (stored > room) {
        if (target.overflow == OVERFLOW_FAIL)
            return fail(REASON_SINK_FULL, target.length + stored);
        stored = target.overflow == OVERFLOW_CUT ? room : 0;
    }
    /* memory.copy is a call out of wasm, which costs more than these few bytes do. */
    int done = 0;

    for (; done + 8 <= stored; done += 8)
        memcpy(target.data + target.length + done, data + done, 8);
    for (; done < stored; done++)
        ((volatile char *)target.data)[target.length + done] = data[done];
    target.length += (int)size;
    *written = size;
    return 1;
}

static long sink_ctrl(BIO *bio, int command, long number, void *pointer)
{
    (void)bio, (void)number, (void)pointer;
    return command == BIO_CTRL_FLUSH;
}

int sink_start(void)
{
    static const BIO_METHOD method = {
        .type = BIO_TYPE_SOURCE_SINK,
        .name = "bounded sink",
        .bwrite = sink_write,
        .ctrl = sink_ctrl,
    };

    sink = BIO_new(&method);
    return sink != NULL;
}

BIO *sink_over(char *data, int capacity, enum overflow overflow)
{
    target = (struct target){data, capacity, 0, overflow};
    return sink;
}

int sink_length(void)
{
    return target.length;
}
