/* The steps of an extension's decoder. Each returns 0 if what it meets is corrupt. */
#pragma once

#include "x509/x509.h"

/* In the place of a detail: the thing is only checked. */
#define UNWANTED (-1)

/* Like X509V3_EXT_d2i, a decoder lets other bytes follow the value's one element. */
struct decoder {
    const char *oid, *name;
    int (*decode)(struct der value);
};

/* Runs the extension's decoder, if the list has one, and records any fault. The list ends in NULLs, and
 * `seen` has a bit for each member that has run. */
void decode_extension(const struct decoder *decoders, const struct extension *extension, unsigned *seen);

/* Steps over a value of that type, if one stands here under that identifier. */
int optional(struct der *der, int identifier, int type, int detail);

/* Steps over a list under that identifier, and decodes each member. */
int take_each(struct der *der, int identifier, int (*member)(struct der *list));

/* Steps over a GeneralName, and records it if it is a URL. */
int general_name(struct der *der, int url_detail);
