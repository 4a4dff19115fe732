#include "crypto/bio/bio_local.h"

#include "bio/derive.h"

struct derived {
    BIO_METHOD method; /* first, so that a BIO's method pointer leads back here */
    const BIO_METHOD *base;
    void (*release)(void *state);
    _Alignas(8) char state[];
};

static struct derived *derived_of(const BIO *bio)
{
    return (struct derived *)bio->method;
}

void *state_of(const BIO *bio)
{
    return derived_of(bio)->state;
}

const BIO_METHOD *base_of(const BIO *bio)
{
    return derived_of(bio)->base;
}

static int destroy_derived(BIO *bio)
{
    struct derived *derived = derived_of(bio);

    bio->method = derived->base;
    derived->base->destroy(bio);
    if (derived->release != NULL)
        derived->release(derived->state);
    OPENSSL_free(derived);
    return 1;
}

BIO *derive(BIO *bio, const struct overrides *overrides)
{
    struct derived *derived = bio == NULL ? NULL : OPENSSL_zalloc(sizeof(*derived) + overrides->state_size);

    if (derived == NULL) {
        BIO_free(bio);
        return NULL;
    }
    BIO_METHOD *method = &derived->method;

    derived->base = bio->method;
    derived->release = overrides->release;
    *method = *bio->method;
    method->destroy = destroy_derived;
    /* OpenSSL's puts functions would bypass the overrides. */
    method->bputs = NULL;
    if (overrides->write != NULL)
        BIO_meth_set_write(method, overrides->write);
    if (overrides->read != NULL)
        BIO_meth_set_read(method, overrides->read);
    if (overrides->gets != NULL)
        BIO_meth_set_gets(method, overrides->gets);
    if (overrides->ctrl != NULL)
        BIO_meth_set_ctrl(method, overrides->ctrl);
    bio->method = method;
    return bio;
}
