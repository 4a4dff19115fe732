/* Walks a certificate (RFC 5280 4.1) or a CRL (5.1). Keys and extensions are checked for shape only. */
#include "time/sink.h"

#include "x509/x509.h"

#include "crypto/asn1.h"
#include "crypto/asn1/asn1_local.h"
#include "x509/name.h"
#include "x509/oid.h"
#include "x509/value.h"

__attribute__((weak)) void x509_note_part(enum part part, struct der der)
{
    (void)part, (void)der;
}

int begin_field(BIO *out, enum field field)
{
    const char start[] = {'\0', (char)field};

    return sink_put(out, start, sizeof(start)) == sizeof(start);
}

static int take_time(struct der *der, struct found_time *time)
{
    int tag = der_peek(*der);
    struct der text;

    if (!der_is_time(tag) || !value_take(der, tag, &text))
        return 0;
    *time = (struct found_time){tag, text.next, der_size(text)};
    return 1;
}

static int print_serial(BIO *out, struct der *der)
{
    struct der content;

    if (!der_take(der, V_ASN1_INTEGER, &content) || !value_is_sound(V_ASN1_INTEGER, content))
        return 0;
    if (!sink_is_wanted(out))
        return 1;
    ASN1_INTEGER *serial = ossl_c2i_ASN1_INTEGER(NULL, &content.next, der_size(content));
    int printed = serial != NULL && i2a_ASN1_INTEGER(out, serial) > 0;

    ASN1_STRING_free(serial);
    return printed;
}

static int skip_algorithm(struct der *der)
{
    struct der algorithm, oid, parameters;

    return der_take(der, DER_SEQUENCE, &algorithm) && der_take_oid(&algorithm, &oid) &&
           (der_size(algorithm) == 0 || value_take(&algorithm, DER_ANY, &parameters)) &&
           der_size(algorithm) == 0;
}

int x509_is_algorithm_and_bits(struct der der)
{
    struct der bits;

    return skip_algorithm(&der) && der_take(&der, V_ASN1_BIT_STRING, &bits) &&
           value_is_sound(V_ASN1_BIT_STRING, bits) && der_size(der) == 0;
}

/* Steps over a value of that type, if one stands here under that identifier. */
static int skip_optional(struct der *der, int identifier, int type)
{
    struct der content;

    if (der_peek(*der) != identifier)
        return 1;
    if (!der_take(der, identifier, &content))
        return 0;
    der_tally.doubts += !value_is_sound(type, content);
    return 1;
}

int x509_take_extension(struct der *list, struct extension *extension)
{
    struct der parts;

    if (!der_take(list, DER_SEQUENCE, &parts) || !der_take_oid(&parts, &extension->oid))
        return 0;
    extension->critical.next = parts.next;
    if (!skip_optional(&parts, V_ASN1_BOOLEAN, V_ASN1_BOOLEAN))
        return 0;
    extension->critical.end = parts.next;
    return der_take(&parts, V_ASN1_OCTET_STRING, &extension->value) && der_size(parts) == 0;
}

/* Whether `der` is exactly one list of extensions. Prints the alternative names, if given a sink for them. */
static int is_extensions(struct der der, struct sink *alt_names)
{
    struct extension extension;
    struct der list;
    int lists_of_names = 0;

    if (!der_take(&der, DER_SEQUENCE, &list))
        return 0;
    x509_note_part(PART_EXTENSIONS, list);
    while (der_size(list) > 0) {
        if (!x509_take_extension(&list, &extension))
            return 0;
        if (alt_names != NULL && der_equals(extension.oid, OID_SUBJECT_ALT_NAME))
            alt_names_print(alt_names, extension.value, lists_of_names++ > 0);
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
    struct der version, number;

    return der_peek(*der) != DER_EXPLICIT(0) ||
           (der_take(der, DER_EXPLICIT(0), &version) && value_take(&version, V_ASN1_INTEGER, &number) &&
            der_size(version) == 0);
}

static COLD enum flaw flaw_of_name(struct der der, enum flaw if_corrupt)
{
    struct der name;

    return der_take(&der, DER_SEQUENCE, &name) && der_size(name) > LONGEST_NAME ? FLAW_LONG_NAME : if_corrupt;
}

static enum flaw walk_certificate(struct sink *sink, struct der body, struct found_time times[2])
{
    BIO *out = &sink->bio;
    struct attribute common_name = {0};
    struct der name, validity, key;

    if (!skip_version(&body))
        return FLAW_STRUCTURE;
    if (!begin_field(out, FIELD_SERIAL) || !print_serial(out, &body))
        return FLAW_SERIAL;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    name = body;
    x509_note_part(PART_ISSUER, name);
    if (!begin_field(out, FIELD_ISSUER) || !name_print(out, &body, NULL))
        return flaw_of_name(name, FLAW_ISSUER);
    if (!der_take(&body, DER_SEQUENCE, &validity) || !take_time(&validity, &times[0]))
        return FLAW_START;
    if (!take_time(&validity, &times[1]) || der_size(validity) > 0)
        return FLAW_END;
    name = body;
    x509_note_part(PART_SUBJECT, name);
    if (!begin_field(out, FIELD_SUBJECT) || !name_print(out, &body, &common_name))
        return flaw_of_name(name, FLAW_SUBJECT);
    x509_note_part(PART_KEY, body);
    if (!der_take(&body, DER_SEQUENCE, &key) || !x509_is_algorithm_and_bits(key))
        return FLAW_KEY;
    if (!skip_optional(&body, DER_IMPLICIT(1), V_ASN1_BIT_STRING) ||
        !skip_optional(&body, DER_IMPLICIT(2), V_ASN1_BIT_STRING))
        return FLAW_STRUCTURE;
    if (!ends_with_extensions(body, DER_EXPLICIT(3), sink))
        return FLAW_EXTENSIONS;
    if (common_name.type.next != NULL && begin_field(out, FIELD_COMMON_NAME))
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

static COLD enum flaw walk_crl(BIO *out, struct der body, struct found_time times[2])
{
    if (!skip_optional(&body, V_ASN1_INTEGER, V_ASN1_INTEGER))
        return FLAW_STRUCTURE;
    if (!skip_algorithm(&body))
        return FLAW_ALGORITHM;
    struct der name = body;

    if (!begin_field(out, FIELD_ISSUER) || !name_print(out, &body, NULL))
        return flaw_of_name(name, FLAW_ISSUER);
    if (!take_time(&body, &times[0]))
        return FLAW_START;
    if (der_is_time(der_peek(body)) && !take_time(&body, &times[1]))
        return FLAW_END;
    if (der_peek(body) == DER_SEQUENCE && !skip_revoked(&body))
        return FLAW_REVOKED;
    return ends_with_extensions(body, DER_EXPLICIT(0), NULL) ? FLAW_NONE : FLAW_EXTENSIONS;
}

enum flaw x509_walk(struct sink *out, enum kind kind, struct der body, struct found_time times[2])
{
    return kind == KIND_CRL ? walk_crl(&out->bio, body, times) : walk_certificate(out, body, times);
}
