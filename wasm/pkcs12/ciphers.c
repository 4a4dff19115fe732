/* OpenSSL's low-level ciphers. Its EVP interface would bring in the providers. */
#define OPENSSL_SUPPRESS_DEPRECATED
#include "pkcs12/ciphers.h"

#include <openssl/aes.h>
#include <openssl/des.h>
#include <openssl/modes.h>
#include <openssl/rc2.h>

static void decrypt_aes_block(const unsigned char *in, unsigned char *out, const void *schedule)
{
    AES_decrypt(in, out, schedule);
}

void EXPORT(decrypt)(enum cipher cipher, const unsigned char *key, int key_size, unsigned char *iv,
                     unsigned char *data, int size)
{
    if (cipher == CIPHER_AES) {
        AES_KEY schedule;

        AES_set_decrypt_key(key, key_size * 8, &schedule);
        CRYPTO_cbc128_decrypt(data, data, (size_t)size, &schedule, iv, decrypt_aes_block);
    } else if (cipher == CIPHER_TRIPLE_DES) {
        DES_key_schedule schedules[3];

        for (int i = 0; i < 3; i++)
            DES_set_key_unchecked((const_DES_cblock *)(key + 8 * i % key_size), &schedules[i]);
        DES_ede3_cbc_encrypt(data, data, size, &schedules[0], &schedules[1], &schedules[2], (DES_cblock *)iv,
                             DES_DECRYPT);
    } else {
        RC2_KEY schedule;

        RC2_set_key(&schedule, key_size, key, key_size * 8);
        RC2_cbc_encrypt(data, data, size, &schedule, iv, RC2_DECRYPT);
    }
}
