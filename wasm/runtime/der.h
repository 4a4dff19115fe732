/* A cursor over DER, on top of ASN1_get_object. Like OpenSSL, it takes every BER form of a header. */
#pragma once

#include <openssl/asn1.h>

#include "runtime/exports.h"

/* Engines compile a function when it is first called, so what is seldom needed is kept apart. */
#define COLD __attribute__((noinline, minsize))

/* Identifier octets. */
#define DER_SEQUENCE (V_ASN1_CONSTRUCTED | V_ASN1_SEQUENCE)
#define DER_SET (V_ASN1_CONSTRUCTED | V_ASN1_SET)
#define DER_IMPLICIT(number) (V_ASN1_CONTEXT_SPECIFIC | (number))
#define DER_EXPLICIT(number) (V_ASN1_CONSTRUCTED | DER_IMPLICIT(number))
#define DER_TAG_0 DER_EXPLICIT(0)
#define DER_TAG_1 DER_EXPLICIT(1)
#define DER_ANY (-1)
/* In an identifier's low bits: the tag's number follows. */
#define DER_LONG_TAG 0x1f

SHARE(DER_SEQUENCE);
SHARE(DER_SET);
SHARE(DER_TAG_0);
SHARE(DER_TAG_1);
SHARE(DER_LONG_TAG);
SHARE(V_ASN1_INTEGER);
SHARE(V_ASN1_BIT_STRING);
SHARE(V_ASN1_OCTET_STRING);
SHARE(V_ASN1_OBJECT);
SHARE(V_ASN1_CONSTRUCTED);

/* In place of a length. */
#define DER_INDEFINITE 0x80
SHARE(DER_INDEFINITE);

/* The bytes still to be read. */
struct der {
    const unsigned char *next, *end;
};

/* What has been met since the caller last zeroed this. */
extern struct der_tally {
    int steps;  /* elements stepped over in looking for the end of an indefinite length */
    int doubts; /* encodings that OpenSSL's decoder refuses, or reads otherwise than we do */
} der_tally;

/* Where an element's parts lie, counted from its start. */
SHARED struct extent {
    int identifier;
    int content, content_end, end;
};

static inline int der_size(struct der der)
{
    return (int)(der.end - der.next);
}

/* The next identifier octet as DER would have it, or 0 at the end. */
int der_peek(struct der der);

static inline int der_is_time(int identifier)
{
    return identifier == V_ASN1_UTCTIME || identifier == V_ASN1_GENERALIZEDTIME;
}

/* Steps over one whole element with that identifier. `content` may be NULL. Returns 0 if there is none. */
int der_take(struct der *der, int identifier, struct der *content);

/* der_take for an OBJECT IDENTIFIER, checking its encoding. */
int der_take_oid(struct der *der, struct der *content);

int der_is_oid(struct der content);

/* Whether the bytes are just those of a string. */
int der_equals(struct der der, const char *bytes);

/* The size that the next element's header gives it, header included; 0 if it gives none. */
long der_whole_size(struct der der);

/* As much of the next element's content as there is, for looking into what may be cut off. */
struct der der_enter(struct der der);

/* Returns 0 if `data` holds too little to tell. An element of definite length needs only its header there. */
int der_measure(struct extent *extent, const unsigned char *data, int size);
