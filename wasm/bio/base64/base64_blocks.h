#pragma once

#include <openssl/evp.h>

/* EVP_DecodeUpdate, with the same results. */
int decode_in_blocks(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                     int size);
