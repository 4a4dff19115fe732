/* Whether two things belong together. An answer is empty if OpenSSL refuses either. */
#include <openssl/x509v3.h>

#include "oracle.h"

/* Answers: X509_check_issued's result, which is 0 for yes, and whether X509_verify succeeds. */
static void answer_pair(X509 *certificate, const unsigned char *der, long size)
{
    X509 *issuer = d2i_X509(NULL, &der, size);

    if (issuer == NULL)
        return;
    EVP_PKEY *key = X509_get0_pubkey(issuer);

    put_number(X509_check_issued(issuer, certificate));
    put_number(key != NULL && X509_verify(certificate, key) > 0);
    X509_free(issuer);
}

static void answer_key(X509 *certificate, const unsigned char *der, long size)
{
    EVP_PKEY *key = d2i_AutoPrivateKey(NULL, &der, size);

    if (key != NULL)
        put_number(X509_check_private_key(certificate, key) > 0);
    EVP_PKEY_free(key);
}

/* The data is a certificate of `first` bytes, and then its issuer or its key. */
int answer_chain(const struct question *question)
{
    if (!asks(question, "issuer") && !asks(question, "key"))
        return 0;
    const unsigned char *der = question->data, *rest = der + question->first;
    X509 *certificate = d2i_X509(NULL, &der, question->first);

    if (certificate != NULL)
        (asks(question, "issuer") ? answer_pair : answer_key)(certificate, rest,
                                                              question->size - question->first);
    X509_free(certificate);
    return 1;
}
