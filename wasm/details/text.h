#pragma once

#include "x509/name.h"

/* ASN1_STRING_to_UTF8 for an attribute's value: a block to free, or NULL if the value is not text. */
unsigned char *text_of(const struct attribute *attribute, int *size);
