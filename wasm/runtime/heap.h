#pragma once

#include <stddef.h>

void *heap_allocate(size_t size);
void *heap_resize(void *block, size_t size);
void heap_free(void *block);
size_t heap_used(void);

/* Counts the change since heap_used gave `used_before` as a setting's reserve, and not as anyone's data. */
void heap_count_as_reserved(size_t used_before);
