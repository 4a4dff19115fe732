/* Tells what a piece of DER is by its first few elements. */
#include "x509/kinds.h"

#include <string.h>

/* Whether the bytes agree with `pattern` as far as both go. */
static int may_begin(struct der der, const char *pattern, int size)
{
    return memcmp(der.next, pattern, (size_t)(der_size(der) < size ? der_size(der) : size)) == 0;
}

static int begins(struct der der, const char *pattern, int size)
{
    return der_size(der) >= size && may_begin(der, pattern, size);
}

/* Steps over as much of an element as there is, and returns that much of its content. */
static struct der step(struct der *der)
{
    struct der content = der_enter(*der);

    der->next = content.end;
    return content;
}

static int is_or_ends(struct der der, int identifier)
{
    return der_size(der) == 0 || *der.next == identifier;
}

/* From a version 1 certificate's serial number, or from a CRL's version or algorithm. */
static COLD struct head identify_by_issuer(struct der body, int is_cut)
{
    struct head unknown = {KIND_NONE, 0}, undecided = {is_cut ? KIND_CERTIFICATE_OR_CRL : KIND_NONE, 0};
    int could_be_crl = der_peek(body) != V_ASN1_INTEGER || may_begin(body, "\x02\x01\x01", 3);

    if (der_peek(body) == V_ASN1_INTEGER)
        step(&body);
    if (!is_or_ends(body, DER_SEQUENCE))
        return unknown;
    struct der algorithm = step(&body);

    /* RFC 5755 4.1: the holder comes here, and is made of tagged parts. */
    if (could_be_crl && der_peek(algorithm) >= DER_EXPLICIT(0) && der_peek(algorithm) <= DER_EXPLICIT(2))
        return (struct head){KIND_ATTRIBUTE_CERTIFICATE, der_peek(body) == DER_EXPLICIT(0)};
    if (!is_or_ends(algorithm, V_ASN1_OBJECT) || !is_or_ends(body, DER_SEQUENCE))
        return unknown;
    struct der issuer = step(&body);

    if (der_size(algorithm) == 0 || !is_or_ends(issuer, DER_SET))
        return der_size(issuer) + der_size(body) == 0 ? undecided : unknown;
    /* The time's first digit too, since what follows a certificate that is cut off here could be anything. */
    if (could_be_crl && der_is_time(der_peek(body)) && der_peek(der_enter(body)) >> 4 == '0' >> 4)
        return (struct head){KIND_CRL, 1};
    if (der_peek(body) == DER_SEQUENCE && der_is_time(der_peek(der_enter(body))))
        return (struct head){KIND_CERTIFICATE, 1};
    if (der_peek(der_enter(der_enter(issuer))) == V_ASN1_OBJECT)
        return (struct head){could_be_crl ? KIND_CERTIFICATE_OR_CRL : KIND_CERTIFICATE, 1};
    return der_size(body) == 0 ? undecided : unknown;
}

/* `body` is the part that is signed. */
static struct head identify_signed(struct der body, int is_cut)
{
    int has_version = der_peek(body) == DER_EXPLICIT(0);

    if (has_version) {
        if (!may_begin(body, "\xa0\x03\x02\x01", 4))
            return (struct head){KIND_NONE, 0};
        int is_whole = der_size(body) >= 5, is_third = is_whole && body.next[4] == 2;

        step(&body);
        /* OCSP's messages may begin with a version too, but only have a first one. */
        if (is_third || is_or_ends(body, V_ASN1_INTEGER))
            return (struct head){is_cut || der_size(body) > 0 ? KIND_CERTIFICATE : KIND_NONE, is_whole};
    }
    /* RFC 6960 4.2.1: the responder's key hash, or its name. */
    if (begins(body, "\xa2\x16\x04\x14", 4) ||
        (der_peek(body) == DER_EXPLICIT(1) && der_peek(der_enter(body)) == DER_SEQUENCE &&
         der_peek(der_enter(der_enter(body))) == DER_SET))
        return (struct head){KIND_OCSP, !has_version || der_size(body) > 0};
    return has_version ? (struct head){KIND_NONE, 0} : identify_by_issuer(body, is_cut);
}

