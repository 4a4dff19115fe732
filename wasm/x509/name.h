#pragma once

#include "runtime/der.h"

#define HEX_DIGITS "0123456789ABCDEF"
/* OpenSSL's limit too. */
#define LONGEST_NAME (1024 * 1024)

struct sink;

struct attribute {
    struct der type, element, value;
    int starts_set;
};

/* What is left of a name: its sets, and the rest of the one that is being read. */
struct attributes {
    struct der sets, set;
};

/* Returns 1 for an attribute, 0 at the end and -1 if the name is broken. */
int name_next_attribute(struct attributes *rest, struct attribute *out);

/* Whether OpenSSL would load the attributes. `nowhere` is a sink with no room. */
int name_is_sound(BIO *nowhere, struct attributes rest);

/*
 * Prints a Name as -nameopt RFC2253,-esc_msb does, and steps over it. Returns 0 if it is broken.
 * `common_name` is NULL, or is zeroed and gets the name's last CN if it has one.
 */
int name_print(BIO *out, struct der *der, struct attribute *common_name);

/* Prints an attribute's value in UTF-8. */
void name_print_unescaped(BIO *out, const struct attribute *attribute);

/* Prints a Name as X509_NAME_oneline does into 256 bytes. Returns 0 if it is broken. */
int name_print_in_one_line(struct sink *out, struct der der);

/* Prints one GeneralName, and steps over it. Returns 0 if OpenSSL would refuse it. */
int general_name_print(struct sink *out, struct der *names);

/* Prints each name of a subjectAltName's value as a field, and FIELD_BAD_ALT_NAMES if OpenSSL would refuse
 * any. */
void alt_names_print(struct sink *out, struct der value, int is_repeated);
