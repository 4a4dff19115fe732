/* Included ahead of OpenSSL's bio_b64.c: see base64/encode.c and base64/decode.c. */
#define EVP_EncodeUpdate encode_in_lines
#define EVP_EncodeBlock encode_in_one_line
#define EVP_DecodeUpdate decode_in_blocks
