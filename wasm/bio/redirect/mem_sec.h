/* Included ahead of OpenSSL's mem_sec.c: wasm has no pages to map, lock or protect. */
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/heap.h"

#undef MLOCK_ONFAULT
#define sysconf(name) 16
#define mmap(address, size, protection, flags, file, offset) secure_heap_map(size)
#define munmap(address, size) heap_free(address)
#define mprotect(address, size, protection) (-1)
#define mlock(address, size) (-1)
#define madvise(address, size, advice) (-1)
#define CRYPTO_zalloc secure_heap_table

void *secure_heap_map(size_t size);
