#pragma once

#include <stddef.h>

void *heap_allocate(size_t size);
void *heap_resize(void *block, size_t size);
void heap_free(void *block);
size_t heap_used(void);
