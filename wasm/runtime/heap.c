/* The one allocator, for OpenSSL and the wrapper alike: it counts, reports failure and wipes. */
#include "runtime/heap.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/errors.h"
#include "runtime/exports.h"

/* Past this the allocator's own arithmetic could wrap, and memory ends at 2 GiB anyway. */
#define LARGEST_BLOCK 0x7ff00000U

/* Ahead of each block. malloc_usable_size won't do: emmalloc's answer changes as neighbours come and go. */
struct header {
    _Alignas(8) size_t size;
};

/* Below this a module is kept as it is, so that ordinary work never pays for a restart. */
#define LARGE_MEMORY (16U << 20)

static size_t used, reserved;

#ifdef __wasm__
/* Emscripten's hook. It grows by no more than is needed, and each growth can cost a garbage collection. */
void emscripten_notify_memory_growth(size_t memory)
{
    (void)memory;
    /* Failing is fine. */
    __builtin_wasm_memory_grow(0, __builtin_wasm_memory_size(0) / 16);
}

/* Whether memory has grown large and holds nothing that a new instance couldn't make again. */
int EXPORT(heap_is_spent)(void)
{
    return used == reserved &&
           __builtin_wasm_memory_size(0) * 65536U > LARGE_MEMORY + reserved + reserved / 4;
}
#endif

void heap_count_as_reserved(size_t used_before)
{
    reserved += used - used_before;
}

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

    memset(block, 0, header->size);
    /* Or the compiler would drop a write that nothing reads. */
    __asm__ volatile("" : : "r"(block) : "memory");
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
