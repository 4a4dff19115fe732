/* Walks a certificate (RFC 5280 4.1) or a CRL (5.1). Keys and extensions are checked for shape only. */
#include "time/sink.h"

#include "x509/x509.h"

#include "crypto/asn1.h"
#include "crypto/asn1/asn1_local.h"
#include "runtime/exports.h"
#include "time/time_format.h"

static int end_field(BIO *out)
{
    return BIO_write(out, "\t", 1) == 1;
}

static int is_time(int identifier)
{
    return identifier == V_ASN1_UTCTIME || identifier == V_ASN1_GENERALIZEDTIME;
}

static int print_time(BIO *out, struct der *der)
{
    char tag = (char)der_peek(*der);
    struct der text;
    struct tm fields;

    if (!is_time(tag) || !der_take(der, tag, &text) || der_size(text) > TIME_TEXT_MAX)
        return 0;
    ASN1_TIME time = {.length = der_size(text), .type = tag, .data = (unsigned char *)text.next};

    return ossl_asn1_time_to_tm(&fields, &time) && BIO_write(out, &tag, 1) &&
           BIO_write(out, time.data, time.length) && end_field(out);
}

static int print_serial(BIO *out, struct der *der)
{
    struct der content;

    if (!der_take(der, V_ASN1_INTEGER, &content))
        return 0;
    ASN1_INTEGER *serial = ossl_c2i_ASN1_INTEGER(NULL, &content.next, der_size(content));
    int printed = serial != NULL && i2a_ASN1_INTEGER(out, serial) > 0;

    ASN1_STRING_free(serial);
    return printed && end_field(out);
}

static int skip_algorithm(struct der *der)
{
    struct der algorithm, oid;

    return der_take(der, DER_SEQUENCE, &algorithm) && der_take_oid(&algorithm, &oid) &&
           (der_size(algorithm) == 0 || der_take(&algorithm, DER_ANY, NULL)) && der_size(algorithm) == 0;
}

/* An algorithm, then a BIT STRING, then nothing: the shape of both a public key and a signature. */
static int is_algorithm_and_bits(struct der der)
{
    struct der bits;

    return skip_algorithm(&der) && der_take(&der, V_ASN1_BIT_STRING, &bits) && der_size(bits) > 0 &&
           *bits.next < 8 && der_size(der) == 0;
}

/* Whether `der` is exactly one list of extensions. */
static int is_extensions(struct der der)
{
    struct der list, extension, oid;

    if (!der_take(&der, DER_SEQUENCE, &list))
        return 0;
    while (der_size(list) > 0) {
        if (!der_take(&list, DER_SEQUENCE, &extension) || !der_take_oid(&extension, &oid) ||
            !der_skip_optional(&extension, V_ASN1_BOOLEAN) ||
            !der_take(&extension, V_ASN1_OCTET_STRING, NULL) || der_size(extension) > 0)
            return 0;
    }
    return der_size(der) == 0;
}

/* Whether all that is left is nothing, or extensions under that tag. */
static int ends_with_extensions(struct der der, int identifier)
{
    struct der wrapped;

    return der_size(der) == 0 ||
           (der_take(&der, identifier, &wrapped) && is_extensions(wrapped) && der_size(der) == 0);
}

static int skip_version(struct der *der)
{
    struct der version;

    return der_peek(*der) != DER_EXPLICIT(0) ||
           (der_take(der, DER_EXPLICIT(0), &version) && der_take(&version, V_ASN1_INTEGER, NULL) &&
            der_size(version) == 0);
}

static enum flaw print_certificate(BIO *out, struct der body)
{
    struct der validity, key;

    if (!skip_version(&body))
        return FLAW_STRUCTURE;
    if (!print_serial(out, &body))
        return FLAW_SERIAL;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    if (!name_print(out, &body) || !end_field(out))
        return FLAW_ISSUER;
    if (!der_take(&body, DER_SEQUENCE, &validity) || !print_time(out, &validity))
        return FLAW_START;
    if (!print_time(out, &validity) || der_size(validity) > 0)
        return FLAW_END;
    if (!name_print(out, &body) || !end_field(out))
        return FLAW_SUBJECT;
    if (!der_take(&body, DER_SEQUENCE, &key) || !is_algorithm_and_bits(key))
        return FLAW_KEY;
    if (!der_skip_optional(&body, DER_IMPLICIT(1)) || !der_skip_optional(&body, DER_IMPLICIT(2)))
        return FLAW_STRUCTURE;
    return ends_with_extensions(body, DER_EXPLICIT(3)) ? FLAW_NONE : FLAW_EXTENSIONS;
}

static int skip_revoked(struct der *der)
{
    struct der list, entry;

    if (!der_take(der, DER_SEQUENCE, &list))
        return 0;
    while (der_size(list) > 0) {
        if (!der_take(&list, DER_SEQUENCE, &entry) || !der_take(&entry, V_ASN1_INTEGER, NULL) ||
            !is_time(der_peek(entry)) || !der_take(&entry, DER_ANY, NULL) ||
            (der_size(entry) > 0 && !is_extensions(entry)))
            return 0;
    }
    return 1;
}

static enum flaw print_crl(BIO *out, struct der body)
{
    if (!der_skip_optional(&body, V_ASN1_INTEGER))
        return FLAW_STRUCTURE;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    if (!name_print(out, &body) || !end_field(out))
        return FLAW_ISSUER;
    if (!print_time(out, &body))
        return FLAW_START;
    if (!(is_time(der_peek(body)) ? print_time(out, &body) : end_field(out)))
        return FLAW_END;
    if (der_peek(body) == DER_SEQUENCE && !skip_revoked(&body))
        return FLAW_REVOKED;
    return ends_with_extensions(body, DER_EXPLICIT(0)) ? FLAW_NONE : FLAW_EXTENSIONS;
}

enum flaw EXPORT(x509_read)(const unsigned char *data, int size, enum kind kind, char *text, int capacity,
                            struct reading *out)
{
    struct der input = {data, data + size}, object, body;
    struct sink target = {0};
    BIO *sink = sink_over(&target, text, capacity, OVERFLOW_DROP);

    if (!der_take(&input, DER_SEQUENCE, &object))
        return der_peek(input) == DER_SEQUENCE && der_is_cut_off(input) ? FLAW_CUT_OFF : FLAW_STRUCTURE;
    if (!der_take(&object, DER_SEQUENCE, &body))
        return FLAW_STRUCTURE;
    enum flaw flaw = kind == KIND_CRL ? print_crl(sink, body) : print_certificate(sink, body);

    out->next = input.next;
    out->text_length = target.length;
    return flaw != FLAW_NONE || is_algorithm_and_bits(object) ? flaw : FLAW_SIGNATURE;
}
