/* Included ahead of OpenSSL's bio_b64.c: see base64_blocks.c. */
#define EVP_DecodeUpdate decode_in_blocks
