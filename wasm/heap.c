/* The one allocator, for OpenSSL and the wrapper alike: it counts, reports failure and wipes. */
#include "heap.h"

#include <malloc.h>
#include <openssl/crypto.h>
#include <stdlib.h>
#include <string.h>

#include "errors.h"
#include "exports.h"

/* Past this the allocator's own arithmetic could wrap, and memory ends at 2 GiB anyway. */
#define LARGEST_BLOCK 0x7ff00000U

static size_t used;

__attribute__((noinline)) void *EXPORT(heap_allocate)(size_t size)
{
    void *block = size <= LARGEST_BLOCK ? malloc(size) : NULL;

    if (block == NULL)
        fail_out_of_memory();
    else
        used += malloc_usable_size(block);
    return block;
}

/* Wipes every block, since any filter's buffer may have held a secure BIO's data. */
__attribute__((noinline)) void EXPORT(heap_free)(void *block)
{
    if (block == NULL)
        return;
    size_t size = malloc_usable_size(block);

    OPENSSL_cleanse(block, size);
    used -= size;
    free(block);
}

/* Not realloc, which would leave the old copy unwiped. */
void *heap_resize(void *block, size_t size)
{
    size_t old_size = malloc_usable_size(block);

    if (size <= old_size)
        return block;
    /* The read buffer filter grows 4 KiB at a time: without slack that would be quadratic. */
    void *larger = heap_allocate(size - old_size < old_size / 4 ? old_size + old_size / 4 : size);

    if (larger != NULL) {
        memcpy(larger, block, old_size);
        heap_free(block);
    }
    return larger;
}

size_t EXPORT(heap_used)(void)
{
    return used;
}
