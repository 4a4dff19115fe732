#pragma once

#include <openssl/evp.h>

/* What the base64 filter passes at most. Longer text is decoded no faster than by EVP_DecodeUpdate. */
#define LONGEST_TEXT 1024

/* EVP_DecodeUpdate, with the same results. */
int decode_in_blocks(EVP_ENCODE_CTX *context, unsigned char *out, int *out_size, const unsigned char *text,
                     int size);

/* How many characters stand before the first "=" or "-". Each of those ends the digits. */
int find_end_of_digits(const unsigned char *text, int size);
