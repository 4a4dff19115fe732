/*
 * Included ahead of OpenSSL's bss_mem.c: lets memory.c call its ctrl function, which is static. A write and a
 * read take several commands, and inlined, each comes to a few instructions.
 */
#include <openssl/types.h>

static inline __attribute__((always_inline)) long mem_ctrl(BIO *bio, int command, long number, void *pointer);

__attribute__((always_inline)) long memory_command(BIO *bio, int command, long number, void *pointer)
{
    return mem_ctrl(bio, command, number, pointer);
}
