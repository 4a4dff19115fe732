/* Included ahead of OpenSSL's sha256.c: picks its loops in the place of unrolled code. */
#define OPENSSL_SMALL_FOOTPRINT
