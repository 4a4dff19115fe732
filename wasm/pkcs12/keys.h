/* HMAC and the two ways from a password to a key. OpenSSL's own live in its providers. */
#pragma once

#include "pkcs12/hashes.h"

/* RFC 7292 B.3. */
SHARED enum purpose { PURPOSE_KEY = 1, PURPOSE_IV, PURPOSE_MAC };

/* `secret` is the password and then the salt, back to back. */
void derive_pbkdf2(enum hash hash, const unsigned char *secret, int password_size, int salt_size, int rounds,
                   unsigned char *out, int size);
/* Fails only for a lack of memory. */
void derive_pkcs12(enum hash hash, const unsigned char *secret, int password_size, int salt_size, int rounds,
                   unsigned char *out, int size, enum purpose purpose);

/* Whether `mac`, of the hash's size, is the data's HMAC. */
int is_hmac(enum hash hash, const unsigned char *key, int key_size, const unsigned char *data, int size,
            const unsigned char *mac);

/* Hashes and ciphers leave their state on the stack. */
void wipe_stack(void);
