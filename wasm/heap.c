/* The one allocator, for OpenSSL and the wrapper alike: it counts, reports failure and wipes. */
#include "heap.h"

#include <openssl/crypto.h>
#include <stdlib.h>
#include <string.h>

#include "errors.h"
#include "exports.h"

/* Past this the allocator's own arithmetic could wrap, and memory ends at 2 GiB anyway. */
#define LARGEST_BLOCK 0x7ff00000U

/* Ahead of each block. malloc_usable_size won't do: emmalloc's answer changes as neighbours come and go. */
struct header {
    _Alignas(8) size_t size;
};

static size_t used;

#ifdef __wasm__
int IMPORT(host_memory_grew)(int, int);

/* Emscripten's hook, passed on under the one signature that all imports have (see callback.c). */
void emscripten_notify_memory_growth(size_t memory)
{
    /* It grows by no more than is needed, and each growth can cost a garbage collection. Failing is fine. */
    __builtin_wasm_memory_grow(0, __builtin_wasm_memory_size(0) / 16);
    host_memory_grew((int)memory, 0);
}
#endif

__attribute__((noinline)) void *EXPORT(heap_allocate)(size_t size)
{
    struct header *header = size <= LARGEST_BLOCK ? malloc(sizeof(*header) + size) : NULL;

    if (header == NULL) {
        fail_out_of_memory();
        return NULL;
    }
    header->size = size;
    used += size;
    return header + 1;
}

/* Wipes every block, since any filter's buffer may have held a secure BIO's data. */
__attribute__((noinline)) void EXPORT(heap_free)(void *block)
{
    if (block == NULL)
        return;
    struct header *header = (struct header *)block - 1;

    OPENSSL_cleanse(block, header->size);
    used -= header->size;
    free(header);
}

/* Not realloc, which would leave the old copy unwiped. */
void *heap_resize(void *block, size_t size)
{
    size_t old_size = ((struct header *)block - 1)->size;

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
