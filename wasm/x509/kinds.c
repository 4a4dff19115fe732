/* Tells what a piece of DER is by the tags of its first few elements, however their headers are encoded. */
#include "x509/kinds.h"

#include <string.h>

#define PKCS7_TYPES "\x2a\x86\x48\x86\xf7\x0d\x01\x07"
#define SMIME_TYPES "\x2a\x86\x48\x86\xf7\x0d\x01\x09\x10\x01"
#define SHA1_SIZE 20
/* Text and noise can pass for a shorter element. */
#define SHORTEST_OTHER 11

static const struct head unknown = {KIND_NONE, 0};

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

    if (!der_take(der, DER_ANY, &content))
        der->next = der->end;
    return content;
}

static int first_within(struct der der)
{
    return der_peek(der_enter(der));
}

static int is_or_ends(struct der der, int identifier)
{
    return der_size(der) == 0 || der_peek(der) == identifier;
}

/* OpenSSL lets a name's lists be marked as primitive. */
static int is_list_or_ends(struct der der, int identifier)
{
    return is_or_ends(der, identifier) || is_or_ends(der, identifier - V_ASN1_CONSTRUCTED);
}

/* Whether the next element's header is sound as far as it goes, and its first part's header fits within it.
 */
static int may_be_whole(struct der der)
{
    struct der content = der_enter(der);
    long size = der_whole_size(der);

    if (size > 0)
        return der_whole_size(content) < size;
    if (der_size(der) < 2 || der.next[1] == DER_INDEFINITE)
        return 1;
    if (content.next < der.end)
        return content.next[-1] == DER_INDEFINITE;
    /* It is cut off within a length of the usual kind. */
    return der_size(der) < 6 && der.next[1] > DER_INDEFINITE && der.next[1] <= DER_INDEFINITE + 4;
}

/* The time's first digit too, since what follows a certificate that is cut off here could be anything. */
static int begins_with_time(struct der der)
{
    return der_is_time(der_peek(der)) && first_within(der) >> 4 == '0' >> 4;
}

/* From the issuer of a version 1 certificate, or of a CRL. */
static struct head identify_by_issuer(struct der body, int could_be_crl)
{
    struct head undecided = {KIND_CERTIFICATE_OR_CRL, 0};

    if (!is_list_or_ends(body, DER_SEQUENCE))
        return unknown;
    struct der issuer = step(&body);

    if (!is_list_or_ends(issuer, DER_SET))
        return unknown;
    if (begins_with_time(body))
        return (struct head){KIND_CRL, 1};
    /* A time in pieces, which no CRL that we read has. After a cut, the text "7" or "8" reads as one too. */
    if (der_is_time(der_peek(body) - V_ASN1_CONSTRUCTED))
        return (struct head){KIND_CERTIFICATE_OR_CRL, 1};
    if (der_peek(body) == DER_SEQUENCE && der_is_time(first_within(body) & ~V_ASN1_CONSTRUCTED))
        return (struct head){KIND_CERTIFICATE, 1};
    if (first_within(der_enter(issuer)) == V_ASN1_OBJECT)
        return (struct head){could_be_crl ? KIND_CERTIFICATE_OR_CRL : KIND_CERTIFICATE, 1};
    return der_size(body) == 0 ? undecided : unknown;
}

/* A signed part that begins with a serial number, a plain version number or an algorithm. */
static COLD struct head identify_untagged(struct der body)
{
    int has_number = der_peek(body) == V_ASN1_INTEGER;
    struct der number = has_number ? step(&body) : (struct der){body.next, body.next};
    int could_be_version = der_size(number) == 0 || (der_size(number) == 1 && *number.next <= 1);
    int is_sequence = is_or_ends(body, DER_SEQUENCE);

    if (!is_list_or_ends(body, DER_SEQUENCE))
        return unknown;
    struct der second = step(&body);

    if (is_sequence && der_peek(second) == V_ASN1_OBJECT)
        return identify_by_issuer(body, could_be_version);
    if (der_size(second) + der_size(body) == 0)
        return (struct head){KIND_CERTIFICATE_OR_CRL, 0};
    /* RFC 5755 4.1: the holder comes here, and is made of tagged parts. */
    if (could_be_version && der_peek(second) >= DER_EXPLICIT(0) && der_peek(second) <= DER_EXPLICIT(2))
        return (struct head){KIND_ATTRIBUTE_CERTIFICATE, der_peek(body) == DER_EXPLICIT(0)};
    /* RFC 2986 4.1: a name, then a public key. */
    if (has_number && is_list_or_ends(second, DER_SET) && is_or_ends(body, DER_SEQUENCE) &&
        is_or_ends(der_enter(body), DER_SEQUENCE))
        return (struct head){KIND_REQUEST, first_within(der_enter(body)) == V_ASN1_OBJECT};
    return unknown;
}

