/* Included ahead of OpenSSL's pem_lib.c: see pem.c. */
#define EVP_DecodeUpdate pem_decode_all
