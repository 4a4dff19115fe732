#pragma once

#include "runtime/der.h"

#define HEX_DIGITS "0123456789ABCDEF"

struct sink;

struct attribute {
    struct der type, element, value;
    int starts_set;
};

/*
 * Prints a Name as -nameopt RFC2253,-esc_msb does, and steps over it. Returns 0 if it is broken.
 * `common_name` is NULL, or is zeroed and gets the name's last CN if it has one.
 */
int name_print(BIO *out, struct der *der, struct attribute *common_name);

/* Prints "=" and an attribute's value in UTF-8. */
void name_print_unescaped(BIO *out, const struct attribute *attribute);

/* Prints a Name as X509_NAME_oneline does into 256 bytes. Returns 0 if it is broken. */
int name_print_in_one_line(struct sink *out, struct der der);

/* Prints each name of a subjectAltName's value with a NUL after it; none, if OpenSSL would refuse any. */
void alt_names_print(struct sink *out, struct der value);
