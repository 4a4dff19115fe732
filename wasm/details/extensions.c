/* The extensions of RFC 5280 4.2 that are among the details. */
#include "time/sink.h"

#include "details/extensions.h"

#include "details/decoding.h"
#include "details/records.h"
#include "x509/name.h"
#include "x509/oid.h"
#include "x509/value.h"
#include "x509/x509.h"

#define OID_OCSP "\x2b\x06\x01\x05\x05\x07\x30\x01"
#define OID_CA_ISSUERS "\x2b\x06\x01\x05\x05\x07\x30\x02"

static struct sink nowhere;

static int general_names(struct der *der, int identifier, int url_detail)
{
    struct der names;

    if (!der_take(der, identifier, &names))
        return 0;
    while (der_size(names) > 0) {
        if (!general_name(&names, url_detail))
            return 0;
    }
    return 1;
}

static int optional_names(struct der *der, int identifier)
{
    return der_peek(*der) != identifier || general_names(der, identifier, UNWANTED);
}

static int basic_constraints(struct der value)
{
    struct der parts;

    return der_take(&value, DER_SEQUENCE, &parts) &&
           optional(&parts, V_ASN1_BOOLEAN, V_ASN1_BOOLEAN, DETAIL_IS_CA) &&
           optional(&parts, V_ASN1_INTEGER, V_ASN1_INTEGER, DETAIL_PATH_LENGTH) && der_size(parts) == 0;
}

static int key_usage(struct der value)
{
    struct der bits;

    return value_take(&value, V_ASN1_BIT_STRING, &bits) && record_bytes(DETAIL_KEY_USAGE, bits);
}

static int key_purpose(struct der *list)
{
    struct der oid;

    return der_take_oid(list, &oid) && record_oid(DETAIL_PURPOSE, oid);
}

static int extended_key_usage(struct der value)
{
    record_mark(DETAIL_PURPOSES);
    return take_each(&value, DER_SEQUENCE, key_purpose);
}

static int subject_key_identifier(struct der value)
{
    struct der id;

    return der_take(&value, V_ASN1_OCTET_STRING, &id) && record_bytes(DETAIL_SUBJECT_KEY_ID, id);
}

static int authority_key_identifier(struct der value)
{
    struct der parts;

    return der_take(&value, DER_SEQUENCE, &parts) &&
           optional(&parts, DER_IMPLICIT(0), V_ASN1_OCTET_STRING, DETAIL_AUTHORITY_KEY_ID) &&
           optional_names(&parts, DER_EXPLICIT(1)) &&
           optional(&parts, DER_IMPLICIT(2), V_ASN1_INTEGER, UNWANTED) && der_size(parts) == 0;
}

/* The reader has printed the names. */
static int subject_alt_name(struct der value)
{
    return general_names(&value, DER_SEQUENCE, UNWANTED);
}

static int access_description(struct der *list)
{
    struct der parts, method;

    if (!der_take(list, DER_SEQUENCE, &parts) || !der_take_oid(&parts, &method))
        return 0;
    int detail = der_equals(method, OID_OCSP)         ? DETAIL_OCSP_URL
                 : der_equals(method, OID_CA_ISSUERS) ? DETAIL_CA_ISSUER_URL
                                                      : UNWANTED;

    return general_name(&parts, detail) && der_size(parts) == 0;
}

static int authority_info_access(struct der value)
{
    return take_each(&value, DER_SEQUENCE, access_description);
}

/* A name that is relative to the CRL's issuer: one set of attributes. */
static int relative_name(struct der *der)
{
    struct attributes rest = {0};

    return der_take(der, DER_EXPLICIT(1), &rest.set) && name_is_sound(&nowhere.bio, rest);
}

static int distribution_point_name(struct der *der)
{
    struct der choice;

    return der_take(der, DER_EXPLICIT(0), &choice) &&
           (der_peek(choice) == DER_EXPLICIT(1) ? relative_name(&choice)
                                                : general_names(&choice, DER_EXPLICIT(0), DETAIL_CRL_URL)) &&
           der_size(choice) == 0;
}

static int distribution_point(struct der *list)
{
    struct der parts;

    if (!der_take(list, DER_SEQUENCE, &parts))
        return 0;
    int has_name = der_peek(parts) == DER_EXPLICIT(0);

    if ((has_name && !distribution_point_name(&parts)) ||
        !optional(&parts, DER_IMPLICIT(1), V_ASN1_BIT_STRING, UNWANTED))
        return 0;
    if (!has_name && der_peek(der_enter(parts)) == 0)
        record_mark(DETAIL_CRL_NOWHERE);
    return optional_names(&parts, DER_EXPLICIT(2)) && der_size(parts) == 0;
}

static int crl_distribution_points(struct der value)
{
    return take_each(&value, DER_SEQUENCE, distribution_point);
}

static const struct decoder decoders[] = {
    {"\x55\x1d\x13", "basicConstraints", basic_constraints},
    {"\x55\x1d\x0f", "keyUsage", key_usage},
    {"\x55\x1d\x25", "extendedKeyUsage", extended_key_usage},
    {"\x55\x1d\x0e", "subjectKeyIdentifier", subject_key_identifier},
    {"\x55\x1d\x23", "authorityKeyIdentifier", authority_key_identifier},
    {OID_SUBJECT_ALT_NAME, "subjectAltName", subject_alt_name},
    {"\x2b\x06\x01\x05\x05\x07\x01\x01", "authorityInfoAccess", authority_info_access},
    {"\x55\x1d\x1f", "crlDistributionPoints", crl_distribution_points},
    {NULL, NULL, NULL},
};

void record_extensions(struct der list)
{
    struct extension extension;
    unsigned seen = 0;

    while (x509_take_extension(&list, &extension)) {
        record_oid(DETAIL_EXTENSION, extension.oid);
        record_bytes(DETAIL_VALUE, extension.value);
        optional(&extension.critical, V_ASN1_BOOLEAN, V_ASN1_BOOLEAN, DETAIL_CRITICAL);
        decode_extension(decoders, &extension, &seen);
    }
}
