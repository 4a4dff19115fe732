#include "pkcs12/hashes.h"

#include "crypto/sha.h"

int EXPORT(digest_size)(enum hash hash)
{
    static const unsigned char sizes[] = {20, 28, 32, 48, 64, 28, 32};

    return sizes[hash];
}

int hash_block_size(enum hash hash)
{
    return hash >= HASH_SHA384 ? SHA512_CBLOCK : SHA_CBLOCK;
}

void hash_begin(struct hashing *hashing, enum hash hash)
{
    static int (*const begin_sha512[])(SHA512_CTX *) = {SHA384_Init, SHA512_Init, sha512_224_init,
                                                        sha512_256_init};

    hashing->hash = hash;
    if (hash == HASH_SHA1)
        SHA1_Init(&hashing->sha1);
    else if (hash == HASH_SHA224)
        SHA224_Init(&hashing->sha256);
    else if (hash == HASH_SHA256)
        SHA256_Init(&hashing->sha256);
    else
        begin_sha512[hash - HASH_SHA384](&hashing->sha512);
}

void hash_add(struct hashing *hashing, const unsigned char *data, int size)
{
    if (hashing->hash == HASH_SHA1)
        SHA1_Update(&hashing->sha1, data, (size_t)size);
    else if (hashing->hash < HASH_SHA384)
        SHA256_Update(&hashing->sha256, data, (size_t)size);
    else
        SHA512_Update(&hashing->sha512, data, (size_t)size);
}

void hash_end(struct hashing *hashing, unsigned char *digest)
{
    if (hashing->hash == HASH_SHA1)
        SHA1_Final(digest, &hashing->sha1);
    else if (hashing->hash < HASH_SHA384)
        SHA256_Final(digest, &hashing->sha256);
    else
        SHA512_Final(digest, &hashing->sha512);
}
