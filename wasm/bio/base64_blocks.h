#pragma once

#include <openssl/evp.h>

/* Copies `text` without its spaces, tabs and line ends, to a place apart from it. Returns the length. */
int copy_without_spaces(unsigned char *out, const unsigned char *text, int size);

/* EVP_DecodeUpdate, with the same results. */
int decode_in_blocks(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                     int size);