/* RFC 6960 4.2.1: the responder's name or key hash, then a time. */
static COLD struct head identify_response(struct der body)
{
    int is_name = der_peek(body) == DER_EXPLICIT(1);
    struct der responder = step(&body);

    if (der_peek(responder) != (is_name ? DER_SEQUENCE : V_ASN1_OCTET_STRING))
        return unknown;
    int is_usual = is_name ? first_within(responder) == DER_SET : der_whole_size(responder) == 2 + SHA1_SIZE;

    return is_usual || is_or_ends(body, V_ASN1_GENERALIZEDTIME)
               ? (struct head){KIND_OCSP, is_usual || der_size(body) > 0}
               : unknown;
}

/* `body` is the content of the part that is signed. */
static struct head identify_signed(struct der body, int is_cut)
{
    int has_version = der_peek(body) == DER_EXPLICIT(0);

    if (has_version) {
        struct der wrapped = step(&body);

        if (!is_or_ends(wrapped, V_ASN1_INTEGER))
            return unknown;
        struct der version = step(&wrapped);

        if (der_size(wrapped) > 0 || (der_size(version) != 1 && !is_or_ends(body, V_ASN1_INTEGER)))
            return unknown;
        /* OCSP's messages may begin with a version too, but only have a first one. */
        if (der_peek(version) == 2 || is_or_ends(body, V_ASN1_INTEGER))
            return (struct head){KIND_CERTIFICATE, der_size(version) > 0 && (is_cut || der_size(body) > 0)};
    }
    if (der_peek(body) == DER_EXPLICIT(1) || der_peek(body) == DER_EXPLICIT(2))
        return identify_response(body);
    return has_version ? unknown : identify_untagged(body);
}

/* RFC 5652 3: a ContentInfo begins with its type. */
static struct head identify_content(struct der info)
{
    long size = der_whole_size(info);
    struct der type = der_enter(info);

    if (size == 0 ? der_size(info) < 2 : size - (type.next - info.next) == 9) {
        if (may_begin(type, PKCS7_TYPES "\x02", 9))
            return (struct head){KIND_SIGNED_DATA, der_size(type) == 9};
        /* EnvelopedData, and SignedAndEnvelopedData. */
        if (begins(type, PKCS7_TYPES "\x03", 9) || begins(type, PKCS7_TYPES "\x04", 9))
            return (struct head){KIND_ENCRYPTED, 1};
        return begins(type, PKCS7_TYPES, 8) ? (struct head){KIND_OTHER_CMS, 1} : unknown;
    }
    /* RFC 5083's AuthEnvelopedData, which AES-GCM needs. */
    if (begins(type, SMIME_TYPES "\x17", 11))
        return (struct head){KIND_ENCRYPTED, 1};
    return begins(type, SMIME_TYPES, 10) ? (struct head){KIND_OTHER_CMS, 1} : unknown;
}

/* RFC 7292 4: the version 3, then a ContentInfo. */
static int is_pkcs12(struct der object)
{
    return der_peek(object) == V_ASN1_INTEGER && der_equals(step(&object), "\3") &&
           der_peek(object) == DER_SEQUENCE && first_within(object) == V_ASN1_OBJECT &&
           identify_content(der_enter(object)).is_certain;
}

struct head identify(struct der der)
{
    struct der object = der_enter(der);

    if (der_peek(der) != DER_SEQUENCE || !may_be_whole(der))
        return unknown;
    if (is_or_ends(object, DER_SEQUENCE))
        return may_be_whole(object) ? identify_signed(der_enter(object), der_whole_size(der) > der_size(der))
                                    : unknown;
    if (der_peek(object) == V_ASN1_OBJECT)
        return identify_content(object);
    if (is_pkcs12(object))
        return (struct head){KIND_PKCS12, 1};
    struct head body = identify_signed(object, 0);

    return body.kind == KIND_CERTIFICATE || body.kind == KIND_CERTIFICATE_OR_CRL
               ? (struct head){KIND_TBS_CERTIFICATE, body.is_certain}
               : unknown;
}

COLD enum kind identify_other(int identifier, struct der content)
{
    struct der rest = content, first = step(&rest);

    for (struct der parts = content; (identifier & V_ASN1_CONSTRUCTED) && der_size(parts) > 0;) {
        der_tally.steps++;
        if (!der_take(&parts, DER_ANY, NULL))
            return KIND_NONE;
    }
    /* RFC 6960 4.2.1: a status with no response. */
    if (identifier == DER_SEQUENCE && der_size(content) == 3 && begins(content, "\x0a\x01", 2))
        return KIND_OCSP_ERROR;
    if (der_size(content) < SHORTEST_OTHER)
        return KIND_NONE;
    if (identifier != DER_SEQUENCE)
        return KIND_OTHER_DER;
    /* PKCS#8, PKCS#1 and SEC 1 go on with an algorithm, a modulus and a secret. */
    if (der_peek(content) == V_ASN1_INTEGER && der_size(first) == 1 && *first.next <= 1 &&
        der_size(rest) > 32 && der_peek(rest) != V_ASN1_OBJECT)
        return KIND_KEY;
    /* An algorithm comes first in public keys and in encrypted private ones. */
    if (der_peek(content) == DER_SEQUENCE && der_peek(first) == V_ASN1_OBJECT &&
        (der_peek(rest) == V_ASN1_BIT_STRING || der_peek(rest) == V_ASN1_OCTET_STRING))
        return KIND_KEY;
    return KIND_OTHER_DER;
}
