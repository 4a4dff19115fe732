#pragma once

#include "runtime/der.h"

/* Prints an attribute type's short name and returns 1, or its dotted form and returns 0. */
int oid_print(BIO *out, struct der oid);

/* Likewise for the type of an alternative name, which OpenSSL calls by its long name. */
int oid_print_long(BIO *out, struct der oid);
