/* EVP_EncodeUpdate and EVP_EncodeBlock, with the same results. */
#pragma once

#include <openssl/evp.h>

int encode_in_lines(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *data,
                    int size);
int encode_in_one_line(unsigned char *out, const unsigned char *data, int size);
