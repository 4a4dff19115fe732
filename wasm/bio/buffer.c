/* The storage of a WasmBuffer: a BUF_MEM, so that a memory BIO can take it over and give it up. */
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