struct head identify(struct der der)
{
    static const char signed_data[] = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02";
    static const char other_cms[] = "\x06\x0b\x2a\x86\x48\x86\xf7\x0d\x01\x09\x10\x01";
    struct der object = der_enter(der);
    int is_cut = object.end == der.end && der_is_cut_off(der);

    if (der_peek(der) != DER_SEQUENCE || !der_may_be_whole(der))
        return (struct head){KIND_NONE, 0};
    if (der_peek(object) == V_ASN1_OBJECT) {
        if (may_begin(object, signed_data, 11))
            return (struct head){KIND_SIGNED_DATA, der_size(object) >= 11};
        return (struct head){
            begins(object, signed_data, 10) || begins(object, other_cms, 12) ? KIND_OTHER_CMS : KIND_NONE, 1};
    }
    if (!is_or_ends(object, DER_SEQUENCE) || !der_may_be_whole(object))
        return (struct head){KIND_NONE, 0};
    struct der body = der_enter(object);

    return identify_signed(body, is_cut && body.end == der.end);
}

enum kind identify_other(struct der element)
{
    struct der object = der_enter(element), first = der_enter(object), rest = object;

    step(&rest);
    if (der_peek(element) != DER_SEQUENCE)
        return KIND_OTHER_DER;
    if (der_peek(object) == V_ASN1_INTEGER && der_size(first) == 1) {
        if (*first.next == 3 && identify(rest).kind != KIND_NONE)
            return KIND_PKCS12;
        /* PKCS#8, PKCS#1 and SEC 1 go on with an algorithm, a modulus and a secret. */
        if (*first.next <= 1 && der_size(rest) > 32 && der_peek(rest) != V_ASN1_OBJECT)
            return KIND_KEY;
    }
    if (der_peek(object) != DER_SEQUENCE)
        return KIND_OTHER_DER;
    /* An algorithm comes first in public keys and in encrypted private ones. */
    if (der_peek(first) == V_ASN1_OBJECT &&
        (der_peek(rest) == V_ASN1_BIT_STRING || der_peek(rest) == V_ASN1_OCTET_STRING))
        return KIND_KEY;
    return begins(first, "\x02\x01\x00\x30", 4) ? KIND_REQUEST : KIND_OTHER_DER;
}

/* Steps over a time in RFC 5280's form. */
static int take_plain_time(struct der *der)
{
    int digits = der_peek(*der) == V_ASN1_UTCTIME ? 12 : 14;

    if (der_size(*der) < digits + 3 || !der_is_time(*der->next) || der->next[1] != digits + 1)
        return 0;
    for (der->next += 2; digits > 0 && *der->next >= '0' && *der->next <= '9'; digits--)
        der->next++;
    return digits == 0 && *der->next++ == 'Z';
}

enum kind identify_dates(struct der der, int two_before)
{
    int first = der_peek(der);

    for (int i = 0; i < 2; i++) {
        if (!take_plain_time(&der))
            return KIND_NONE;
    }
    /* Other structures have pairs of GeneralizedTimes. A list of entries or of extensions follows. */
    if (two_before != DER_SEQUENCE)
        return first == V_ASN1_UTCTIME && (der_peek(der) == DER_SEQUENCE || der_peek(der) >= 0x80)
                   ? KIND_CRL
                   : KIND_NONE;
    if (der_peek(der) != DER_SEQUENCE)
        return KIND_NONE;
    /* The subject follows. Its length may have been mangled, and an empty one's zero may be gone. */
    if (first == V_ASN1_UTCTIME)
        return KIND_CERTIFICATE;
    return der_peek(der_enter(der)) == DER_SET ? KIND_CERTIFICATE : KIND_NONE;
}

int EXPORT(begins_object)(const unsigned char *start, const unsigned char *end)
{
    struct head head = identify((struct der){start, end});

    return head.is_certain && is_readable(head.kind);
}
