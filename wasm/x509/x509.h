/* The walk through one certificate or CRL, which both checks it and prints its fields. */
#pragma once

#include "x509/kinds.h"

/* What is wrong with an object, or the part of it that could not be read. */
SHARED enum flaw {
    FLAW_NONE,
    FLAW_CUT_OFF,
    FLAW_HEADLESS,
    FLAW_STRUCTURE,
    FLAW_SERIAL,
    FLAW_ALGORITHM,
    FLAW_ISSUER,
    FLAW_START,
    FLAW_END,
    FLAW_SUBJECT,
    FLAW_KEY,
    FLAW_EXTENSIONS,
    FLAW_REVOKED,
    FLAW_SIGNATURE,
};

/* A time's tag and text. The time module judges them, so that its code need not be in this one too. */
SHARED struct found_time {
    int tag; /* 0 for a CRL's nextUpdate that is absent */
    const unsigned char *text;
    int length;
};

struct sink;

/*
 * Walks the content of the signed part. Prints its fields if the sink wants them, each ended by a NUL.
 *
 * A certificate: serial, issuer, subject, each alternative name, an empty field; then, if it has a common
 * name, "=" and that, with no end since it may hold NULs.
 *
 * A CRL: its issuer, with no end.
 */
enum flaw x509_walk(struct sink *out, enum kind kind, struct der body, struct found_time times[2]);

/* Whether it is an algorithm, a BIT STRING and nothing more: the shape of a public key and of a signature. */
int x509_is_algorithm_and_bits(struct der der);
