/* A value is base64 or hex that begins with a DER element. The element's length says where the value ends. */
#pragma once

#include "x509/search.h"

struct value {
    const unsigned char *start, *end; /* in the text */
    unsigned char *bytes;             /* on the heap */
    int size;
    enum kind kind;
};

/* What the digits at `start` begin as: KIND_OTHER_DER for any other SEQUENCE, or KIND_NONE. */
struct head value_head(struct der text, const unsigned char *start);

/* `value` gets the kind and the end in any case, and the bytes if there is no flaw. */
enum flaw decode_value(const struct layer *layer, struct der text, const unsigned char *start,
                       struct value *value);

/* decode_value for a PEM block that nothing has happened to, and so needs no unescaping. Returns 0 for any
 * other. */
int decode_plain_block(const struct layer *layer, struct der text, struct value *value);

/* Searches the value's bytes and frees them. Returns its end in the text. */
const unsigned char *search_value(const struct layer *layer, struct value *value);

/* Whether base64 looks as if a URL decoder had turned each "+" into a space. */
int has_lost_plus(struct der text);
