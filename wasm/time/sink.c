/*
 * A BIO that writes into memory it doesn't own. A memory BIO can't serve: OpenSSL would
 * reallocate and free the caller's buffer.
 */
#include "time/sink.h"

#include <string.h>

__attribute__((noinline)) int sink_put(BIO *bio, const void *bytes, int size)
{
    const char *data = bytes;
    struct sink *sink = (struct sink *)bio;
    int stored = size > sink->capacity - sink->length ? 0 : size;
    /* memory.copy is a call out of wasm, which costs more than these few bytes do. */
    char *out = stored > 0 ? sink->data + sink->length : NULL;
    int done = 0;

    for (; done + 8 <= stored; done += 8)
        memcpy(out + done, data + done, 8);
    for (; done < stored; done++)
        ((volatile char *)out)[done] = data[done];
    sink->length += size;
    return size;
}

static int sink_write(BIO *bio, const char *data, size_t size, size_t *written)
{
    *written = (size_t)sink_put(bio, data, (int)size);
    return 1;
}

BIO *sink_over(struct sink *sink, char *data, int capacity)
{
    static const BIO_METHOD method = {.type = BIO_TYPE_SOURCE_SINK, .bwrite = sink_write};

    sink->bio.method = &method;
    sink->bio.init = 1;
    sink->data = data;
    sink->capacity = capacity;
    sink->length = 0;
    return &sink->bio;
}
