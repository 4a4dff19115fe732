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
    FLAW_LONG_NAME,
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

/* What a printed field is. */
SHARED enum field {
    FIELD_SERIAL = 1,
    FIELD_ISSUER,
    FIELD_SUBJECT,
    FIELD_ALT_NAME,
    FIELD_BAD_ALT_NAMES, /* empty: the names in front of it are void */
    FIELD_COMMON_NAME,
};

/* A certificate's parts. */
enum part {
    PART_ISSUER, /* these three begin with that element, and go on after it */
    PART_SUBJECT,
    PART_KEY,
    PART_EXTENSIONS, /* the content of the list, if there is one */
    PART_SIGNATURE,  /* the algorithm and the bits that follow the signed part */
    PART_COUNT,
};

/* The walk calls this at each part. It does nothing, except in a module that defines it anew. */
void x509_note_part(enum part part, struct der der);

struct extension {
    struct der oid, value;
    struct der critical; /* the whole BOOLEAN, or nothing */
};

struct sink;

/* Starts a field with a NUL and its number. A common name may hold NULs itself, so it must be the last field.
 */
int begin_field(BIO *out, enum field field);

/* Walks the content of the signed part. Prints its fields if the sink wants them; a CRL has only its issuer.
 */
enum flaw x509_walk(struct sink *out, enum kind kind, struct der body, struct found_time times[2]);

/* Steps over one member of a list of extensions. */
int x509_take_extension(struct der *list, struct extension *extension);

/* Whether it is an algorithm, a BIT STRING and nothing more: the shape of a public key and of a signature. */
int x509_is_algorithm_and_bits(struct der der);
