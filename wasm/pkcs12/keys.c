#include "pkcs12/keys.h"

#include <string.h>

#include "runtime/heap.h"

/* Several times what the deepest call here or in ciphers.c takes. */
#define STACK_IN_USE 8192

/* RFC 2104: both hashes, having taken the padded key. */
struct hmac {
    struct hashing inner, outer;
};

static void hmac_begin(struct hmac *hmac, enum hash hash, const unsigned char *key, int size)
{
    unsigned char padded[LARGEST_HASH_BLOCK] = {0};
    int block_size = hash_block_size(hash);

    if (size > block_size) {
        hash_begin(&hmac->inner, hash);
        hash_add(&hmac->inner, key, size);
        hash_end(&hmac->inner, padded);
    } else {
        memcpy(padded, key, (size_t)size);
    }
    for (int is_outer = 0; is_outer < 2; is_outer++) {
        struct hashing *hashing = is_outer ? &hmac->outer : &hmac->inner;

        for (int i = 0; i < block_size; i++)
            padded[i] ^= is_outer ? 0x36 ^ 0x5c : 0x36;
        hash_begin(hashing, hash);
        hash_add(hashing, padded, block_size);
    }
}

static void hmac_end(struct hmac *hmac, unsigned char *mac)
{
    hash_end(&hmac->inner, mac);
    hash_add(&hmac->outer, mac, digest_size(hmac->outer.hash));
    hash_end(&hmac->outer, mac);
}

int EXPORT(is_hmac)(enum hash hash, const unsigned char *key, int key_size, const unsigned char *data,
                    int size, const unsigned char *mac)
{
    struct hmac hmac;
    unsigned char actual[LARGEST_DIGEST];
    int difference = 0;

    hmac_begin(&hmac, hash, key, key_size);
    hash_add(&hmac.inner, data, size);
    hmac_end(&hmac, actual);
    for (int i = 0; i < digest_size(hash); i++)
        difference |= actual[i] ^ mac[i];
    return difference == 0;
}

/* RFC 8018 5.2. No key that we derive has 256 blocks. */
void EXPORT(derive_pbkdf2)(enum hash hash, const unsigned char *secret, int password_size, int salt_size,
                           int rounds, unsigned char *out, int size)
{
    struct hmac keyed, hmac;
    unsigned char number[4] = {0}, link[LARGEST_DIGEST];
    int step = digest_size(hash);

    hmac_begin(&keyed, hash, secret, password_size);
    memset(out, 0, (size_t)size);
    for (int done = 0; done < size; done += step) {
        number[3]++;
        for (int round = 0; round < rounds; round++) {
            hmac = keyed;
            if (round == 0) {
                hash_add(&hmac.inner, secret + password_size, salt_size);
                hash_add(&hmac.inner, number, sizeof(number));
            } else {
                hash_add(&hmac.inner, link, step);
            }
            hmac_end(&hmac, link);
            for (int i = 0; i < step && done + i < size; i++)
                out[done + i] ^= link[i];
        }
    }
}

/* Repeats the data to fill whole blocks. Returns the size of those; `out` may be NULL. */
static int stretch(unsigned char *out, const unsigned char *data, int size, int block_size)
{
    int stretched = (size + block_size - 1) / block_size * block_size;

    for (int i = 0; out != NULL && i < stretched; i++)
        out[i] = data[i % size];
    return stretched;
}

/* RFC 7292 B.2. */
void EXPORT(derive_pkcs12)(enum hash hash, const unsigned char *secret, int password_size, int salt_size,
                           int rounds, unsigned char *out, int size, enum purpose purpose)
{
    int step = digest_size(hash), block_size = hash_block_size(hash);
    int password_start = block_size + stretch(NULL, NULL, salt_size, block_size);
    int input_size = password_start + stretch(NULL, NULL, password_size, block_size);
    unsigned char digest[LARGEST_DIGEST], *input = heap_allocate((size_t)input_size);
    struct hashing hashing;

    if (input == NULL)
        return;
    memset(input, (int)purpose, (size_t)block_size);
    stretch(input + block_size, secret + password_size, salt_size, block_size);
    stretch(input + password_start, secret, password_size, block_size);
    for (int done = 0; done < size; done += step) {
        int round = 0;

        do {
            hash_begin(&hashing, hash);
            hash_add(&hashing, round == 0 ? input : digest, round == 0 ? input_size : step);
            hash_end(&hashing, digest);
        } while (++round < rounds);
        memcpy(out + done, digest, (size_t)(size - done < step ? size - done : step));
        /* Each block of salt and password, as a number, grows by the repeated digest and 1. */
        for (unsigned char *block = input + block_size; block < input + input_size; block += block_size) {
            for (int i = block_size, carry = 1; i-- > 0; carry >>= 8) {
                carry += block[i] + digest[i % step];
                block[i] = (unsigned char)carry;
            }
        }
    }
    heap_free(input);
}

void EXPORT(wipe_stack)(void)
{
    unsigned char stack[STACK_IN_USE];

    memset(stack, 0, sizeof(stack));
    /* Or the compiler would drop a write that nothing reads. */
    __asm__ volatile("" : : "r"(stack) : "memory");
}
