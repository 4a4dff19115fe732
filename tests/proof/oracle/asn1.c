/* Times, certificates and CRLs. An answer is empty if OpenSSL refuses the input. */
#include <stdio.h>
#include <openssl/store.h>
#include <openssl/ui.h>
#include <openssl/x509.h>
#include <string.h>

#include "oracle.h"

static BIO *out;

static void put_time(const ASN1_TIME *time, unsigned long flags)
{
    if (time != NULL)
        ASN1_TIME_print_ex(out, time, flags);
    put_printed(out);
}

static void put_text(const ASN1_TIME *time)
{
    put_bytes(ASN1_STRING_get0_data(time), ASN1_STRING_length(time));
}

static void put_name(const X509_NAME *name)
{
    X509_NAME_print_ex(out, name, 0, XN_FLAG_RFC2253 & ~ASN1_STRFLGS_ESC_MSB);
    put_printed(out);
}

/* `first` is the tag, or 0 to tell by the text. Answers: both prints, tag, Unix seconds, normal form. */
static void answer_time(const struct question *question)
{
    ASN1_TIME *time = ASN1_STRING_type_new((int)question->first), *epoch = ASN1_TIME_set(NULL, 0);
    int days, seconds;

    if (question->first != 0 ? ASN1_STRING_set(time, question->data, question->size)
                             : ASN1_TIME_set_string(time, (char *)question->data)) {
        put_time(time, ASN1_DTFLGS_RFC822);
        put_time(time, ASN1_DTFLGS_ISO8601);
        put_number(ASN1_STRING_type(time));
        if (ASN1_TIME_diff(&days, &seconds, epoch, time) && ASN1_TIME_normalize(time)) {
            put_number(days * 86400L + seconds);
            put_text(time);
        }
    }
    ASN1_TIME_free(time);
    ASN1_TIME_free(epoch);
}

/* The text for Unix time `first`, `second` seconds later. */
static void answer_adjust(const struct question *question)
{
    ASN1_TIME *time = ASN1_TIME_adj(NULL, question->first, 0, question->second);

    if (time != NULL)
        put_text(time);
    ASN1_TIME_free(time);
}

static void answer_certificate(const unsigned char *der, int size)
{
    X509 *certificate = d2i_X509(NULL, &der, size);

    if (certificate == NULL)
        return;
    put_name(X509_get_subject_name(certificate));
    put_name(X509_get_issuer_name(certificate));
    i2a_ASN1_INTEGER(out, X509_get0_serialNumber(certificate));
    put_printed(out);
    put_time(X509_get0_notBefore(certificate), 0);
    put_time(X509_get0_notAfter(certificate), 0);
    X509_free(certificate);
}

/* Loads a file as `openssl x509` does, and answers with what `-outform DER` would write. */
static void answer_load(const struct question *question)
{
    FILE *file = tmpfile();

    fwrite(question->data, 1, (size_t)question->size, file);
    rewind(file);
    BIO *bio = BIO_new(BIO_s_file());

    BIO_set_fp(bio, file, BIO_CLOSE);
    OSSL_STORE_CTX *store = OSSL_STORE_attach(bio, "file", NULL, NULL, UI_null(), NULL, NULL, NULL, NULL);
    X509 *certificate = NULL;

    OSSL_STORE_expect(store, OSSL_STORE_INFO_CERT);
    while (certificate == NULL && !OSSL_STORE_eof(store)) {
        OSSL_STORE_INFO *info = OSSL_STORE_load(store);

        certificate = info == NULL ? NULL : OSSL_STORE_INFO_get1_CERT(info);
        OSSL_STORE_INFO_free(info);
    }
    if (certificate != NULL && i2d_X509_bio(out, certificate))
        put_printed(out);
    X509_free(certificate);
    OSSL_STORE_close(store);
    BIO_free(bio);
}

static void answer_crl(const unsigned char *der, int size)
{
    X509_CRL *crl = d2i_X509_CRL(NULL, &der, size);

    if (crl == NULL)
        return;
    put_name(X509_CRL_get_issuer(crl));
    put_time(X509_CRL_get0_lastUpdate(crl), 0);
    put_time(X509_CRL_get0_nextUpdate(crl), 0);
    X509_CRL_free(crl);
}

int answer_asn1(const struct question *question)
{
    if (out == NULL)
        out = BIO_new(BIO_s_mem());
    if (asks(question, "time")) {
        answer_time(question);
    } else if (asks(question, "adjust")) {
        answer_adjust(question);
    } else if (asks(question, "certificate")) {
        answer_certificate(question->data, question->size);
    } else if (asks(question, "load")) {
        answer_load(question);
    } else if (asks(question, "crl")) {
        answer_crl(question->data, question->size);
    } else if (asks(question, "dump")) {
        BIO_dump_indent(out, question->data, question->size, (int)question->first);
        put_printed(out);
    } else if (asks(question, "version")) {
        put_bytes(OPENSSL_VERSION_STR, sizeof(OPENSSL_VERSION_STR) - 1);
    } else {
        return 0;
    }
    return 1;
}
