/* OpenSSL's low-level hashes behind one interface. Its own, EVP, would bring in the providers. */
#pragma once

#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

#include "runtime/exports.h"

SHARED enum hash {
    HASH_SHA1,
    HASH_SHA224,
    HASH_SHA256,
    HASH_SHA384,
    HASH_SHA512,
    HASH_SHA512_224,
    HASH_SHA512_256
};

#define LARGEST_DIGEST SHA512_DIGEST_LENGTH
#define LARGEST_HASH_BLOCK SHA512_CBLOCK
SHARE(LARGEST_DIGEST);

struct hashing {
    enum hash hash;
    union {
        SHA_CTX sha1;
        SHA256_CTX sha256;
        SHA512_CTX sha512;
    };
};

int digest_size(enum hash hash);
int hash_block_size(enum hash hash);

void hash_begin(struct hashing *hashing, enum hash hash);
void hash_add(struct hashing *hashing, const unsigned char *data, int size);
void hash_end(struct hashing *hashing, unsigned char *digest);
