/* The storage of a WasmBuffer: a BUF_MEM, so that a memory BIO can take it over and give it up. */
#include "time/asn1_time.h"

#include "bio/bios.h"
#include "runtime/exports.h"

int EXPORT(buffer_new)(int size, struct span *out)
{
    BUF_MEM *storage = BUF_MEM_new();

    if (storage == NULL)
        return 0;
    /* Not BUF_MEM_grow, which allocates a third more. */
    if (size > 0 && (storage->data = OPENSSL_zalloc((size_t)size)) == NULL) {
        BUF_MEM_free(storage);
        return 0;
    }
    storage->max = storage->length = (size_t)size;
    *out = (struct span){storage, storage->data, size, 0};
    return 1;
}

void EXPORT(buffer_free)(BUF_MEM *storage)
{
    BUF_MEM_free(storage);
}

/*
 * Returns the length of the whole text, or -1 for a bad time. It goes by way of the scratch area, or
 * OpenSSL would write "Bad time value" to `out`. What doesn't fit is cut if `may_cut`, or else not stored.
 */
int EXPORT(buffer_print_time)(int type, int length, int flags, char *out, int capacity, int may_cut)
{
    static struct sink sink;
    int size = time_print(type, length, flags);

    if (size > 0)
        sink_put(sink_over(&sink, out, capacity), time_scratch.printed,
                 may_cut && size > capacity ? capacity : size);
    return size;
}
