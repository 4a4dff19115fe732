#pragma once

#include "runtime/der.h"

#define OID_COMMON_NAME "\x55\x04\x03"
#define OID_SUBJECT_ALT_NAME "\x55\x1d\x11"

/* Prints an attribute type's short name and returns 1, or its dotted form and returns 0. */
int oid_print(BIO *out, struct der oid);

/* Likewise for the type of an alternative name, which OpenSSL calls by its long name. */
int oid_print_long(BIO *out, struct der oid);

/* oid_print, but a dotted form is never cut short. */
void oid_print_whole(BIO *out, struct der oid);

/* Prints the whole dotted form. Each of these prints "<invalid>" for an encoding of over 586 bytes. */
void oid_print_dotted(BIO *out, struct der oid);
