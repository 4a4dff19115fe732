/* Tells what a piece of DER is, and opens PKCS#7 (RFC 2315 9.1). */
#include <string.h>

#include "runtime/exports.h"
#include "x509/x509.h"

/* The identifiers of up to four leading elements, the first in the top byte. The last may be cut off. */
static unsigned shape_of(struct der der)
{
    unsigned shape = 0;

    for (int shift = 24; shift >= 0; shift -= 8) {
        shape |= (unsigned)der_peek(der) << shift;
        if (!der_take(&der, DER_ANY, NULL))
            break;
    }
    return shape;
}

static enum kind identify_signed(struct der body)
{
    unsigned shape = shape_of(body);
    int first = (int)(shape >> 24), third = (shape >> 8) & 0xff, fourth = shape & 0xff;

    if (first == DER_EXPLICIT(0))
        return KIND_CERTIFICATE;
    if (first == V_ASN1_OBJECT)
        return KIND_KEY; /* an algorithm comes first in public keys and in encrypted private ones */
    int last = first == V_ASN1_INTEGER ? fourth : third;

    if (last == V_ASN1_UTCTIME || last == V_ASN1_GENERALIZEDTIME)
        return KIND_CRL;
    if (first != V_ASN1_INTEGER)
        return KIND_UNKNOWN;
    return fourth == DER_EXPLICIT(0) ? KIND_REQUEST : KIND_CERTIFICATE;
}

/* A guess from the first few tags, good enough to choose a reader or to name what was given. */
enum kind EXPORT(x509_identify)(const unsigned char *data, int size)
{
    struct der input = {data, data + size};

    if (der_peek(input) != DER_SEQUENCE)
        return KIND_UNKNOWN;
    struct der object = der_enter(input), version;

    if (der_peek(object) == V_ASN1_OBJECT)
        return KIND_PKCS7;
    if (der_peek(object) == DER_SEQUENCE)
        return identify_signed(der_enter(object));
    if (!der_take(&object, V_ASN1_INTEGER, &version))
        return KIND_UNKNOWN;
    return der_size(version) == 1 && *version.next == 3 ? KIND_PKCS12 : KIND_KEY;
}

/* Steps over the settings that follow the certificate in OpenSSL's TRUSTED CERTIFICATE, if any do. */
const unsigned char *EXPORT(x509_skip_trust)(const unsigned char *data, int size)
{
    struct der input = {data, data + size};

    if (x509_identify(data, size) != KIND_CERTIFICATE)
        der_take(&input, DER_SEQUENCE, NULL);
    return input.next;
}

static int take_list(struct der *der, int identifier, struct der *list)
{
    *list = (struct der){der->next, der->next};
    return der_peek(*der) != identifier || der_take(der, identifier, list);
}

enum flaw EXPORT(pkcs7_open)(const unsigned char *data, int size, enum kind wanted, struct reading *out)
{
    static const unsigned char pkcs7_arc[] = {0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 0x01, 0x07};
    const unsigned char signed_data = 2;
    struct der input = {data, data + size}, info, type, wrapped, content, certificates, crls;

    if (!der_take(&input, DER_SEQUENCE, &info))
        return FLAW_CUT_OFF;
    out->next = input.next;
    out->list = (struct der){data, data};
    if (!der_take_oid(&info, &type) || der_size(type) != sizeof(pkcs7_arc) + 1 ||
        memcmp(type.next, pkcs7_arc, sizeof(pkcs7_arc)) != 0)
        return FLAW_STRUCTURE;
    /* The other content types, such as encrypted mail, carry no certificates. */
    if (type.end[-1] != signed_data)
        return FLAW_NONE;
    if (!der_take(&info, DER_EXPLICIT(0), &wrapped) || !der_take(&wrapped, DER_SEQUENCE, &content) ||
        !der_take(&content, V_ASN1_INTEGER, NULL) || !der_take(&content, DER_SET, NULL) ||
        !der_take(&content, DER_SEQUENCE, NULL) || !take_list(&content, DER_EXPLICIT(0), &certificates) ||
        !take_list(&content, DER_EXPLICIT(1), &crls) || !der_take(&content, DER_SET, NULL) ||
        der_size(content) > 0)
        return FLAW_STRUCTURE;
    out->list = wanted == KIND_CRL ? crls : certificates;
    return FLAW_NONE;
}
