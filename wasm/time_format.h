#pragma once

#include <openssl/bio.h>

/* The longest ASN.1 text taken, and room for the most that it prints. */
#define TIME_TEXT_MAX 256
#define TIME_PRINTED_MAX 288

int time_printf(BIO *bio, const char *format, ...);
int time_snprintf(char *out, size_t size, const char *format, ...);
