/* Included ahead of OpenSSL's aes_core.c: picks its code that has no tables, which is also the smaller. */
#define OPENSSL_AES_CONST_TIME
