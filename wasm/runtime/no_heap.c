/* Takes the place of heap.c in the time module. OpenSSL's code there mentions an allocator, but never needs
 * one. */
#include "runtime/heap.h"

void *heap_allocate(size_t size)
{
    (void)size;
    return NULL;
}

void *heap_resize(void *block, size_t size)
{
    (void)block, (void)size;
    return NULL;
}

void heap_free(void *block)
{
    (void)block;
}
