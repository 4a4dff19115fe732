/* Name constraints (RFC 5280 4.2.1.10), by OpenSSL's own comparisons. */
#pragma once

#include <openssl/x509_vfy.h>

#include "verify/links.h"

SHARE(X509_V_OK);
SHARE(X509_V_ERR_PERMITTED_VIOLATION);
SHARE(X509_V_ERR_UNSPECIFIED);

/*
 * X509_V_OK if the name lies within the base, and X509_V_ERR_PERMITTED_VIOLATION if not.
 * X509_V_ERR_UNSPECIFIED means that OpenSSL could tell and we can't. With any other answer OpenSSL refuses
 * the name, whichever list has the base.
 */
int constraints_compare(enum link form, unsigned char *name, int name_size, unsigned char *base,
                        int base_size);

/* These two are in redirect/v3_ncons.h. */
int compare_with_base(enum link form, ASN1_STRING *name, ASN1_STRING *base);
/* Takes over the name's block, and gives it back in `host` if it looks like a DNS name. Returns 0 for a NUL
 * within it. */
int host_in_common_name(ASN1_STRING *name, unsigned char **host, size_t *size);
