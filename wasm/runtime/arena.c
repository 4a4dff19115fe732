/*
 * The malloc under heap.c in the certificates module, at a tenth of the size of Emscripten's smallest. It
 * suits blocks that all end with their search: space is reused only once all that lies above it is free.
 */
#include <stdint.h>
#include <stdlib.h>

#define PAGE 65536U
#define LARGEST_MEMORY 0x80000000U

struct block {
    struct block *below;
    int is_free;
};

extern char __heap_base; /* NOLINT(bugprone-reserved-identifier): the linker's */
void emscripten_notify_memory_growth(size_t memory);

static struct block *top;
static uintptr_t next_free = (uintptr_t)&__heap_base;

#ifndef __wasm__
/* For the linter, which reads this as native code. */
size_t __builtin_wasm_memory_size(int memory);               /* NOLINT(bugprone-reserved-identifier) */
size_t __builtin_wasm_memory_grow(int memory, size_t pages); /* NOLINT(bugprone-reserved-identifier) */
#endif

/* heap.c keeps `size` under 2 GiB, so no sum wraps. */
void *malloc(size_t size)
{
    struct block *block = (struct block *)next_free; /* NOLINT(performance-no-int-to-ptr) */
    uintptr_t end = (next_free + sizeof(*block) + size + 7) & ~7U;
    size_t pages = (end - 1) / PAGE + 1, present = __builtin_wasm_memory_size(0);

    if (pages > present) {
        if (end > LARGEST_MEMORY || __builtin_wasm_memory_grow(0, pages - present) == SIZE_MAX)
            return NULL;
        emscripten_notify_memory_growth(0);
    }
    *block = (struct block){top, 0};
    top = block;
    next_free = end;
    return block + 1;
}

void free(void *data)
{
    ((struct block *)data - 1)->is_free = 1;
    for (; top != NULL && top->is_free; top = top->below)
        next_free = (uintptr_t)top;
}
