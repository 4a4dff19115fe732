/* Included ahead of OpenSSL's sha1dgst.c: picks its loops in the place of unrolled code. */
#define OPENSSL_SMALL_FOOTPRINT
