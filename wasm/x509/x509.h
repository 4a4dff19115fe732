/* Reading certificates and CRLs. */
#pragma once

#include "runtime/exports.h"
#include "x509/der.h"

SHARED enum kind {
    KIND_UNKNOWN,
    KIND_CERTIFICATE,
    KIND_CRL,
    KIND_PKCS7,
    KIND_REQUEST,
    KIND_KEY,
    KIND_PKCS12
};

/* The part that could not be read. */
SHARED enum flaw {
    FLAW_NONE,
    FLAW_CUT_OFF,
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

SHARED struct reading {
    const unsigned char *next; /* just past the object */
    int text_length;           /* may exceed the capacity: then the text is incomplete */
    struct der list;           /* PKCS#7 only: its certificates or CRLs */
};

enum kind x509_identify(const unsigned char *data, int size);
const unsigned char *x509_skip_trust(const unsigned char *data, int size);
enum flaw pkcs7_open(const unsigned char *data, int size, enum kind wanted, struct reading *out);

/*
 * Checks one certificate or CRL and prints its fields into `text`, each ended by a tab, which
 * none can contain. A time is its tag, then its text.
 *   certificate: serial, issuer, notBefore, notAfter, subject
 *   CRL: issuer, thisUpdate, nextUpdate (empty if it has none)
 */
enum flaw x509_read(const unsigned char *data, int size, enum kind kind, char *text, int capacity,
                    struct reading *out);

/* Prints a Name as -nameopt RFC2253,-esc_msb does, and steps over it. Returns 0 if it is broken. */
int name_print(BIO *out, struct der *der);

/* Replaces `text` by what it decodes to, and returns that length or -1. Both arrays hold size + 3 bytes. */
int pem_decode(unsigned char *text, int size, unsigned char *work);
