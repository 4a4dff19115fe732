/* The rest of a certificate, from the parts that the reader's walk has found. */
#pragma once

#include "runtime/der.h"

/* What a record holds. An identifier is dotted, and an integer is in two's complement. */
SHARED enum detail {
    DETAIL_ATTRIBUTE, /* its name; one of the next two follows */
    DETAIL_SUBJECT_VALUE,
    DETAIL_ISSUER_VALUE,
    DETAIL_SIGNATURE_ALGORITHM,
    DETAIL_KEY,
    DETAIL_KEY_ALGORITHM,
    DETAIL_CURVE,
    DETAIL_MODULUS, /* RSA's n, DSA's p, or the order of a curve that has no name */
    DETAIL_SHA1,
    DETAIL_SHA256,
    DETAIL_EXTENSION, /* its identifier; what follows belongs to it */
    DETAIL_VALUE,
    DETAIL_CRITICAL,
    DETAIL_IS_CA,
    DETAIL_PATH_LENGTH,
    DETAIL_KEY_USAGE, /* the content of the BIT STRING */
    DETAIL_PURPOSES,  /* empty: it begins the list */
    DETAIL_PURPOSE,
    DETAIL_SUBJECT_KEY_ID,
    DETAIL_AUTHORITY_KEY_ID,
    DETAIL_OCSP_URL,
    DETAIL_CA_ISSUER_URL,
    DETAIL_CRL_URL,
    DETAIL_CRL_NOWHERE, /* empty: a distribution point has neither a name nor an issuer */
    DETAIL_CORRUPT,     /* the extension's name; its other records are void */
    DETAIL_REPEATED,
    DETAIL_COUNT,
};

/* Ahead of each record's bytes. */
SHARED struct record {
    int detail; /* or one of verify/links.h */
    int size;
};

/* Writes a sound certificate's records. Returns their size, even if that didn't fit. */
int details_print(char *out, int capacity, const unsigned char *data, int size);

/* As X509_check_ip_asc answers if `host` is an IP address, and else as X509_check_host does. It is
 * -1 for what is no certificate. A browser ignores the CN and partial wildcards. */
int details_match_host(const unsigned char *data, int size, const char *host, int is_browser);
