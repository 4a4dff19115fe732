/* A cursor over DER, on top of ASN1_get_object. */
#pragma once

#include <openssl/asn1.h>

#include "runtime/exports.h"

/* Engines compile a function when it is first called, so what a plain certificate never needs is kept apart.
 */
#define COLD __attribute__((noinline, minsize))

/* Identifier octets. */
#define DER_SEQUENCE (V_ASN1_CONSTRUCTED | V_ASN1_SEQUENCE)
#define DER_SET (V_ASN1_CONSTRUCTED | V_ASN1_SET)
#define DER_IMPLICIT(number) (V_ASN1_CONTEXT_SPECIFIC | (number))
#define DER_EXPLICIT(number) (V_ASN1_CONSTRUCTED | DER_IMPLICIT(number))
#define DER_TAG_0 DER_EXPLICIT(0)
#define DER_TAG_1 DER_EXPLICIT(1)
#define DER_ANY (-1)

SHARE(DER_SEQUENCE);
SHARE(DER_ANY);
SHARE(V_ASN1_INTEGER);
SHARE(V_ASN1_OBJECT);
SHARE(V_ASN1_CONSTRUCTED);
SHARE(DER_TAG_0);
SHARE(DER_TAG_1);

/* In place of a length. */
#define DER_INDEFINITE 0x80

/* The bytes still to be read. */
SHARED struct der {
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

static inline int der_is_time(int identifier)
{
    return identifier == V_ASN1_UTCTIME || identifier == V_ASN1_GENERALIZEDTIME;
}

/* A quick test that spares most "0"s in a text a closer look. */
static inline int may_be_object(struct der der)
{
    if (der_size(der) < 4 || der.next[0] != DER_SEQUENCE)
        return 0;
    if (der.next[1] >= DER_INDEFINITE)
        return der.next[1] <= DER_INDEFINITE + 4;
    return (der.next[2] == DER_SEQUENCE || der.next[2] == V_ASN1_OBJECT) && der.next[3] < der.next[1];
}

/* Steps over one whole element with that identifier. `content` may be NULL. Returns 0 if there is none. */
int der_take(struct der *der, int identifier, struct der *content);

/* der_take for an element that may be absent, and then has empty content. Returns 0 if it is broken. */
int der_take_optional(struct der *der, int identifier, struct der *content);

/* der_take for an OBJECT IDENTIFIER, checking its encoding. */
int der_take_oid(struct der *der, struct der *content);

int der_is_oid(struct der content);

/* Whether the bytes are just those of a string. */
int der_equals(struct der der, const char *bytes);

/* Whether an element's content is whole elements and nothing else, if it is to hold any. */
int der_holds_elements(int identifier, struct der content);

/* The size that the next element's header gives it, header included; 0 if it gives none. */
long der_whole_size(struct der der);

/* Whether the next element's header is sound as far as it goes, and its first part's header fits within it.
 */
int der_may_be_whole(struct der der);

/* As much of the next element's content as there is, for looking into what may be cut off. */
struct der der_enter(struct der der);

/* Whether the next element runs past the end. */
int der_is_cut_off(struct der der);
