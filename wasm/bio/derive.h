/*
 * OpenSSL's files stay unmodified, so a BIO whose behaviour needs mending gets a copy of its
 * method with some functions replaced. These call OpenSSL's own.
 */
#pragma once

#include "internal/bio.h"

/* Any of the functions may be NULL to keep OpenSSL's. */
struct overrides {
    int (*write)(BIO *, const char *, int);
    int (*read)(BIO *, char *, int);
    int (*gets)(BIO *, char *, int);
    long (*ctrl)(BIO *, int, long, void *);
    /* Releases what the state points to. */
    void (*release)(void *state);
    size_t state_size;
};

/* Gives a new BIO the overrides and a zeroed state. Returns it, or frees it and returns NULL. */
BIO *derive(BIO *bio, const struct overrides *overrides);

void *state_of(const BIO *bio);
const BIO_METHOD *base_of(const BIO *bio);
