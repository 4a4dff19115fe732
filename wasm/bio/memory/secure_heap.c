/* Starts OpenSSL's secure heap on a block of linear memory. */
#include <openssl/crypto.h>
#include <sys/mman.h>

#include "bio/bios.h"
#include "runtime/heap.h"

#define SMALLEST_BLOCK 16
#define TABLE_COUNT 3

/* OpenSSL aborts if it can't allocate its tables, so they are allocated for it beforehand. */
static void *tables[TABLE_COUNT];
static int tables_ready;

void *secure_heap_table(size_t size, const char *file, int line)
{
    return tables_ready > 0 ? tables[--tables_ready] : CRYPTO_zalloc(size, file, line);
}

void *secure_heap_map(size_t size)
{
    void *arena = OPENSSL_zalloc(size);

    return arena != NULL ? arena : MAP_FAILED;
}

/* `size` is a power of two. Returns 0 if the present heap is in use, or with a failure raised. */
int EXPORT(secure_heap_start)(size_t size)
{
    /* Enough for two bits a block, and for one list head a block size. */
    size_t table_size = size / SMALLEST_BLOCK / 4 + 32 * sizeof(void *);
    size_t used_before = heap_used();

    if (CRYPTO_secure_malloc_initialized() && !CRYPTO_secure_malloc_done())
        return 0;
    while (tables_ready < TABLE_COUNT && (tables[tables_ready] = OPENSSL_zalloc(table_size)) != NULL)
        tables_ready++;
    int started = tables_ready == TABLE_COUNT && CRYPTO_secure_malloc_init(size, SMALLEST_BLOCK);

    while (tables_ready > 0)
        OPENSSL_free(tables[--tables_ready]);
    heap_count_as_reserved(used_before);
    return started;
}

int EXPORT(secure_heap_is_started)(void)
{
    return CRYPTO_secure_malloc_initialized();
}
