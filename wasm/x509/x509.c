/* Walks a certificate (RFC 5280 4.1) or a CRL (5.1). Keys and extensions are checked for shape only. */
#include "time/sink.h"

#include <string.h>

#include "x509/x509.h"

#include "crypto/asn1.h"
#include "crypto/asn1/asn1_local.h"
#include "x509/name.h"

/* Beyond this, the text of the alternative names could pass the largest size. */
#define LONGEST_EXTENSIONS (16 * 1024 * 1024)

static int end_field(BIO *out)
{
    return sink_put(out, "", 1) == 1;
}

/* The time module judges the text, so that the time code need not be in this one too. */
static int print_time(BIO *out, struct der *der)
{
    char tag = (char)der_peek(*der);
    struct der text;

    if (!der_is_time(tag) || !der_take(der, tag, &text) ||
        memchr(text.next, 0, (size_t)der_size(text)) != NULL)
        return 0;
    sink_put(out, &tag, 1);
    sink_put(out, text.next, der_size(text));
    return end_field(out);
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

/* Whether `der` is exactly one list of extensions. Prints the alternative names, if given a sink for them. */
static int is_extensions(struct der der, struct sink *alt_names)
{
    struct der list, extension, oid, value;

    if (!der_take(&der, DER_SEQUENCE, &list))
        return 0;
    while (der_size(list) > 0) {
        if (!der_take(&list, DER_SEQUENCE, &extension) || !der_take_oid(&extension, &oid) ||
            !der_take_optional(&extension, V_ASN1_BOOLEAN, NULL) ||
            !der_take(&extension, V_ASN1_OCTET_STRING, &value) || der_size(extension) > 0)
            return 0;
        if (alt_names != NULL && der_equals(oid, "\x55\x1d\x11"))
            alt_names_print(alt_names, value);
    }
    return der_size(der) == 0;
}

/* Whether all that is left is nothing, or extensions under that tag. */
static int ends_with_extensions(struct der der, int identifier, struct sink *alt_names)
{
    struct der wrapped;

    return der_size(der) == 0 ||
           (der_take(&der, identifier, &wrapped) && is_extensions(wrapped, alt_names) && der_size(der) == 0);
}

static int skip_version(struct der *der)
{
    struct der version;

    return der_peek(*der) != DER_EXPLICIT(0) ||
           (der_take(der, DER_EXPLICIT(0), &version) && der_take(&version, V_ASN1_INTEGER, NULL) &&
            der_size(version) == 0);
}

static enum flaw print_certificate(struct sink *sink, struct der body)
{
    BIO *out = &sink->bio;
    struct attribute common_name = {0};
    struct der validity, key;

    if (!skip_version(&body))
        return FLAW_STRUCTURE;
    if (!print_serial(out, &body))
        return FLAW_SERIAL;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    if (!name_print(out, &body, NULL) || !end_field(out))
        return FLAW_ISSUER;
    if (!der_take(&body, DER_SEQUENCE, &validity) || !print_time(out, &validity))
        return FLAW_START;
    if (!print_time(out, &validity) || der_size(validity) > 0)
        return FLAW_END;
    if (!name_print(out, &body, &common_name) || !end_field(out))
        return FLAW_SUBJECT;
    if (!der_take(&body, DER_SEQUENCE, &key) || !is_algorithm_and_bits(key))
        return FLAW_KEY;
    if (!der_take_optional(&body, DER_IMPLICIT(1), NULL) || !der_take_optional(&body, DER_IMPLICIT(2), NULL))
        return FLAW_STRUCTURE;
    if (!ends_with_extensions(body, DER_EXPLICIT(3), der_size(body) <= LONGEST_EXTENSIONS ? sink : NULL))
        return FLAW_EXTENSIONS;
    end_field(out);
    if (common_name.type.next != NULL)
        name_print_unescaped(out, &common_name);
    return FLAW_NONE;
}

static int skip_revoked(struct der *der)
{
    struct der list, entry;

    if (!der_take(der, DER_SEQUENCE, &list))
        return 0;
    while (der_size(list) > 0) {
        if (!der_take(&list, DER_SEQUENCE, &entry) || !der_take(&entry, V_ASN1_INTEGER, NULL) ||
            !der_is_time(der_peek(entry)) || !der_take(&entry, DER_ANY, NULL) ||
            (der_size(entry) > 0 && !is_extensions(entry, NULL)))
            return 0;
    }
    return 1;
}

static COLD enum flaw print_crl(BIO *out, struct der body)
{
    if (!der_take_optional(&body, V_ASN1_INTEGER, NULL))
        return FLAW_STRUCTURE;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    if (!name_print(out, &body, NULL) || !end_field(out))
        return FLAW_ISSUER;
    if (!print_time(out, &body))
        return FLAW_START;
    if (!(der_is_time(der_peek(body)) ? print_time(out, &body) : end_field(out)))
        return FLAW_END;
    if (der_peek(body) == DER_SEQUENCE && !skip_revoked(&body))
        return FLAW_REVOKED;
    return ends_with_extensions(body, DER_EXPLICIT(0), NULL) ? FLAW_NONE : FLAW_EXTENSIONS;
}

enum flaw x509_print(struct sink *out, enum kind kind, struct der element)
{
    struct der object, body;

    if (!der_take(&element, DER_SEQUENCE, &object) || !der_take(&object, DER_SEQUENCE, &body))
        return FLAW_STRUCTURE;
    enum flaw flaw = kind == KIND_CRL ? print_crl(&out->bio, body) : print_certificate(out, body);

    return flaw != FLAW_NONE || is_algorithm_and_bits(object) ? flaw : FLAW_SIGNATURE;
}
