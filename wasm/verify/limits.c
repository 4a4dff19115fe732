/* The extensions by which a path is judged. One that OpenSSL can't decode makes it refuse the certificate. */
#include "time/sink.h"

#include "verify/limits.h"

#include "details/decoding.h"
#include "details/records.h"
#include "verify/names.h"
#include "x509/oid.h"
#include "x509/value.h"

#define OID_ANY_POLICY_START "\x55\x1d\x20"
#define OID_CPS "\x2b\x06\x01\x05\x05\x07\x02\x01"
#define OID_USER_NOTICE "\x2b\x06\x01\x05\x05\x07\x02\x02"

/* Decodes each member of a list, if one stands here under that identifier. */
static int optional_list(struct der *der, int identifier, int (*member)(struct der *list))
{
    return der_peek(*der) != identifier || take_each(der, identifier, member);
}

static int alt_names(struct der value)
{
    record_mark(LINK_ALT_NAMES);
    return take_each(&value, DER_SEQUENCE, record_general_name);
}

static int authority(struct der value)
{
    struct der parts;

    record_mark(LINK_AUTHORITY_ISSUERS);
    return der_take(&value, DER_SEQUENCE, &parts) &&
           optional(&parts, DER_IMPLICIT(0), V_ASN1_OCTET_STRING, UNWANTED) &&
           optional_list(&parts, DER_EXPLICIT(1), record_general_name) &&
           optional(&parts, DER_IMPLICIT(2), V_ASN1_INTEGER, LINK_AUTHORITY_SERIAL);
}

static int subtree(struct der *list)
{
    struct der parts;

    if (!der_take(list, DER_SEQUENCE, &parts) || !record_general_name(&parts))
        return 0;
    struct der minimum = der_enter(parts);
    int starts_at_zero = der_size(minimum) == 1 && *minimum.next == 0;

    return optional(&parts, DER_IMPLICIT(0), V_ASN1_INTEGER, starts_at_zero ? UNWANTED : LINK_RANGE) &&
           optional(&parts, DER_IMPLICIT(1), V_ASN1_INTEGER, LINK_RANGE) && der_size(parts) == 0;
}

static int name_constraints(struct der value)
{
    struct der parts;

    return der_take(&value, DER_SEQUENCE, &parts) && record_mark(LINK_PERMITTED) &&
           optional_list(&parts, DER_EXPLICIT(0), subtree) && record_mark(LINK_EXCLUDED) &&
           optional_list(&parts, DER_EXPLICIT(1), subtree) && der_size(parts) == 0;
}

static int netscape_type(struct der value)
{
    struct der bits;

    return value_take(&value, V_ASN1_BIT_STRING, &bits) && record_bytes(LINK_NETSCAPE_TYPE, bits);
}

/* For the extensions with which no path is accepted, so that only their shape matters. */
static int is_sequence(struct der value)
{
    return der_take(&value, DER_SEQUENCE, NULL);
}

static int display_text(struct der *der)
{
    int tag = der_peek(*der);
    struct der text;

    return (tag == V_ASN1_IA5STRING || tag == V_ASN1_VISIBLESTRING || tag == V_ASN1_BMPSTRING ||
            tag == V_ASN1_UTF8STRING) &&
           value_take(der, tag, &text);
}

static int notice_number(struct der *list)
{
    struct der number;

    return value_take(list, V_ASN1_INTEGER, &number);
}

static int user_notice(struct der *der)
{
    struct der parts, reference;

    if (!der_take(der, DER_SEQUENCE, &parts))
        return 0;
    if (der_take(&parts, DER_SEQUENCE, &reference) &&
        !(display_text(&reference) && take_each(&reference, DER_SEQUENCE, notice_number) &&
          der_size(reference) == 0))
        return 0;
    return der_size(parts) == 0 || (display_text(&parts) && der_size(parts) == 0);
}

static int qualifier(struct der *list)
{
    struct der parts, type, value;

    if (!der_take(list, DER_SEQUENCE, &parts) || !der_take_oid(&parts, &type))
        return 0;
    int is_sound = der_equals(type, OID_USER_NOTICE)
                       ? user_notice(&parts)
                       : value_take(&parts, der_equals(type, OID_CPS) ? V_ASN1_IA5STRING : DER_ANY, &value);

    return is_sound && der_size(parts) == 0;
}

static int policy(struct der *list)
{
    struct der parts, oid;

    return der_take(list, DER_SEQUENCE, &parts) && der_take_oid(&parts, &oid) &&
           record_bytes(LINK_POLICY, oid) && optional_list(&parts, DER_SEQUENCE, qualifier) &&
           der_size(parts) == 0;
}

static int policies(struct der value)
{
    return take_each(&value, DER_SEQUENCE, policy);
}

/* RFC 5280 4.2.1.5: anyPolicy, which is 2.5.29.32.0, is not to be mapped. */
static int mapped_policy(struct der *der)
{
    struct der oid;

    return der_take_oid(der, &oid) &&
           !(oid.end[-1] == 0 && der_equals((struct der){oid.next, oid.end - 1}, OID_ANY_POLICY_START));
}

static int mapping(struct der *list)
{
    struct der parts;

    return der_take(list, DER_SEQUENCE, &parts) && mapped_policy(&parts) && mapped_policy(&parts) &&
           der_size(parts) == 0 && record_mark(LINK_MAPPING);
}

static int policy_mappings(struct der value)
{
    return der_size(der_enter(value)) > 0 && take_each(&value, DER_SEQUENCE, mapping);
}

/* A number of certificates, which is not negative. */
static int optional_count(struct der *der, int identifier, int link)
{
    struct der before = *der;

    return optional(der, identifier, V_ASN1_INTEGER, link) &&
           (der->next == before.next || *der_enter(before).next < 0x80);
}

static int policy_constraints(struct der value)
{
    struct der parts;

    return der_take(&value, DER_SEQUENCE, &parts) && der_size(parts) > 0 &&
           optional_count(&parts, DER_IMPLICIT(0), LINK_EXPLICIT_POLICY) &&
           optional_count(&parts, DER_IMPLICIT(1), UNWANTED) && der_size(parts) == 0;
}

static int inhibit_any_policy(struct der value)
{
    return der_peek(value) == V_ASN1_INTEGER && optional_count(&value, V_ASN1_INTEGER, UNWANTED);
}

static const struct decoder decoders[] = {
    {OID_SUBJECT_ALT_NAME, "subjectAltName", alt_names},
    {"\x55\x1d\x23", "authorityKeyIdentifier", authority},
    {"\x55\x1d\x1e", "nameConstraints", name_constraints},
    {"\x60\x86\x48\x01\x86\xf8\x42\x01\x01", "nsCertType", netscape_type},
    {"\x2b\x06\x01\x05\x05\x07\x01\x0e", "proxyCertInfo", is_sequence},
    {"\x2b\x06\x01\x05\x05\x07\x01\x07", "ipAddrBlocks", is_sequence},
    {"\x2b\x06\x01\x05\x05\x07\x01\x08", "autonomousSysIds", is_sequence},
    {"\x55\x1d\x20", "certificatePolicies", policies},
    {"\x55\x1d\x21", "policyMappings", policy_mappings},
    {"\x55\x1d\x24", "policyConstraints", policy_constraints},
    {"\x55\x1d\x36", "inhibitAnyPolicy", inhibit_any_policy},
    {NULL, NULL, NULL},
};

void record_limits(struct der list)
{
    struct extension extension;
    unsigned seen = 0;

    while (x509_take_extension(&list, &extension))
        decode_extension(decoders, &extension, &seen);
}
