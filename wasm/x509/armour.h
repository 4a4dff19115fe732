/* PEM's BEGIN and END lines. Objects are found without them; they only show where one is missing. */
#pragma once

#include "x509/x509.h"

struct marker {
    enum kind kind; /* what its label promises; KIND_NONE if there is no marker */
    int begins;
    int has_dashes;
    const unsigned char *start, *end; /* of its words */
};

static inline int may_begin_marker(int c)
{
    return (c | 0x20) == 'b' || (c | 0x20) == 'e';
}

/* The marker whose first word begins at `word`. */
struct marker marker_at(struct der text, const unsigned char *word);

/* Whether a marker, or the dashes before one, begin at `next`. */
int marker_follows(struct der text, const unsigned char *next);

/*
 * What is wrong with a block in which no object was found, if it is a block at all and not a mention
 * of its markers. `close` is the marker after it, of KIND_NONE at the end of `text`.
 */
enum flaw block_flaw(struct der text, const struct marker *open, const struct marker *close);

/* Whether the text stops partway through a BEGIN line. `last` is its last marker. */
int ends_within_marker(struct der text, const struct marker *last);
