#pragma once

#include "runtime/exports.h"

SHARED enum cipher { CIPHER_AES, CIPHER_TRIPLE_DES, CIPHER_RC2 };

/* Decrypts whole CBC blocks in place, and leaves the padding. Triple DES takes a key of 16 or 24 bytes. */
void decrypt(enum cipher cipher, const unsigned char *key, int key_size, unsigned char *iv,
             unsigned char *data, int size);
