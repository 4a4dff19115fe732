/* Reading one certificate or CRL. */
#pragma once

#include "x509/kinds.h"

/* What is wrong with an object, or the part of it that could not be read. */
SHARED enum flaw {
    FLAW_NONE,
    FLAW_CUT_OFF,
    FLAW_HEADLESS,
    FLAW_READ_AS_TEXT,
    FLAW_PLUS_LOST,
    FLAW_CHARACTER,
    FLAW_EMPTY,
    FLAW_CORRUPT, /* a PEM block that holds no such object as it promises */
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

struct sink;

/*
 * Checks one certificate or CRL and prints its fields, each ended by a NUL. A time is its tag, then its text,
 * unchecked.
 *
 * A certificate: serial, issuer, notBefore, notAfter, subject, each alternative name, an empty field; then,
 * if it has a common name, "=" and that, with no end since it may hold NULs.
 *
 * A CRL: issuer, thisUpdate, nextUpdate (empty if it has none).
 */
enum flaw x509_print(struct sink *out, enum kind kind, struct der element);
