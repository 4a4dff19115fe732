/* A cursor over DER, on top of ASN1_get_object. */
#pragma once

#include <openssl/asn1.h>

/* Identifier octets. */
#define DER_SEQUENCE (V_ASN1_CONSTRUCTED | V_ASN1_SEQUENCE)
#define DER_SET (V_ASN1_CONSTRUCTED | V_ASN1_SET)
#define DER_IMPLICIT(number) (V_ASN1_CONTEXT_SPECIFIC | (number))
#define DER_EXPLICIT(number) (V_ASN1_CONSTRUCTED | DER_IMPLICIT(number))
#define DER_ANY (-1)

/* The bytes still to be read. */
struct der {
    const unsigned char *next, *end;
};

static inline int der_size(struct der der)
{
    return (int)(der.end - der.next);
}

/* The next identifier octet, or 0 at the end. */
static inline int der_peek(struct der der)
{
    return der.next < der.end ? *der.next : 0;
}

/* Steps over one whole element with that identifier. `content` may be NULL. Returns 0 if there is none. */
int der_take(struct der *der, int identifier, struct der *content);

/* Steps over the element only if it is there. Returns 0 if it is there and broken. */
int der_skip_optional(struct der *der, int identifier);

/* der_take for an OBJECT IDENTIFIER, checking its encoding. */
int der_take_oid(struct der *der, struct der *content);

/* As much of the next element's content as there is, for looking into what may be cut off. */
struct der der_enter(struct der der);

/* Whether the next element runs past the end. */
int der_is_cut_off(struct der der);
