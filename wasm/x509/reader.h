/* The one reader. Given bytes, it says which element they begin with, and gives its fields or its flaw. */
#pragma once

#include "x509/x509.h"

SHARED struct reading {
    enum kind kind;
    int is_certain; /* as in struct head */
    enum flaw flaw;
    int size;      /* as far as it is known if the element is cut off, and else 0 */
    int signature; /* where its bits begin, if the element's outer parts are sound; else 0 */
    int signature_end;
    int is_exact; /* OpenSSL's decoder would load the same */
    int steps;    /* as in der_tally */
    struct found_time start, end;
    int text_size; /* of all the fields, whether or not they fitted */
};

/*
 * `is_expected`: some element should begin here, so one of no known kind is recognised too. A certificate's
 * or a CRL's fields are printed to `out`, as x509_walk has them. With no `capacity` they are only checked,
 * which is quicker.
 */
void x509_read(struct reading *reading, const unsigned char *data, int size, int is_expected, char *out,
               int capacity);

/* Writes what i2d_X509 would, for a certificate with no flaw. Returns the length, even if that didn't fit. */
int x509_encode(char *out, int capacity, const unsigned char *data, int size);
