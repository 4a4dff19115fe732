/* Included ahead of OpenSSL's mem.c: sends its allocations to heap.c. */
#include <stdlib.h>

#include "runtime/heap.h"

#define malloc heap_allocate
#define realloc heap_resize
#define free heap_free
